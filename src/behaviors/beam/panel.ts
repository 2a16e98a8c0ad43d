import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsAbstractMesh } from "../../babylon/nodes.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { OfferForShape } from "../../core/editing/shape.js";
import { BeamBehavior } from "./beamBehavior.js";

export function BeamOffers(node: TransformNode): Offer[] {
    const help = "Stretches its height between two points or nodes, and turns it about that line.";
    // The front cannot lie along the beam.
    const create = ({ front }: { front: Vector3 }) =>
        new BeamBehavior({ ...SpanOf(node), front: front.y === 0 ? front : undefined });
    return [OfferForShape(node, "Add beam", help, create)];
}

/** The ends and the width that leave the node where it is, and as large. A node with no height counts as a unit square. */
export function SpanOf(node: TransformNode): { from: Vector3; to: Vector3; width: number } {
    const box = IsAbstractMesh(node) && node.getTotalVertices() > 0 ? node.getRawBoundingInfo().boundingBox : null;
    const hasHeight = box !== null && box.extendSize.y > 0;
    const center = hasHeight ? box.center : Vector3.Zero();
    const half = hasHeight ? box.extendSize : new Vector3(0.5, 0.5, 0);
    const world = node.computeWorldMatrix(true);
    const endAt = (y: number) => Vector3.TransformCoordinates(center.add(new Vector3(0, y, 0)), world);
    const across = half.x > 0 ? new Vector3(2 * half.x, 0, 0) : new Vector3(0, 0, 2 * half.z);
    return {
        from: endAt(-half.y),
        to: endAt(half.y),
        width: Number(Vector3.TransformNormal(across, world).length().toPrecision(4)),
    };
}

export function ExplainEnds({ from, to }: BeamBehavior): PanelItem[] {
    if (from && to) return [];
    return [{ kind: "message", intent: "info", title: "Not drawn", message: "Give it both ends: a node or a point for each." }];
}
