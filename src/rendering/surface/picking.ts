import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { MATRIX_SIZE } from "../../babylon/instanceBuffer.js";
import { ThinMatricesOf } from "../../babylon/nodes.js";
import { ReadPivot } from "../../facing/runtime/authored.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import type { PickStep } from "../../facing/runtime/feature.js";
import { Vec } from "../../facing/vec.js";
import { PickOrder } from "../order.js";
import { IsOverlay } from "../overlay/order.js";
import { LeansBack, SurfaceOwnerOf } from "./surface.js";
import { NEAREST_SHARE, STEEP_SINE } from "./surfaceFields.js";

const anchor = new Vec();
const front = new Vec();
const upright = new Vec();
const axis = new Vec();
const point = new Vec();

/** Orders hits by the depth that they are drawn with, which for a card with `uprightDepth` is not its distance. */
export const PickByUprightDepth: PickStep = {
    pickOrder: PickOrder.uprightDepth,
    pick(query, next) {
        const { predicate } = query;
        if (query.isMultiple || query.testsBoxesOnly) return next(predicate);
        const [nearest, ...rest] = next(predicate) as [PickingInfo | undefined];
        if (!nearest?.hit) return nearest ? [nearest, ...rest] : [];

        // Behind the nearest there may be a wall, if that is a card, and cards whose heads are drawn before either.
        const isNearestACard = CardOf(nearest.pickedMesh) !== undefined;
        const rivals = next((mesh, index) => (isNearestACard || CardOf(mesh) !== undefined) && predicate(mesh, index), true);
        const ray = query.ray();
        let best = nearest;
        let leastDepth = DepthOf(nearest, ray);
        for (const hit of rivals) {
            const depth = DepthOf(hit, ray);
            if (depth < leastDepth) [best, leastDepth] = [hit, depth];
        }
        const { pickedMesh, thinInstanceIndex } = best;
        if (pickedMesh === nearest.pickedMesh && thinInstanceIndex === nearest.thinInstanceIndex) return [nearest];
        // A picker of one mesh tells more of its hit, such as its ray.
        const [again] = next((mesh, index) => mesh === pickedMesh && (index < 0 || index === thinInstanceIndex));
        return [again?.hit ? again : best];
    },
};

function CardOf(mesh: PickingInfo["pickedMesh"]): Billboard | undefined {
    const billboard = mesh ? SurfaceOwnerOf(mesh) : undefined;
    return billboard && LeansBack(billboard.poser.values) && !IsOverlay(billboard.poser.values) ? billboard : undefined;
}

/** As `billboardStandUp` finds it in the shader. */
function DepthOf({ pickedMesh, distance, thinInstanceIndex }: PickingInfo, ray: Ray): number {
    const billboard = CardOf(pickedMesh);
    if (!billboard) return distance;
    const { node, poser } = billboard;
    const viewer = billboard.runtime.viewers.current();
    const world = node.getWorldMatrix().m;
    const matrices = thinInstanceIndex >= 0 && !poser.isPosed ? ThinMatricesOf(pickedMesh as Mesh) : null;
    ReadPivot(node, anchor);
    if (matrices && viewer) {
        anchor
            .moveBy(matrices.subarray(thinInstanceIndex * MATRIX_SIZE))
            .moveBy(world)
            .add(poser.values.worldOffset);
        if (viewer.facesAlongView(poser.steps)) front.copy(viewer.back);
        else front.difference(viewer.position, anchor);
    } else {
        anchor.moveBy(world);
        front.copyDirection(poser.values.front).turnBy(world);
    }
    if (!front.normalize()) return distance;
    const height = front.dot(axis.copyDirection(poser.values.axis));
    const steepness = Math.min(Math.max((Math.abs(height) - STEEP_SINE) / (1 - STEEP_SINE), 0), 1);
    upright
        .copy(front)
        .addScaled(axis, -height * (1 - steepness * steepness * (3 - 2 * steepness)))
        .normalize();

    const direction = axis.copyDirection(ray.direction);
    point.set(0, 0, 0).add(ray.origin).addScaled(direction, distance).difference(point, anchor);
    const slide = (point.dot(front) - point.dot(upright)) / direction.dot(upright);
    return Number.isFinite(slide)
        ? Math.min(Math.max(distance + slide, distance * NEAREST_SHARE), distance / NEAREST_SHARE)
        : distance;
}
