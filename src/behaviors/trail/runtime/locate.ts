import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { CarrierOf, FreshenBones } from "../../../babylon/nodes.js";
import { ANCHOR, TRAVELS } from "../../../facing/poseFields.js";
import { travel } from "../../../facing/travel.js";
import { Vec } from "../../../facing/vec.js";
import { MoveToCarrier } from "../../../facing/runtime/authored.js";
import { PoserOf } from "../../../facing/runtime/billboard.js";
import type { NodePoser } from "../../../facing/runtime/nodePoser.js";
import type { PathPoint } from "../path/point.js";
import type { TrailSettings } from "../types.js";

// A trail lasts, so no camera has a say in where it is laid: one that goes round a billboard draws none. It follows the authored
// transforms, and the aims that no camera decides.

/** The squared distance from the origin beyond which a shader's numbers would overflow. */
const FURTHEST_SQUARED = 1e36;

/** The velocity billboard that carries the head which was last located, if there is one. */
export const traveller = { isFound: false, hasHeading: false, anchor: new Vec() };

const origin = new Vec();
const axis = new Vec();
const scratch = new Matrix();
const aimed = new Matrix();
const numbers = new Array<number>(16).fill(0);

/**
 * The nearest of a node and its carriers whose world matrix no camera decides: one that has an aim, or is above every billboard.
 * A billboard that has yet to be drawn counts too, because asking for its matrix would pose it.
 */
function LastingBaseOf(start: Node): Node | null {
    let aboveBillboards: Node | null = start;
    for (let node: Node | null = start; node; node = CarrierOf(node)) {
        if (HasAim(node)) return node;
        if (PoserOf(node)) aboveBillboards = CarrierOf(node);
    }
    return aboveBillboards;
}

/** The node's world matrix in this frame, as it would be if no billboard on it or above it faced a camera. */
export function LastingMatrixOf(node: Node): Matrix {
    FreshenBones(node);
    const base = LastingBaseOf(node);
    const baseMatrix = base && (HasAim(base) ? AimOf(base) : base.computeWorldMatrix());
    if (baseMatrix && base === node) return baseMatrix;

    for (let row = 3; row >= 0; row--) {
        axis.set(Number(row === 0), Number(row === 1), Number(row === 2));
        for (let below = node; below !== base; below = CarrierOf(below) as Node) MoveToCarrier(below, axis);
        if (baseMatrix) axis.moveBy(baseMatrix.m);
        if (row === 3) origin.copy(axis);
        else axis.difference(axis, origin);
        numbers.splice(4 * row, 4, axis.x, axis.y, axis.z, Number(row === 3));
    }
    return Matrix.FromArrayToRef(numbers, 0, scratch);
}

function HasAim(node: Node): boolean {
    return PoserOf(node)?.hasAim === true;
}

function AimOf(node: Node): Matrix {
    const poser = PoserOf(node) as NodePoser;
    return poser.runtime.withAims(() => {
        // Only a solve tells of the travel.
        if (poser.steps & TRAVELS) poser.forgetAnswer(true);
        aimed.copyFrom(node.computeWorldMatrix());
        traveller.isFound = (poser.steps & TRAVELS) !== 0 && poser.isPosed;
        traveller.hasHeading = travel.hasHeading;
        traveller.anchor.read(poser.poses, poser.base + ANCHOR);
        return aimed;
    });
}

/** Finds a trail's head in the world, and the direction of its width. */
export function LocateHead(node: TransformNode, { offset, across }: Readonly<TrailSettings>, head: PathPoint): void {
    const isAtOrigin = offset.x === 0 && offset.y === 0 && offset.z === 0;
    head.across.set(0, 0, 0);
    traveller.isFound = false;
    if (isAtOrigin && !across && IsAtItsPosition(node)) {
        const { x, y, z } = node.position;
        head.position.set(x, y, z);
        return;
    }
    const { m } = LastingMatrixOf(node);
    head.position.set(offset.x, offset.y, offset.z).moveBy(m);
    if (across) head.across.copyDirection(across).turnBy(m);
}

/** Most bullets are, and need no matrix. */
function IsAtItsPosition(node: TransformNode): boolean {
    const poser = PoserOf(node);
    const isMovedByAim = poser?.hasAim === true && !(poser.keepsOrigin() && poser.values.stretch === 0);
    return !node.parent && !isMovedByAim && !node.isUsingPivotMatrix() && !node.isWorldMatrixFrozen && !node.infiniteDistance;
}

/** Makes the direction of a point's width a unit vector. @returns whether the point can be drawn */
export function Settle(point: PathPoint, hasAcross: boolean): boolean {
    const { position, across } = point;
    return position.dot(position) < FURTHEST_SQUARED && (!hasAcross || (across.isFinite() && across.normalize()));
}
