import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { LocalBoundsOf } from "../babylon/cullLayer.js";
import { Vec } from "../pose/vec.js";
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
        this.left = this.top = Infinity;
        this.right = this.bottom = -Infinity;
    }
}

const point = new Vec();
const axis = new Vec();
/** A box's centre and its three half sides, each as right, up and depth. */
const seen = new Float64Array(12);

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
        const m = camera.rigCameras.length > 0 ? null : camera.getProjectionMatrix().m;
        // The eyes of a rig lean opposite ways.
        this.centreX = (width / 2) * (1 + (!m ? 0 : m[11] === 0 ? m[12] : m[8] / m[11]));
        this.centreY = (height / 2) * (1 - (!m ? 0 : m[11] === 0 ? m[13] : m[9] / m[11]));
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
        this.see(point.moveBy(m).difference(point, viewer.position), 0);
        for (let row = 0; row < 3; row++) {
            const half = row === 0 ? extendSize._x : row === 1 ? extendSize._y : extendSize._z;
            axis.x = m[4 * row] * half;
            axis.y = m[4 * row + 1] * half;
            axis.z = m[4 * row + 2] * half;
            this.see(axis, 3 + 3 * row);
        }
        const thickness = Math.abs(seen[5]) + Math.abs(seen[8]) + Math.abs(seen[11]);
        if (!(seen[2] + thickness >= viewer.near && seen[2] - thickness <= this.far)) return;

        for (let corner = extendSize._z === 0 ? 3 : 7; corner >= 0; corner--) {
            const alongX = corner & 1 ? 1 : -1;
            const alongY = corner & 2 ? 1 : -1;
            const alongZ = corner & 4 ? 1 : -1;
            const depth = seen[2] + alongX * seen[5] + alongY * seen[8] + alongZ * seen[11];
            const spread = viewer.parallel ? 1 : Math.max(depth, viewer.near);
            const x =
                this.centreX + (seen[0] + alongX * seen[3] + alongY * seen[6] + alongZ * seen[9]) / (spread * viewer.pixelWidth);
            const y =
                this.centreY -
                (seen[1] + alongX * seen[4] + alongY * seen[7] + alongZ * seen[10]) / (spread * viewer.pixelHeight);
            extent.left = Math.min(extent.left, x);
            extent.right = Math.max(extent.right, x);
            extent.top = Math.min(extent.top, y);
            extent.bottom = Math.max(extent.bottom, y);
        }
    }

    private see({ x, y, z }: Vec, at: number): void {
        const { right, up, back } = this.viewer;
        seen[at] = x * right.x + y * right.y + z * right.z;
        seen[at + 1] = x * up.x + y * up.y + z * up.z;
        seen[at + 2] = -(x * back.x + y * back.y + z * back.z);
    }
}
