import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { DriverOf } from "../drivers.js";
import { FadeOf, OverlayOf } from "../inherited.js";
import { BatchCopy, type DrawArguments } from "./batch.js";
import { DefineLayer } from "./layers.js";
import { ScaleVisibility } from "./visibility.js";

// A member is a mesh at or below a billboard that can hide it or draw it as an overlay. The user's `isVisible`,
// `visibility`, material and rendering group are never written: these layers step in where Babylon reads them.

const ALPHA_DISABLE = 0;
const shown = new BatchCopy();
const unlessHidden = (instance: InstancedMesh) => (FadeOf(instance) > 0 ? instance : null);
/** A source mesh whose instances are being drawn while its own draw waits among the overlays. */
let waiting: Mesh | null = null;
/** A source mesh that is being drawn as an overlay, without its instances. */
let alone: Mesh | null = null;
/** A material that refuses to blend would write the fade into the canvas's alpha. */
let isDrawingSolid = false;
const none = () => null;
const overlayPassIds = new WeakMap<object, number[]>();

export const MemberLayer = DefineLayer<Mesh, AbstractMesh>(
    (Base) =>
        class extends Base {
            override isInFrustum(planes: Plane[]): boolean {
                return FadeOf(this) > 0 && super.isInFrustum(planes);
            }

            override intersects(...args: Parameters<AbstractMesh["intersects"]>): PickingInfo {
                return FadeOf(this) > 0 ? super.intersects(...args) : new PickingInfo();
            }

            /** An overlay instance leaves its source's batch, by the road that Babylon keeps for mirrored instances. */
            override _activate(renderId: number, intermediate: boolean): boolean {
                if (!this.isAnInstance || !OverlayOf(this)) return super._activate(renderId, intermediate);
                this._renderId = renderId;
                this._internalAbstractMeshDataInfo._actAsRegularMesh = true;
                return true;
            }
        }
);

/** For the meshes that draw members: a member itself, its source mesh, and their levels of detail. */
export const DrawLayer = DefineLayer<Mesh, AbstractMesh>(
    (Base) =>
        class extends Base {
            override transferToEffect(world: Matrix): void {
                isDrawingSolid = this.getEngine().getAlphaMode() === ALPHA_DISABLE;
                super.transferToEffect(world);
                isDrawingSolid = false;
            }

            /** Only passes that draw colour come this way, so overlays cast shadows like any other mesh. */
            override render(subMesh: SubMesh, blend: boolean, instance?: AbstractMesh): Mesh {
                const overlays = DriverOf(this.getScene())?.overlays;
                const root = overlays?.collecting ? OverlayOf(instance ?? this._masterMesh ?? this) : null;
                if (!overlays || !root) return super.render(subMesh, blend, instance);

                const batch = this._getInstancesRenderList(subMesh._id, instance !== undefined);
                if (batch.renderSelf[subMesh._id]) overlays.defer(root, subMesh);
                if (!batch.visibleInstances[subMesh._id] && batch.renderSelf[subMesh._id]) return this;
                // eslint-disable-next-line @typescript-eslint/no-this-alias
                waiting = this;
                try {
                    return super.render(subMesh, blend, instance);
                } finally {
                    waiting = null;
                }
            }

            override _processRendering(...args: DrawArguments): Mesh {
                const [, subMesh, , , batch] = args;
                const drawn = subMesh.getEffectiveMesh();
                const self = batch.renderSelf[subMesh._id] && waiting !== this && FadeOf(drawn._masterMesh ?? drawn) > 0;
                args[4] = shown.of(batch, subMesh, self, alone === this ? none : unlessHidden);
                if (self || shown.hasInstances) super._processRendering(...args);
                shown.clear();
                return this;
            }
        },
    (mesh, on) => ScaleVisibility(mesh, DrawnFade, on)
);

/**
 * Applies only while the scene draws, when Babylon reads the visibility to decide on blending. Instances share their
 * source's, so a source that has any is cut rather than faded.
 */
function DrawnFade(mesh: AbstractMesh): number {
    return DriverOf(mesh.getScene())?.drawing && !isDrawingSolid && !mesh.hasInstances ? FadeOf(mesh) : 1;
}

/**
 * Draws a deferred submesh. A source mesh has drawn its instances from the same buffer in this pass already, and WebGPU
 * would give both draws the later contents, so it goes under a pass id of its own, which has its own buffer.
 */
export function DrawAlone(subMesh: SubMesh, blend: boolean): void {
    const mesh = subMesh.getRenderingMesh();
    if (subMesh.getMesh() !== mesh || !(mesh._masterMesh ?? mesh).hasInstances) return void subMesh.render(blend);

    const engine = mesh.getEngine();
    const passId = engine.currentRenderPassId;
    const ids = overlayPassIds.get(engine) ?? [];
    overlayPassIds.set(engine, ids);
    if (engine.isWebGPU) engine.currentRenderPassId = ids[passId] ??= engine.createRenderPassId("Billboard overlays");
    alone = mesh;
    try {
        subMesh.render(blend);
    } finally {
        alone = null;
        engine.currentRenderPassId = passId;
    }
}
