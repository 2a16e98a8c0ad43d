import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { LocalBoundsOf } from "../babylon/cullLayer.js";
import { Component, Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";

/** A point as a camera sees it: CSS pixels right and down from the view's top left, and its view depth. */
export class ScreenPoint {
    x = 0.5;
    y = 0.5;
    depth = 0.5;
}

/** A rectangle that grows. */
export class Extent {
    left = 0.5;
    top = 0.5;
    right = 0.5;
    bottom = 0.5;

    clear(): void {
        this.left = Infinity;
        this.top = Infinity;
        this.right = -Infinity;
        this.bottom = -Infinity;
    }
}

const point = new Vec();
const axis = new Vec();
// A box's centre and its three half sides as the camera sees them: X is right, Y is up and Z is depth.
const centre = new Vec();
const sideX = new Vec();
const sideY = new Vec();
const sideZ = new Vec();
const sides = [sideX, sideY, sideZ];

/** Takes points between the world and one camera's view. */
export class Screen {
    /** Where the line of sight meets the view, which is off centre under a lopsided projection. */
    centreX = 0.5;
    centreY = 0.5;
    /** The view's corner on the canvas. */
    left = 0.5;
    top = 0.5;
    far = 0.5;

    constructor(readonly viewer: Viewer) {}

    /** Call it while the camera draws, when asking for its projection changes nothing. */
    read(camera: Camera): void {
        const { width, height } = this.viewer;
        const { viewport } = camera;
        this.centreX = (width / 2) * (1 + LeanOf(camera, 0));
        this.centreY = (height / 2) * (1 - LeanOf(camera, 1));
        this.left = (viewport.x * width) / viewport.width;
        this.top = ((1 - viewport.y - viewport.height) * height) / viewport.height;
        this.far = camera.maxZ > 0 ? camera.maxZ : Infinity;
    }

    /** A point behind the camera is given on the side that it really is. */
    project(world: Vec, result: ScreenPoint): void {
        const { viewer } = this;
        point.difference(world, viewer.position);
        result.depth = -point.dot(viewer.back);
        const spread = viewer.parallel ? 1 : Math.max(result.depth, viewer.near);
        result.x = this.centreX + point.dot(viewer.right) / (spread * viewer.pixelWidth);
        result.y = this.centreY - point.dot(viewer.up) / (spread * viewer.pixelHeight);
    }

    unproject({ x, y, depth }: ScreenPoint, result: Vec): void {
        const { viewer } = this;
        const spread = viewer.parallel ? 1 : depth;
        result.copy(viewer.position).addScaled(viewer.back, -depth);
        result.addScaled(viewer.right, (x - this.centreX) * spread * viewer.pixelWidth);
        result.addScaled(viewer.up, (this.centreY - y) * spread * viewer.pixelHeight);
    }

    /** Grows `extent` to hold a mesh's box, unless all of that is nearer than the near plane or beyond the far one. */
    cover(mesh: AbstractMesh, extent: Extent): void {
        const box = LocalBoundsOf(mesh)?.boundingBox;
        if (!box) return;
        const { viewer } = this;
        const { center, extendSize } = box;
        const m = mesh.computeWorldMatrix().m;
        point.x = center._x;
        point.y = center._y;
        point.z = center._z;
        this.see(point.moveBy(m).difference(point, viewer.position), centre);
        for (let row = 0; row < 3; row++) {
            const half = Component(extendSize, row);
            axis.x = m[4 * row] * half;
            axis.y = m[4 * row + 1] * half;
            axis.z = m[4 * row + 2] * half;
            this.see(axis, sides[row]);
        }
        const thickness = Math.abs(sideX.z) + Math.abs(sideY.z) + Math.abs(sideZ.z);
        if (!(centre.z + thickness >= viewer.near && centre.z - thickness <= this.far)) return;

        const cornerCount = extendSize._z === 0 ? 4 : 8;
        for (let corner = 0; corner < cornerCount; corner++) {
            const alongX = corner & 1 ? 1 : -1;
            const alongY = corner & 2 ? 1 : -1;
            const alongZ = corner & 4 ? 1 : -1;
            const depth = centre.z + alongX * sideX.z + alongY * sideY.z + alongZ * sideZ.z;
            const spread = viewer.parallel ? 1 : Math.max(depth, viewer.near);
            const right = centre.x + alongX * sideX.x + alongY * sideY.x + alongZ * sideZ.x;
            const up = centre.y + alongX * sideX.y + alongY * sideY.y + alongZ * sideZ.y;
            const x = this.centreX + right / (spread * viewer.pixelWidth);
            const y = this.centreY - up / (spread * viewer.pixelHeight);
            extent.left = Math.min(extent.left, x);
            extent.right = Math.max(extent.right, x);
            extent.top = Math.min(extent.top, y);
            extent.bottom = Math.max(extent.bottom, y);
        }
    }

    private see({ x, y, z }: Vec, result: Vec): void {
        const { right, up, back } = this.viewer;
        result.x = x * right.x + y * right.y + z * right.z;
        result.y = x * up.x + y * up.y + z * up.z;
        result.z = -(x * back.x + y * back.y + z * back.z);
    }
}

/** Where the line of sight meets the view, from -1 to 1 along X (0) or Y (1). */
function LeanOf(camera: Camera, axis: number): number {
    // The eyes of a rig lean opposite ways.
    if (camera.rigCameras.length > 0) return 0;
    const { m } = camera.getProjectionMatrix();
    const isParallel = m[11] === 0;
    return isParallel ? m[12 + axis] : m[8 + axis] / m[11];
}
