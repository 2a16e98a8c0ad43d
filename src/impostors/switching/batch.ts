import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Unproxied } from "../../babylon/state.js";
import type { Viewer } from "../../pose/viewer.js";
import type { SceneRuntime } from "../../runtime/sceneRuntime.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import type { Part } from "../model/model.js";
import { Quad } from "../drawing/quad.js";
import { Switch, type SwitchRange } from "./switching.js";

/** How many copies were last drawn each way. One that is changing over counts as both. */
export interface ImpostorCounts {
    meshes: number;
    impostors: number;
}

/** All that the copies of a batch have in common. */
export interface Look extends SwitchRange {
    atlas: ImpostorAtlas;
    /** A mesh of theirs, which gives the layer, the rendering group, and whether fog and shadows fall on them. */
    like: AbstractMesh | undefined;
}

/** One of a batch's copies. */
export interface Sample {
    readonly sphere: ArrayLike<number>;
    readonly parts: readonly Part[];
}

export function FlagsOf(mesh: AbstractMesh | undefined): object {
    const { layerMask = 0x0fffffff, renderingGroupId = 0, receiveShadows = true, applyFog = true } = mesh ?? {};
    return { layerMask, renderingGroupId, receiveShadows, applyFog };
}

/** Copies whose impostors are one draw call. */
export abstract class Batch extends Unproxied {
    /** Whether its shader is compiled. Until then the meshes are drawn. */
    isLive = false;
    /** A mesh of theirs that a glow layer would light up, if there is one. */
    glowing: AbstractMesh | undefined;
    readonly quad: Quad;
    protected readonly rule: Switch;
    /** The switch of the main view, as last drawn. */
    protected readonly drawnRule: Switch;
    /** The meshes and nodes that it stands in for. */
    protected readonly replaced = new Set<object>();
    private lookedAt = -1;

    constructor(
        protected readonly runtime: SceneRuntime,
        protected readonly look: Look
    ) {
        super();
        const { atlas, like } = look;
        [this.rule, this.drawnRule] = [0, 1].map(() => new Switch(look, atlas._content.header));
        this.quad = new Quad(runtime, atlas, () => this.currentRule(), like?.subMeshes?.[0]?.getMaterial() ?? null);
        Object.assign(this.quad.mesh, FlagsOf(like));
    }

    /** Starts its shader compiling. @returns false until that has ended */
    prepare(): boolean {
        const { mesh, hasFailed } = this.quad;
        this.isLive = !hasFailed && (this.isLive || mesh.isReady(true));
        return this.isLive || hasFailed;
    }

    /** Call it before each frame's passes. */
    beginFrame(listed: ReadonlySet<AbstractMesh>): void {
        const { mesh } = this.quad;
        this.prepare();
        const first = this.isLive ? this.update(listed) : null;
        mesh.isVisible = first !== null;
        if (!first) return;
        mesh.computeWorldMatrix();
        // Lights fit their shadow maps round boxes. The meshes' own are there already, so this one must add nothing.
        const point = Vector3.FromArray(first.sphere);
        mesh.getBoundingInfo().reConstruct(point, point);
        // Unlit colour is baked as emission too, but does not glow. With no meshes, there is only the atlas to go by.
        this.glowing = first.parts.find(Emits)?.mesh;
        this.quad.glows = this.glowing !== undefined || first.parts.length === 0;
    }

    /** Only for a batch that belongs to one behaviour. */
    setRange(range: SwitchRange): void {
        Object.assign(this.look, range);
        this.lookedAt = -1;
    }

    isMissingFrom(list: readonly AbstractMesh[]): boolean {
        const { mesh } = this.quad;
        return mesh.isVisible && list.some((each) => this.replaced.has(each)) && !list.includes(mesh);
    }

    noteMainView(viewer: Viewer): void {
        if (this.isLive) this.drawnRule.look(viewer, this.runtime.scene.getEngine());
    }

    dispose(): void {
        this.quad.dispose();
    }

    /** The switch for the camera whose pass is under way, or null if all are to be meshes. */
    currentRule(): Switch | null {
        const camera = this.quad.mesh.isVisible ? this.runtime.viewers.current()?.camera : undefined;
        if (camera && camera.stamp !== this.lookedAt) this.rule.look(camera, this.runtime.scene.getEngine());
        this.lookedAt = camera?.stamp ?? -1;
        return camera ? this.rule : null;
    }

    /** Brings the quad's instances up to date. @returns one copy, or null if there is none to draw */
    protected abstract update(listed: ReadonlySet<AbstractMesh>): Sample | null;
}

function Emits({ source }: Part): boolean {
    return source.subMeshes?.some((subMesh) => {
        const colour = (subMesh.getMaterial() as { emissiveColor?: Color3 } | null)?.emissiveColor;
        return colour !== undefined && colour.r + colour.g + colour.b > 0;
    });
}
