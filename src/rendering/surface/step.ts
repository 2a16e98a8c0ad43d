import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { AddBuffers, DrawnBy, type Draw, type DrawStep } from "../../babylon/overrides/draw.js";
import { MasterOf } from "../../babylon/nodes.js";
import { AreVariantsReady, StateOfPatch } from "../../babylon/shaders/meshPatches.js";
import { BillboardOf, PoserOf } from "../../facing/runtime/billboard.js";
import { SceneRuntime } from "../../facing/runtime/sceneRuntime.js";
import { Vec } from "../../facing/vec.js";
import { HeldStep } from "../heldStep.js";
import { DrawOrder } from "../order.js";
import { SURFACE_ATTRIBUTE, SurfacePatch, SurfaceUniforms } from "./shader.js";
import { ShadowPatch } from "./shadowShader.js";
import { HasOwnAxis, SurfaceOwnerOf, WriteSurface } from "./surface.js";
import { SURFACE_SIZE } from "./surfaceFields.js";

const shared = new Float32Array(SURFACE_SIZE);
const vectors = [0, 4, 8].map((at) => shared.subarray(at, at + 4));
const world = new Matrix();
const eye = new Vec();

/** Hands a mesh's shaders what they need of the billboard that each thing they draw belongs to, in every pass. */
const SurfaceStep: DrawStep = {
    order: DrawOrder.surface,
    isReady: AreVariantsReady,
    beforeDraw(draw) {
        const { effect, mesh } = draw;
        if (StateOfPatch(draw, SurfacePatch) !== "applied") return true;
        const drawn = DrawnBy(draw);
        const attributes = effect.getAttributesNames();
        const hasOwn = attributes.includes(`${SURFACE_ATTRIBUTE}0`) && !AreAlike(drawn);
        const hasWorld = mesh.hasThinInstances || !attributes.includes("world0");
        const owner = mesh.hasThinInstances ? SurfaceOwnerOf(mesh) : undefined;
        if (hasOwn) AddBuffers(draw, () => Upload(mesh, drawn));
        else WriteSurface(drawn[0], mesh, shared, 0);
        SurfaceUniforms.set(effect, {
            billboardSurface0: vectors[0],
            billboardSurface1: vectors[1],
            billboardSurface2: vectors[2],
            billboardHasOwnSurfaces: hasOwn,
            billboardSurfaceWorld: hasWorld
                ? FromFloatingOrigin(MasterOf(mesh) ? mesh : drawn[0])
                : (Matrix.IdentityReadOnly as Matrix),
            billboardHasOwnAxis: owner !== undefined && HasOwnAxis(owner.poser.values),
            billboardBends: draw.material !== undefined,
            billboardShadowMapSize: draw.material ? SmallestShadowMapOf(mesh) : 1,
        });
        BindViewer(draw, drawn[0]);
        return true;
    },
};

/** Lets billboards change a mesh's surface. */
export const Surfacing = new HeldStep("surface", SurfaceStep, [SurfacePatch, ShadowPatch]);

/** Whether each is a billboard itself, and has the numbers of the first. A crowd does, and then needs no buffer. */
function AreAlike(drawn: readonly AbstractMesh[]): boolean {
    const first = BillboardOf(drawn[0]);
    if (drawn.length === 1) return true;
    if (!first) return false;
    const { values, steps } = first.poser;
    if (HasOwnAxis(values) || values.depthBias !== 0) return false;
    for (let index = 0; index < drawn.length; index++) {
        const poser = PoserOf(drawn[index]);
        if (!poser || drawn[index].isUsingPivotMatrix()) return false;
        if (BillboardOf(drawn[index])?.isInOwnShadow !== first.isInOwnShadow) return false;
        const own = poser.values;
        if (own === values) continue;
        const hasSameSettings =
            own.enabled === values.enabled &&
            own.mode === values.mode &&
            own.uprightDepth === values.uprightDepth &&
            own.normalBend === values.normalBend &&
            own.depthBias === 0 &&
            own.target === values.target;
        if (!hasSameSettings || poser.steps !== steps || !own.axis.equals(values.axis) || !own.front.equals(values.front))
            return false;
    }
    return true;
}

function Upload(mesh: Mesh, drawn: readonly AbstractMesh[]): Record<string, VertexBuffer> {
    const buffer = Surfacing.bufferOf(mesh, SURFACE_ATTRIBUTE, SURFACE_SIZE);
    const count = Math.max(drawn.length, mesh.forcedInstanceCount);
    const data = buffer.room(count);
    for (let index = 0; index < drawn.length; index++) WriteSurface(drawn[index], mesh, data, index * SURFACE_SIZE);
    buffer.upload(data, count);
    return buffer.as(SURFACE_ATTRIBUTE);
}

function FromFloatingOrigin(mesh: AbstractMesh): Matrix {
    const { x, y, z } = mesh.getScene().floatingOriginOffset;
    return world.copyFrom(mesh.getWorldMatrix()).addTranslationFromFloats(-x, -y, -z);
}

function BindViewer({ effect, mesh }: Draw, first: AbstractMesh): void {
    const scene = mesh.getScene();
    const viewer = SceneRuntime.Of(scene)
        ?.viewers.current()
        ?.facedBy(SurfaceOwnerOf(first)?.poser.steps ?? 0);
    const { x, y, z } = scene.floatingOriginOffset;
    if (!viewer) eye.set(0, 0, 0);
    else if (viewer.parallel) eye.copy(viewer.back);
    else eye.set(viewer.position.x - x, viewer.position.y - y, viewer.position.z - z);
    SurfaceUniforms.set(effect, { billboardSurfaceEye: [eye.x, eye.y, eye.z], billboardEyeIsPoint: viewer?.parallel === false });
}

function SmallestShadowMapOf({ lightSources, receiveShadows }: Mesh): number {
    let smallest = Infinity;
    for (const light of receiveShadows ? lightSources : []) {
        for (const generator of light.getShadowGenerators()?.values() ?? [])
            smallest = Math.min(smallest, generator.getShadowMap()?.getRenderWidth() ?? Infinity);
    }
    return smallest === Infinity ? 1 : smallest;
}
