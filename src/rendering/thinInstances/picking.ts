import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Picker, PickQuery } from "../../babylon/overrides/pick.js";
import { PickAmong } from "../../babylon/overrides/thin.js";
import { ROUNDED_REACH } from "../../facing/card.js";
import { CAPTURES, PLACED, ROUNDED, STRETCHED } from "../../facing/poseFields.js";
import { ApplyPlacement, Placement } from "../../facing/place.js";
import type { Poser } from "../../facing/poser.js";
import { Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { InstanceReader } from "./instanceReader.js";
import { InstanceSolver } from "./instanceSolver.js";

const placement = new Placement();
const origin = new Vec();
const direction = new Vec();
const offRay = new Vec();

/**
 * Solves the thin instances that the ray comes near, and hands Babylon's picker those alone.
 * @param remembered the solver that draws them, if their poses depend on earlier frames
 */
export function PickInstances(
    billboard: Billboard,
    remembered: InstanceSolver | undefined,
    query: PickQuery,
    next: Picker
): PickingInfo[] {
    const mesh = billboard.node as Mesh;
    const { predicate } = query;
    const viewer = billboard.runtime.viewers.current();
    const isPicked = mesh.hasThinInstances && mesh.thinInstanceEnablePicking && !query.testsBoxesOnly && predicate(mesh, -1);
    if (!viewer || !isPicked) return next(predicate);

    const solver = remembered ?? new InstanceSolver(billboard);
    solver.refresh();
    solver.poser.reserve(1);
    const reader = new InstanceReader(mesh);
    const near = NearRay(reader, solver.poser, viewer, query.ray());
    const matrices = new Float32Array(near.length * 16);
    const indices: number[] = [];
    for (const index of near) {
        const slot = remembered ? index : 0;
        if (!remembered) solver.poser.prepare(slot, reader.read(index));
        if (!solver.isInRange(slot, viewer) || !predicate(mesh, index)) continue;
        solver.solve(slot, viewer, matrices, indices.length * 16);
        indices.push(index);
    }

    const pick = () => next((other, index) => (other.uniqueId === mesh.uniqueId ? indices.length > 0 : predicate(other, index)));
    const results = indices.length > 0 ? PickAmong(mesh, matrices.subarray(0, indices.length * 16), pick) : pick();
    for (const result of results) {
        if (result.pickedMesh?.uniqueId === mesh.uniqueId) result.thinInstanceIndex = indices[result.thinInstanceIndex];
    }
    return results;
}

/** The instances whose sphere, which holds them however they turn, meets the line of the ray. */
function NearRay(reader: InstanceReader, { steps, values, poses }: Poser, viewer: Viewer, ray: Ray): number[] {
    const near: number[] = [];
    origin.set(ray.origin.x, ray.origin.y, ray.origin.z);
    direction.copyDirection(ray.direction);
    const reach = reader.reachOfUnitInstance() * (steps & ROUNDED ? ROUNDED_REACH : 1);
    for (let index = 0; index < reader.count; index++) {
        const size = reader.readAnchor(index, placement.anchor);
        placement.anchor.add(values.worldOffset);
        placement.scale = 1;
        // Each has a reference distance or a speed of its own, so none can be ruled out.
        if (steps & (CAPTURES | STRETCHED)) placement.scale = Infinity;
        else if (steps & PLACED) ApplyPlacement(placement, values, viewer, poses, 0);
        offRay.cross(offRay.difference(placement.anchor, origin), direction);
        if (offRay.dot(offRay) <= (size * reach * placement.scale) ** 2) near.push(index);
    }
    return near;
}
