import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Node } from "@babylonjs/core/node.js";
import type { Vec } from "../pose/vec.js";
import { BillboardOf, CarrierOf, FreshenBones, IsBone, MoveToCarrier } from "./adapter/nodes.js";
import type { Billboard } from "./billboard.js";

let lastSearch = 0;

/**
 * Finds a target or a beam's end in the world. A node whose position hangs on `asker`'s own pose (its descendant,
 * or a billboard that looks back at it) is taken where the authored transforms put it, so the answer does not depend
 * on which is solved first, or on the previous frame.
 * @returns whether the result is finite
 */
export function Locate(place: Node | Vector3, asker: Billboard, force: boolean, result: Vec): boolean {
    if (!(place instanceof Node)) return result.set(place.x, place.y, place.z).isFinite();

    let node: Node | null = IsBone(place) ? (place.getTransformNode() ?? place) : place;
    result.set(0, 0, 0);
    if (BillboardOf(node)?.keepsOrigin()) {
        // No need to solve it, which in a long chain of followers would solve all the others.
        FreshenBones(node);
        MoveToCarrier(node, result);
        node = CarrierOf(node);
    }
    for (; node && HangsOn(node, asker, ++lastSearch); node = CarrierOf(node)) MoveToCarrier(node, result);
    if (!node) return result.isFinite();

    FreshenBones(node);
    if (IsBone(node)) {
        const skeleton = node.getSkeleton();
        skeleton.prepare();
        result.moveBy(node.getFinalMatrix().m);
        node = SkinOf(node);
    }
    return (node ? result.moveBy(node.computeWorldMatrix(force).m) : result).isFinite();
}

/** A bone's matrix is relative to the mesh that its skeleton moves. */
function SkinOf(bone: Node & { getSkeleton(): unknown }): Node | null {
    return bone.getScene().meshes.find((mesh) => mesh.skeleton === bone.getSkeleton()) ?? null;
}

function HangsOn(start: Node, asker: Billboard, search: number): boolean {
    for (let node: Node | null = start; node; node = CarrierOf(node)) {
        const billboard = BillboardOf(node);
        if (billboard === asker) return true;
        if (!billboard || billboard.search === search) continue;
        billboard.search = search;
        const { target, from, to } = billboard.poser.values;
        if (PlaceHangsOn(target, asker, search) || PlaceHangsOn(from, asker, search) || PlaceHangsOn(to, asker, search))
            return true;
    }
    return false;
}

function PlaceHangsOn(place: Node | Vector3 | null, asker: Billboard, search: number): boolean {
    if (!(place instanceof Node)) return false;
    const start = BillboardOf(place)?.keepsOrigin() ? CarrierOf(place) : place;
    return start !== null && HangsOn(start, asker, search);
}
