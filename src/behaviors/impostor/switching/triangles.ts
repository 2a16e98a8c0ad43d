import type { ThinEffectLayer } from "@babylonjs/core/Layers/thinEffectLayer.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { EffectLayersOf } from "../../../babylon/own/callbacks.js";
import { OverlayRootOf } from "../../../rendering/overlay/order.js";
import { HasOwnBlending } from "../model/materials.js";

/** Tells which meshes have something that only triangles can show, in one pass. Those stay meshes, however far. */
export class TriangleCheck {
    /** Highlights and selection outlines, which mark their meshes in the stencil buffer. */
    private readonly outlining: ThinEffectLayer[];
    private readonly holdsForAll: boolean;

    constructor(private readonly scene: Scene) {
        this.outlining = EffectLayersOf(scene).filter((layer) => layer.getEffectName() !== "GlowLayer");
        // A snapshot replays the draws of one frame, with their numbers of instances.
        this.holdsForAll = scene.forceWireframe || scene.forcePointsCloud || scene.getEngine().snapshotRendering;
    }

    /** A material for this pass alone is GPUPicker's, or a mask's. */
    holdsForSubMesh(subMesh: SubMesh): boolean {
        const mesh = subMesh.getRenderingMesh();
        const hasPassMaterial = mesh.getMaterialForRenderPass(this.scene.getEngine().currentRenderPassId) !== undefined;
        const material = subMesh.getMaterial();
        const isSurface = !material?.wireframe && !material?.pointsCloud && !HasOwnBlending(material, mesh);
        return (
            this.holdsForAll || hasPassMaterial || !isSurface || mesh.renderOutline || mesh.renderOverlay || this.isOutlined(mesh)
        );
    }

    holdsForMesh(mesh: AbstractMesh): boolean {
        // Only the user's shader knows where such instances are.
        if ((mesh as Mesh).forcedInstanceCount > 0) return true;
        return Boolean(mesh.edgesRenderer?.isEnabled) || this.isOutlined(mesh) || OverlayRootOf(mesh) !== null;
    }

    private isOutlined(mesh: AbstractMesh): boolean {
        return this.outlining.length > 0 && this.outlining.some((layer) => layer.hasMesh(mesh));
    }
}
