import type { Bone } from "@babylonjs/core/Bones/bone.js";
import type { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { CarrierOf, FreshenBones, IsBone } from "../../babylon/nodes.js";
import { SideTable } from "../../babylon/state.js";
import type { TravelSpace } from "../travel.js";
import type { Vec } from "../vec.js";
import { IsNode } from "../../settings/check.js";
import { MoveToCarrier } from "./authored.js";
import { FollowerOf, type Dependencies, type Follower, type Place } from "./dependencies.js";

/** The first mesh that each skeleton moves, as of one render id and one count of meshes. */
const skins = new SideTable<Scene, { stamp: string; bySkeleton: WeakMap<Skeleton, WeakRef<AbstractMesh>> }>("skins");

/**
 * Finds a place, such as a target, in the world. A node whose position hangs on `asker`'s own pose (its descendant,
 * or a billboard that looks back at it) is taken where the authored transforms put it, so the answer does not depend
 * on which is solved first, or on the previous frame.
 * @returns whether the result is finite
 */
export function Locate(place: Place, asker: Follower, dependencies: Dependencies, force: boolean, result: Vec): boolean {
    if (!IsNode(place)) return result.set(place.x, place.y, place.z).isFinite();

    let node: Node | null = IsBone(place) ? (place.getTransformNode() ?? place) : place;
    result.set(0, 0, 0);
    if (FollowerOf(node)?.keepsOrigin()) {
        // No need to solve it, which in a long chain of followers would solve all the others.
        FreshenBones(node);
        MoveToCarrier(node, result);
        node = CarrierOf(node);
    }
    for (; node && (dependencies.isBeyondCut(node) || dependencies.isInCircle(node, asker)); node = CarrierOf(node))
        MoveToCarrier(node, result);
    if (!node) return result.isFinite();

    FreshenBones(node);
    if (IsBone(node)) {
        const skeleton = node.getSkeleton();
        skeleton.prepare();
        result.moveBy(node.getFinalMatrix().m);
        node = SkinOf(node, force);
    }
    if (node) result.moveBy(dependencies.matrixOf(node, force).m);
    return result.isFinite();
}

/** Brings a space up to date with its node. While that node is flat or nowhere, the space stays as it was. */
export function ReadSpace(node: Node, dependencies: Dependencies, force: boolean, space: TravelSpace): TravelSpace {
    FreshenBones(node);
    const world = dependencies.isBeyondCut(node) ? node.worldMatrixFromCache : dependencies.matrixOf(node, force);
    const volume = Math.abs(world.determinant());
    if (volume > 0 && volume < Infinity) space.toWorld.copyFrom(world).invertToRef(space.fromWorld);
    return space;
}

/** A bone's matrix is relative to the mesh that its skeleton moves. One walk of the scene serves all the bones of a frame. */
function SkinOf(bone: Bone, force: boolean): Node | null {
    const [scene, skeleton] = [bone.getScene(), bone.getSkeleton()];
    const stamp = `${scene.getRenderId()} ${scene.meshes.length}`;
    const known = skins.get(scene);
    const skin = known?.bySkeleton.get(skeleton)?.deref();
    if (known?.stamp === stamp && (skin ? skin.skeleton === skeleton && !skin.isDisposed() : !force)) return skin ?? null;
    const bySkeleton = new WeakMap<Skeleton, WeakRef<AbstractMesh>>();
    for (const mesh of scene.meshes)
        if (mesh.skeleton && !bySkeleton.has(mesh.skeleton)) bySkeleton.set(mesh.skeleton, new WeakRef(mesh));
    return skins.set(scene, { stamp, bySkeleton }).bySkeleton.get(skeleton)?.deref() ?? null;
}
