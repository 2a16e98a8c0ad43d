import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsInstance, IsMesh } from "../babylon/nodes.js";
import { SceneService } from "../facing/runtime/sceneService.js";
import { IsHtmlMesh } from "./htmlMesh.js";

/** Whatever must keep up with the meshes at and below a node. */
export interface HierarchyFollower {
    readonly node: Node;
    follow(): void;
}

/**
 * Nothing announces a change of hierarchy, so this looks for one in every frame. Most labels are a single mesh, and for
 * those it reads only the mesh: a visit to each follower would be bound by memory, and take several times as long.
 */
export class HierarchyWatch extends SceneService<HierarchyFollower> {
    static readonly serviceName = "hierarchyWatch";
    private readonly leaves = new Map<Node, HierarchyFollower>();
    private readonly branches = new Map<Node, HierarchyFollower>();

    /** Has the follower follow now, and from now on. */
    watch(follower: HierarchyFollower): void {
        const { node } = follower;
        follower.follow();
        if (NeedsNoVisit(node)) {
            this.branches.delete(node);
            this.leaves.set(node, follower);
        } else {
            this.leaves.delete(node);
            this.branches.set(node, follower);
        }
    }

    override leave(follower: HierarchyFollower): void {
        this.leaves.delete(follower.node);
        this.branches.delete(follower.node);
        super.leave(follower);
    }

    updateBeforeDrawing(): void {
        this.branches.forEach(this.followBranch);
        this.leaves.forEach(this.checkLeaf);
    }

    private readonly followBranch = (follower: HierarchyFollower, node: Node) => {
        if (!node.isEnabled()) return;
        if (NeedsNoVisit(node)) this.watch(follower);
        else follower.follow();
    };
    private readonly checkLeaf = (follower: HierarchyFollower, node: Node) => {
        if (!IsLeaf(node)) this.watch(follower);
    };
}

/** An `HtmlMesh` is a leaf too, but its element is faded in each visit. */
const NeedsNoVisit = (node: Node) => IsLeaf(node) && !IsHtmlMesh(node);

/** Whether the node has neither children nor levels of detail. */
function IsLeaf(node: Node): boolean {
    const source = IsInstance(node) ? node.sourceMesh : node;
    return ChildrenOf(node).length === 0 && !(IsMesh(source) && source.hasLODLevels);
}
