import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsAbstractMesh } from "../../babylon/nodes.js";
import type { SavedBehavior } from "../saving/savedBehavior.js";
import type { Offer } from "./behaviorDefinition.js";

/** A node's directions, as its shape suggests them. */
interface Shape {
    front: Vector3;
    up: Vector3;
    long: Vector3;
}

/** A button that replaces a node's `billboardMode` by a behaviour that suits its shape. */
export function OfferForShape(node: TransformNode, label: string, help: string, create: (shape: Shape) => SavedBehavior): Offer {
    const add = () => {
        node.billboardMode = 0;
        node.addBehavior(create(MeasureShape(node)));
    };
    return { label, help, add };
}

const [X, Y, Z] = [0, 1, 2];
/** Sides within a hundredth of each other count as equal, and the usual choice wins. */
const CLEARLY = 1.01;

/** The front is across the flat side, toward where the normals point. Up is Y unless that is the flat side. */
export function MeasureShape(node: TransformNode): Shape {
    const { size, normal } = MeasureMeshes(node);
    let flat = Z;
    for (const axis of [X, Y]) if (size[axis] * CLEARLY < size[flat]) flat = axis;
    const up = flat === Y ? Z : Y;
    const side = X + Y + Z - flat - up;
    const unit = (axis: number, sign = 1) => Vector3.FromArray([X, Y, Z].map((other) => (other === axis ? sign : 0)));
    const usualSign = flat === Y ? 1 : -1;
    const sign = Math.abs(normal[flat]) > 0.1 ? Math.sign(normal[flat]) : usualSign;
    return { front: unit(flat, sign), up: unit(up), long: unit(size[side] > size[up] * CLEARLY ? side : up) };
}

/** The scaled size and mean normal of the node's geometry, or of its descendants' if it has none, along its own axes. */
function MeasureMeshes(node: TransformNode): { size: number[]; normal: number[] } {
    const meshes =
        IsAbstractMesh(node) && node.getTotalVertices() > 0
            ? [node]
            : node.getChildMeshes().filter((mesh) => mesh.getTotalVertices() > 0);
    const toNode = Matrix.Invert(node.computeWorldMatrix(true));
    const minimum = new Vector3().setAll(Infinity);
    const maximum = new Vector3().setAll(-Infinity);
    const normal = new Vector3();
    let count = 0;
    for (const mesh of meshes) {
        const matrix = mesh === node ? Matrix.Identity() : mesh.computeWorldMatrix(true).multiply(toNode);
        for (const corner of mesh.getRawBoundingInfo().boundingBox.vectors)
            Vector3.CheckExtends(Vector3.TransformCoordinates(corner, matrix), minimum, maximum);
        const normals = mesh.getVerticesData("normal") ?? [];
        const sum = new Vector3();
        for (let at = 0; at < normals.length; at += 3) sum.addInPlaceFromFloats(normals[at], normals[at + 1], normals[at + 2]);
        normal.addInPlace(Vector3.TransformNormal(sum, matrix).normalize().scale(sum.length()));
        count += normals.length / 3;
    }
    const size = meshes.length > 0 ? maximum.subtract(minimum).multiply(node.scaling) : Vector3.Zero();
    return { size: size.asArray().map(Math.abs), normal: normal.scale(1 / Math.max(count, 1)).asArray() };
}
