import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Frustum } from "@babylonjs/core/Maths/math.frustum.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsInstance, IsMesh } from "../../../babylon/nodes.js";
import { HomeOf } from "../../../babylon/utilityLayers.js";
import type { Uploads } from "../../../babylon/uploads.js";
import { OverlayRootOf } from "../../../rendering/overlay/order.js";
import { PoserOf } from "../../../facing/runtime/billboard.js";
import type { LabelLayout } from "../labelLayout.js";

/** A material that lets this much of the light through is seen through. */
const CLEAR_SHARE = 0.5;

/** How PBR, OpenPBR and standard materials each say that they refract. */
interface Refracting {
    subSurface?: { isRefractionEnabled: boolean; refractionIntensity: number };
    transmissionWeight?: number;
    refractionTexture?: object | null;
}

export function IsSplats(mesh: AbstractMesh): boolean {
    return mesh.getClassName().startsWith("GaussianSplatting");
}

/** The meshes that a camera sees and cannot see through. It may belong to another scene than the labels, as a utility layer's does. */
export function OccludersOf(camera: Camera, predicate: LabelLayout["occluderPredicate"]): AbstractMesh[] {
    const planes = Frustum.GetPlanes(camera.getTransformationMatrix());
    return HomeOf(camera).meshes.filter(
        (mesh) =>
            mesh.isVisible &&
            mesh.visibility > 0 &&
            mesh.layerMask & camera.layerMask &&
            mesh.subMeshes?.length > 0 &&
            mesh.isEnabled() &&
            !IsInLabel(mesh) &&
            (mesh.alwaysSelectAsActiveMesh || mesh.isInFrustum(planes)) &&
            !OverlayRootOf(mesh) &&
            (IsSplats(mesh) || mesh.subMeshes.some((subMesh) => IsSolid(subMesh.getMaterial(), mesh))) &&
            (!predicate || predicate(mesh))
    );
}

function IsInLabel(node: Node | null): boolean {
    return node !== null && (PoserOf(node)?.owner.store.schema.type === "label" || IsInLabel(node.parent));
}

/** Glass that refracts is drawn with the opaque meshes. */
export function IsSolid(material: Material | null, mesh: AbstractMesh): boolean {
    if (!material || material.needAlphaBlendingForMesh(mesh)) return false;
    const { subSurface, transmissionWeight = 0, refractionTexture } = material as Material & Refracting;
    if (subSurface) return !(subSurface.isRefractionEnabled && subSurface.refractionIntensity > CLEAR_SHARE);
    return transmissionWeight <= CLEAR_SHARE && !refractionTexture;
}

/** The numbers that the depth of some occluders depends on, to tell whether it may have changed. */
export class OccluderState {
    private numbers: number[] = [];
    private count = 0;
    private differs = false;

    constructor(private readonly uploads: Uploads) {}

    /** @returns whether anything differs from the last call */
    update(occluders: readonly AbstractMesh[]): boolean {
        this.count = 0;
        this.differs = false;
        for (const mesh of occluders) this.noteMesh(mesh);
        if (this.count < this.numbers.length) this.differs = true;
        this.numbers.length = this.count;
        return this.differs;
    }

    private noteMesh(mesh: AbstractMesh): void {
        const source = IsInstance(mesh) ? mesh.sourceMesh : mesh;
        this.note(mesh.uniqueId);
        this.noteAll(mesh.getWorldMatrix().m);
        this.noteClipPlanes(mesh.getScene());
        if (IsMesh(source)) this.noteShape(source);
        for (const subMesh of mesh.subMeshes) {
            const material = subMesh.getMaterial();
            this.note(subMesh.indexCount);
            if (material) this.noteMaterial(material, mesh);
        }
    }

    private noteShape(mesh: Mesh): void {
        const { skeleton, morphTargetManager: morphs, bakedVertexAnimationManager: baked } = mesh;
        this.note(this.uploads.stampOf(mesh.getVertexBuffer("position")?.getBuffer()));
        if (mesh.hasThinInstances) {
            this.note(mesh.thinInstanceCount);
            // Splats are sorted again, into their instance buffer, without moving.
            if (!IsSplats(mesh)) this.note(this.uploads.stampOf(mesh.getVertexBuffer("world0")?.getBuffer()));
        }
        if (skeleton) this.noteAll(skeleton.getTransformMatrices(mesh) ?? []);
        if (morphs) for (let index = 0; index < morphs.numTargets; index++) this.note(morphs.getTarget(index).influence);
        if (baked?.isEnabled) this.note(baked.time);
    }

    private noteMaterial(material: Material, mesh: AbstractMesh): void {
        this.note(material.uniqueId);
        this.note(Number(material.backFaceCulling) + 2 * Number(material.disableDepthWrite));
        this.noteClipPlanes(material);
        const texture = material.needAlphaTestingForMesh(mesh) ? material.getAlphaTestTexture() : null;
        if (!texture) return;
        this.note(texture.isRenderTarget ? mesh.getScene().getFrameId() : this.uploads.stampOf(texture.getInternalTexture()));
        this.note(Number(texture.isReady()));
        this.noteAll(texture.getTextureMatrix().m);
    }

    private noteClipPlanes(holder: Pick<Material, `clipPlane${"" | 2 | 3 | 4 | 5 | 6}`>): void {
        const { clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6 } = holder;
        if (!(clipPlane || clipPlane2 || clipPlane3 || clipPlane4 || clipPlane5 || clipPlane6)) return;
        for (const plane of [clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6])
            this.noteAll(plane?.asArray() ?? []);
    }

    private noteAll(values: ArrayLike<number>): void {
        for (let index = 0; index < values.length; index++) this.note(values[index]);
    }

    private note(value: number): void {
        if (!Object.is(this.numbers[this.count], value)) this.differs = true;
        this.numbers[this.count++] = value;
    }
}
