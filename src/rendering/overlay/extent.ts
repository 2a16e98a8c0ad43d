import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { LocalBoundsOf } from "../../babylon/nodes.js";
import { Component, Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import { DepthOf } from "./order.js";

/** Depths closer than this share of themselves may come out of the depth buffer in either order. */
const DEPTH_PRECISION = 1e-4;
const centre = new Vec();
const axis = new Vec();

/** Whether no part of the mesh can hide another. */
export function IsFlat({ geometry, hasThinInstances, skeleton }: Mesh): boolean {
    if (!geometry || hasThinInstances || skeleton) return false;
    const { minimum, maximum } = geometry.extend;
    return minimum.z === maximum.z || minimum.y === maximum.y || minimum.x === maximum.x;
}

/** The middle of the mesh's box in the world. The result lasts until the next call. */
export function CentreOf(mesh: AbstractMesh): Vec {
    const box = LocalBoundsOf(mesh)?.boundingBox;
    return centre.set(box?.center.x ?? 0, box?.center.y ?? 0, box?.center.z ?? 0).moveBy(mesh.getWorldMatrix().m);
}

/** The room that an overlay takes about its origin. */
export class OverlayExtent {
    readonly depth: number;
    /** How far it reaches along the view. A card that is flat on the screen has no thickness. */
    halfThickness = 0;
    radius = 0;
    /** Its origin along the view's right and up. */
    readonly x: number;
    readonly y: number;
    private readonly origin = new Vec();

    constructor(
        root: Node,
        private readonly viewer: Viewer
    ) {
        this.depth = DepthOf(this.origin.readRow(root.getWorldMatrix().m, 3), viewer);
        this.x = this.origin.dot(viewer.right);
        this.y = this.origin.dot(viewer.up);
    }

    add(mesh: AbstractMesh): void {
        const { viewer, depth } = this;
        const { m } = mesh.getWorldMatrix();
        const size = LocalBoundsOf(mesh)?.boundingBox.extendSize;
        let halfThickness = Math.abs(DepthOf(CentreOf(mesh), viewer) - depth) + Math.abs(depth) * DEPTH_PRECISION;
        let radius = centre.difference(centre, this.origin).length();
        for (let row = 0; row < 3; row++) {
            axis.readRow(m, row).scale(size ? Component(size, row) : 0);
            radius += axis.length();
            halfThickness += Math.abs(axis.dot(viewer.back));
        }
        this.radius = Math.max(this.radius, radius);
        this.halfThickness = Math.max(this.halfThickness, halfThickness);
    }

    /** Whether the depth buffer might put this overlay, which is further, over part of a nearer overlay. */
    mayCutInto(nearer: OverlayExtent): boolean {
        return (
            this.depth - nearer.depth < this.halfThickness + nearer.halfThickness &&
            centre.difference(this.origin, nearer.origin).length() < this.radius + nearer.radius
        );
    }
}
