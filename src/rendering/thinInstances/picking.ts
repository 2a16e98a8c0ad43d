import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Picker, PickPredicate, PickQuery } from "../../babylon/overrides/pick.js";
import { PickAmong } from "../../babylon/overrides/thin.js";
import { ROUNDED_REACH } from "../../facing/card.js";
import { CAPTURES, PLACED, ROUNDED, STRETCHED } from "../../facing/poseFields.js";
import { ApplyPlacement, Placement } from "../../facing/place.js";
import type { Poser } from "../../facing/poser.js";
import { Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import type { PickStep } from "../../facing/runtime/feature.js";
import { SceneService } from "../../facing/runtime/sceneService.js";
import { PickOrder } from "../order.js";
import { InstanceReader } from "./instanceReader.js";
import { InstanceSolver } from "./instanceSolver.js";

const placement = new Placement();
const origin = new Vec();
const direction = new Vec();
const offRay = new Vec();

/** A mesh whose thin instances turn. */
interface Turned {
    readonly billboard: Billboard;
    /** The solver that draws them, if their poses depend on earlier frames. */
    rememberingSolver(): InstanceSolver | undefined;
}

/** The thin instances of one mesh that a ray comes near: their indices, and their matrices as they are shown. */
interface NearInstances {
    readonly mesh: Mesh;
    readonly indices: number[];
    readonly matrices: Float32Array;
}

/** Solves the thin instances that a ray comes near, and hands Babylon's picker those alone. One step serves all of a scene's meshes. */
export class ThinPicks extends SceneService<Turned> implements PickStep {
    static readonly serviceName = "thinPicks";
    readonly pickOrder = PickOrder.thinInstances;

    pick(query: PickQuery, next: Picker): PickingInfo[] {
        const { predicate } = query;
        const viewer = this.runtime.viewers.current();
        if (!viewer || query.testsBoxesOnly) return next(predicate);

        const byMeshId = new Map<number | undefined, NearInstances>();
        let ray: Ray | undefined;
        for (const turned of this.members) {
            const mesh = turned.billboard.node as Mesh;
            if (!mesh.hasThinInstances || !mesh.thinInstanceEnablePicking || !predicate(mesh, -1)) continue;
            ray ??= query.ray();
            byMeshId.set(mesh.uniqueId, SolveNear(turned, viewer, ray, predicate));
        }
        if (byMeshId.size === 0) return next(predicate);

        const isCandidate: PickPredicate = (mesh, index) => {
            const near = byMeshId.get(mesh.uniqueId);
            return near ? near.indices.length > 0 : predicate(mesh, index);
        };
        const substitutes = [...byMeshId.values()].filter(({ indices }) => indices.length > 0);
        const results = PickAmong(substitutes, () => next(isCandidate));
        for (const result of results) {
            const near = byMeshId.get(result.pickedMesh?.uniqueId);
            if (near) result.thinInstanceIndex = near.indices[result.thinInstanceIndex];
        }
        return results;
    }
}

function SolveNear(turned: Turned, viewer: Viewer, ray: Ray, predicate: PickPredicate): NearInstances {
    const mesh = turned.billboard.node as Mesh;
    const remembered = turned.rememberingSolver();
    const solver = remembered ?? new InstanceSolver(turned.billboard);
    solver.refresh();
    solver.poser.reserve(1);
    const reader = new InstanceReader(mesh);
    const near = NearRay(reader, solver.poser, viewer, ray);
    const matrices = new Float32Array(near.length * 16);
    const indices: number[] = [];
    for (const index of near) {
        const slot = remembered ? index : 0;
        if (!remembered) solver.poser.prepare(slot, reader.read(index));
        if (!solver.isInRange(slot, viewer) || !predicate(mesh, index)) continue;
        solver.solve(slot, viewer, matrices, indices.length * 16);
        indices.push(index);
    }
    return { mesh, indices, matrices: matrices.subarray(0, indices.length * 16) };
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
