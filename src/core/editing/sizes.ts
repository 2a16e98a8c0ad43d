// Sizes for new values to start from. No number suits a scene in metres and one in centimetres, so they come from the mesh and the view.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

/** A number as a person would type it. */
export function Rounded(value: number): number {
    return Number(value.toPrecision(2));
}

/** From the active camera to the node, or 1 if there is no such distance. */
export function ViewDistanceOf(node: TransformNode): number {
    const camera = node.getScene().activeCamera;
    return (camera && Vector3.Distance(camera.globalPosition, node.getAbsolutePosition())) || 1;
}

/** The three sides of the box round the node's meshes, shortest first. They are 0 if it has none. */
export function SidesOf(node: TransformNode): number[] {
    const { min, max } = node.getHierarchyBoundingVectors();
    const sides = max.subtract(min).asArray();
    return sides.every((side) => side >= 0 && side < Infinity) ? sides.sort((a, b) => a - b) : [0, 0, 0];
}

/** The middle side of the node's meshes, or else a small share of the view. */
export function WidthOf(node: TransformNode): number {
    return Rounded(SidesOf(node)[1] || ViewDistanceOf(node) / 30);
}

/** A distance within which all of the node shows, with room to spare. @param beyond a distance that it must exceed */
export function DistanceThatShows(node: TransformNode, beyond = 0): number {
    return Rounded(Math.max(1.5 * ViewDistanceOf(node) + SidesOf(node)[2], 2 * beyond));
}

/** By how much the kit now scales the node. */
export function SizingFactorOf(node: TransformNode): number {
    const heightOf = ({ m }: { m: ArrayLike<number> }) => Math.hypot(m[4], m[5], m[6]);
    const inherited = node.parent ? heightOf(node.parent.getWorldMatrix()) : 1;
    const factor = heightOf(node.getWorldMatrix()) / (inherited * Math.abs(node.scaling.y));
    return factor > 0 && factor < Infinity ? factor : 1;
}
