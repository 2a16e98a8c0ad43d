import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Unproxied } from "../babylon/state.js";
import type { Viewer } from "../pose/viewer.js";
import type { SceneRuntime } from "../runtime/sceneRuntime.js";
import type { ImpostorAtlas } from "./atlas.js";
import { Quad } from "./quad.js";
import { Switch } from "./switching.js";

/** How many copies were last drawn each way. One that is changing over counts as both. */
export interface ImpostorCounts {
    meshes: number;
    impostors: number;
}

/** All that the copies of a batch have in common. */
export interface Look {
    atlas: ImpostorAtlas;
    distance: number | null;
    fadeDistance: number | null;
    /** A mesh of theirs, which gives the layer, the rendering group, and whether fog and shadows fall on them. */
    like: AbstractMesh | undefined;
}

export function FlagsOf(mesh: AbstractMesh | undefined): object {
    const { layerMask = 0x0fffffff, renderingGroupId = 0, receiveShadows = true, applyFog = true } = mesh ?? {};
    return { layerMask, renderingGroupId, receiveShadows, applyFog };
}

/** Copies whose impostors are one draw call. */
export abstract class Batch extends Unproxied {
    /** Whether its shader is compiled. Until then the meshes are drawn. */
    isLive = false;
    protected readonly quad: Quad;
    protected readonly rule: Switch;
    /** The switch of the main view, as last drawn. */
    protected readonly drawnRule: Switch;
    /** The meshes and nodes that it stands in for. */
    protected readonly replaced = new Set<object>();
    private lookedAt = -1;
    private lists: AbstractMesh[][] = [];

    constructor(
        protected readonly runtime: SceneRuntime,
        protected readonly look: Look
    ) {
        super();
        const { atlas, distance, fadeDistance, like } = look;
        [this.rule, this.drawnRule] = [0, 1].map(() => new Switch(distance, fadeDistance, atlas._content.header));
        this.quad = new Quad(runtime, atlas, () => this.currentRule(), like?.subMeshes?.[0]?.getMaterial() ?? null);
        Object.assign(this.quad.mesh, FlagsOf(like));
    }

    /** Starts its shader compiling. @returns false until that has ended */
    prepare(): boolean {
        const { mesh, hasFailed } = this.quad;
        this.isLive = !hasFailed && (this.isLive || mesh.isReady(true));
        return this.isLive || hasFailed;
    }

    /** Call it before each frame's passes, and `endFrame` after them. */
    beginFrame(targets: readonly RenderTargetTexture[], listed: ReadonlySet<AbstractMesh>): void {
        const { mesh } = this.quad;
        this.endFrame();
        this.prepare();
        const first = this.isLive ? this.update(listed) : null;
        mesh.isVisible = first !== null;
        if (!first) return;
        // Lights fit their shadow maps round boxes. The meshes' own are there already, so this one must add nothing.
        const point = Vector3.FromArray(first);
        mesh.getBoundingInfo().reConstruct(point, point);
        // It goes wherever its meshes go: shadow maps, mirrors and probes. The user's lists are theirs again between frames.
        this.lists = targets.flatMap(({ renderList }) =>
            renderList?.some((each) => this.replaced.has(each)) ? [renderList] : []
        );
        for (const list of this.lists) if (!list.includes(mesh)) list.push(mesh);
    }

    endFrame(): void {
        for (const list of this.lists.splice(0)) {
            const index = list.lastIndexOf(this.quad.mesh);
            if (index >= 0) list.splice(index, 1);
        }
    }

    noteMainView(viewer: Viewer): void {
        if (this.isLive) this.drawnRule.look(viewer, this.runtime.scene.getEngine());
    }

    dispose(): void {
        this.endFrame();
        this.quad.dispose();
    }

    /** The switch for the camera whose pass is under way, or null if all are to be meshes. */
    currentRule(): Switch | null {
        const camera = this.quad.mesh.isVisible ? this.runtime.viewers.current()?.camera : undefined;
        if (camera && camera.stamp !== this.lookedAt) this.rule.look(camera, this.runtime.scene.getEngine());
        this.lookedAt = camera?.stamp ?? -1;
        return camera ? this.rule : null;
    }

    /** Brings the quad's instances up to date. @returns the sphere of one copy, or null if there is none to draw */
    protected abstract update(listed: ReadonlySet<AbstractMesh>): ArrayLike<number> | null;
}
