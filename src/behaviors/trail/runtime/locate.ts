import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { CarrierOf, FreshenBones } from "../../../babylon/nodes.js";
import { PoseHooksOf } from "../../../babylon/overrides/pose.js";
import { Vec } from "../../../facing/vec.js";
import { MoveToCarrier } from "../../../facing/runtime/authored.js";
import type { PathPoint } from "../path/point.js";
import type { TrailSettings } from "../types.js";

// A trail lasts, so it is laid by the authored transforms: a camera that goes round a billboard draws none.

/** The squared distance from the origin beyond which a shader's numbers would overflow. */
const FURTHEST_SQUARED = 1e36;

const origin = new Vec();
const axis = new Vec();
const scratch = new Matrix();
const numbers = new Array<number>(16).fill(0);

/** A billboard that has yet to be drawn counts too: asking for its matrix would pose it. */
function MayBePosed(node: Node | null): boolean {
    return node !== null && (PoseHooksOf(node) !== undefined || MayBePosed(CarrierOf(node)));
}

/** The node's world matrix in this frame, as it would be with no billboard on it or above it. */
export function AuthoredMatrixOf(node: Node): Matrix {
    if (!MayBePosed(node)) {
        FreshenBones(node);
        return node.computeWorldMatrix();
    }
    MoveToWorld(node, origin.set(0, 0, 0));
    for (let row = 0; row < 4; row++) {
        MoveToWorld(node, axis.set(Number(row === 0), Number(row === 1), Number(row === 2)));
        if (row < 3) axis.difference(axis, origin);
        numbers.splice(4 * row, 4, axis.x, axis.y, axis.z, Number(row === 3));
    }
    return Matrix.FromArrayToRef(numbers, 0, scratch);
}

function MoveToWorld(start: Node, point: Vec): void {
    let node: Node | null = start;
    FreshenBones(start);
    for (; node && MayBePosed(node); node = CarrierOf(node)) MoveToCarrier(node, point);
    if (node) point.moveBy(node.computeWorldMatrix().m);
}

/** Finds a trail's head in the world, and the direction of its width. */
export function LocateHead(node: TransformNode, { offset, across }: Readonly<TrailSettings>, head: PathPoint): void {
    const isAtOrigin = offset.x === 0 && offset.y === 0 && offset.z === 0;
    head.across.set(0, 0, 0);
    if (isAtOrigin && !across && IsAtItsPosition(node)) {
        const { x, y, z } = node.position;
        head.position.set(x, y, z);
        return;
    }
    const { m } = AuthoredMatrixOf(node);
    head.position.set(offset.x, offset.y, offset.z).moveBy(m);
    if (across) head.across.copyDirection(across).turnBy(m);
}

/** Most bullets are, and need no matrix. */
function IsAtItsPosition(node: TransformNode): boolean {
    return !node.parent && !node.isUsingPivotMatrix() && !node.isWorldMatrixFrozen && !node.infiniteDistance;
}

/** Makes the direction of a point's width a unit vector. @returns whether the point can be drawn */
export function Settle(point: PathPoint, hasAcross: boolean): boolean {
    const { position, across } = point;
    return position.dot(position) < FURTHEST_SQUARED && (!hasAcross || (across.isFinite() && across.normalize()));
}
