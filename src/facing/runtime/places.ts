import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { CarrierOf, FreshenBones, IsBone } from "../../babylon/nodes.js";
import { PoseHooksOf } from "../../babylon/overrides/pose.js";
import type { TravelSpace } from "../travel.js";
import type { Vec } from "../vec.js";
import { IsNode } from "../../settings/check.js";
import { MoveToCarrier } from "./authored.js";

export type Place = Node | Vector3;

/** What the search needs to know of a node's billboard. */
export interface Follower {
    /** Whether any of the nodes and points that it follows passes the test. */
    somePlace(test: (place: Place) => boolean): boolean;
    /** Whether the node's origin is where the authored transform puts it, whatever the pose. */
    keepsOrigin(): boolean;
}

const FollowerOf = (node: Node) => PoseHooksOf(node) as Follower | undefined;
const visited = new Set<Follower>();

/**
 * Finds a place, such as a target, in the world. A node whose position hangs on `asker`'s own pose (its descendant,
 * or a billboard that looks back at it) is taken where the authored transforms put it, so the answer does not depend
 * on which is solved first, or on the previous frame.
 * @returns whether the result is finite
 */
export function Locate(place: Place, asker: Follower, force: boolean, result: Vec): boolean {
    if (!IsNode(place)) return result.set(place.x, place.y, place.z).isFinite();

    let node: Node | null = IsBone(place) ? (place.getTransformNode() ?? place) : place;
    result.set(0, 0, 0);
    if (FollowerOf(node)?.keepsOrigin()) {
        // No need to solve it, which in a long chain of followers would solve all the others.
        FreshenBones(node);
        MoveToCarrier(node, result);
        node = CarrierOf(node);
    }
    for (; node && DependsOn(node, asker); node = CarrierOf(node)) MoveToCarrier(node, result);
    if (!node) return result.isFinite();

    FreshenBones(node);
    if (IsBone(node)) {
        const skeleton = node.getSkeleton();
        skeleton.prepare();
        result.moveBy(node.getFinalMatrix().m);
        node = SkinOf(node);
    }
    if (node) result.moveBy(node.computeWorldMatrix(force).m);
    return result.isFinite();
}

/** Brings a space up to date with its node. While that node is flat or nowhere, the space stays as it was. */
export function ReadSpace(node: Node, force: boolean, space: TravelSpace): TravelSpace {
    FreshenBones(node);
    const world = node.computeWorldMatrix(force);
    const volume = Math.abs(world.determinant());
    if (volume > 0 && volume < Infinity) space.toWorld.copyFrom(world).invertToRef(space.fromWorld);
    return space;
}

/** A bone's matrix is relative to the mesh that its skeleton moves. */
function SkinOf(bone: Node & { getSkeleton(): unknown }): Node | null {
    return bone.getScene().meshes.find((mesh) => mesh.skeleton === bone.getSkeleton()) ?? null;
}

function DependsOn(start: Node, asker: Follower): boolean {
    const depends = HangsOn(start, asker);
    if (visited.size > 0) visited.clear();
    return depends;
}

function HangsOn(start: Node, asker: Follower): boolean {
    for (let node: Node | null = start; node; node = CarrierOf(node)) {
        const follower = FollowerOf(node);
        if (follower === asker) return true;
        if (!follower || visited.has(follower)) continue;
        visited.add(follower);
        if (FollowsWhatHangsOn(follower, asker)) return true;
    }
    return false;
}

function FollowsWhatHangsOn(follower: Follower, asker: Follower): boolean {
    return follower.somePlace((place) => PlaceHangsOn(place, asker));
}

function PlaceHangsOn(place: Place, asker: Follower): boolean {
    if (!IsNode(place)) return false;
    const start = FollowerOf(place)?.keepsOrigin() ? CarrierOf(place) : place;
    return start !== null && HangsOn(start, asker);
}
