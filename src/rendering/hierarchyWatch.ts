import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsInstance, IsMesh } from "../babylon/nodes.js";
import { SideTable } from "../babylon/state.js";
import type { SceneRuntime } from "../facing/runtime/sceneRuntime.js";
import { IsHtmlMesh } from "./htmlMesh.js";

/** Whatever must keep up with the meshes at and below a node. */
export interface HierarchyFollower {
    follow(): void;
}

const watches = new SideTable<SceneRuntime, HierarchyWatch>("hierarchyWatch");

/**
 * Nothing announces a change of hierarchy, so this looks for one in every frame. Most labels are a single mesh, and for
 * those it reads only the mesh: a visit to each follower would be bound by memory, and take several times as long.
 */
export class HierarchyWatch {
    private readonly leaves = new Map<Node, HierarchyFollower>();
    private readonly branches = new Map<Node, HierarchyFollower>();

    static Of(runtime: SceneRuntime): HierarchyWatch {
        return watches.get(runtime) ?? watches.set(runtime, new HierarchyWatch(runtime));
    }

    private constructor(runtime: SceneRuntime) {
        runtime.updated.add(this);
    }

    /** Has the follower follow now, and from now on. */
    add(node: Node, follower: HierarchyFollower): void {
        follower.follow();
        if (NeedsNoVisit(node)) {
            this.branches.delete(node);
            this.leaves.set(node, follower);
        } else {
            this.leaves.delete(node);
            this.branches.set(node, follower);
        }
    }

    remove(node: Node): void {
        this.leaves.delete(node);
        this.branches.delete(node);
    }

    updateBeforeDrawing(): void {
        this.branches.forEach(this.followBranch);
        this.leaves.forEach(this.checkLeaf);
    }

    private readonly followBranch = (follower: HierarchyFollower, node: Node) => {
        if (!node.isEnabled()) return;
        if (NeedsNoVisit(node)) this.add(node, follower);
        else follower.follow();
    };
    private readonly checkLeaf = (follower: HierarchyFollower, node: Node) => {
        if (!IsLeaf(node)) this.add(node, follower);
    };
}

/** An `HtmlMesh` is a leaf too, but its element is faded in each visit. */
const NeedsNoVisit = (node: Node) => IsLeaf(node) && !IsHtmlMesh(node);

/** Whether the node has neither children nor levels of detail. */
function IsLeaf(node: Node): boolean {
    const source = IsInstance(node) ? node.sourceMesh : node;
    return ChildrenOf(node).length === 0 && !(IsMesh(source) && source.hasLODLevels);
}
