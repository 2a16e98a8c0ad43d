import type { ThinEffectLayer } from "@babylonjs/core/Layers/thinEffectLayer.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { EffectLayersOf } from "../../babylon/own/callbacks.js";
import { OverlayRootOf } from "../../drawing/overlayOrder.js";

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
        const hasFaces = !subMesh.getMaterial()?.wireframe && !subMesh.getMaterial()?.pointsCloud;
        return (
            this.holdsForAll || hasPassMaterial || !hasFaces || mesh.renderOutline || mesh.renderOverlay || this.isOutlined(mesh)
        );
    }

    holdsForMesh(mesh: AbstractMesh): boolean {
        return Boolean(mesh.edgesRenderer?.isEnabled) || this.isOutlined(mesh) || OverlayRootOf(mesh) !== null;
    }

    private isOutlined(mesh: AbstractMesh): boolean {
        return this.outlining.length > 0 && this.outlining.some((layer) => layer.hasMesh(mesh));
    }
}
