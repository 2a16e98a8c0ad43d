import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { LocalBoundsOf } from "../../../babylon/nodes.js";
import { Component, Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import { LeanOf } from "../../../facing/viewers/steadyProjection.js";
import type { Candidate } from "../layout/candidate.js";
import type { ScreenRect } from "../types.js";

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

/** A camera that turns by more than about 17° in one frame has cut to another view. */
const CUT_COSINE = 0.955;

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
    /** Device pixels for each CSS pixel, and the size of the view in them. */
    ratioX = 0.5;
    ratioY = 0.5;
    deviceWidth = 0;
    deviceHeight = 0;
    /** Whether the camera has cut to another view since the last frame. Only parallel lines of sight need telling. */
    isCut = false;
    private readonly lastBack = new Vec();
    private last: number[] = [];

    constructor(readonly viewer: Viewer) {}

    /** Call it while the camera draws, when asking for its projection changes nothing. @returns whether anything has changed */
    read(camera: Camera): boolean {
        const { width, height, back, parallel, stamp } = this.viewer;
        const { viewport } = camera;
        // The eyes of a rig lean opposite ways.
        const isRig = camera.rigCameras.length > 0;
        this.centreX = (width / 2) * (1 + (isRig ? 0 : LeanOf(camera, 0)));
        this.centreY = (height / 2) * (1 - (isRig ? 0 : LeanOf(camera, 1)));
        this.left = (viewport.x * width) / viewport.width;
        this.top = ((1 - viewport.y - viewport.height) * height) / viewport.height;
        this.far = camera.maxZ > 0 ? camera.maxZ : Infinity;
        this.isCut = parallel && back.dot(this.lastBack) < CUT_COSINE;
        this.lastBack.copy(back);

        const eye = camera.rigCameras[0] ?? camera;
        const engine = camera.getEngine();
        const fullWidth = eye.outputRenderTarget?.getRenderWidth() ?? engine.getRenderWidth(true);
        const fullHeight = eye.outputRenderTarget?.getRenderHeight() ?? engine.getRenderHeight(true);
        this.deviceWidth = Math.max(Math.floor(fullWidth * eye.viewport.width), 1);
        this.deviceHeight = Math.max(Math.floor(fullHeight * eye.viewport.height), 1);
        this.ratioX = this.deviceWidth / width;
        this.ratioY = this.deviceHeight / height;

        const { centreX, centreY, left, top, far, ratioX, ratioY, last } = this;
        this.last = [stamp, width, height, centreX, centreY, left, top, far, ratioX, ratioY, camera.layerMask];
        return this.last.some((value, index) => value !== last[index]);
    }

    /** A rectangle of the view, in CSS pixels from the canvas's top left. */
    onCanvas({ x, y, width, height }: ScreenRect): ScreenRect {
        return { x: this.left + x, y: this.top + y, width, height };
    }

    /** Works out where a label's anchor is seen, from its line of sight. */
    see(candidate: Candidate, depthOffset: number): void {
        const { viewer } = this;
        const { sightLine } = candidate;
        const depth = -sightLine.dot(viewer.back);
        const spread = viewer.parallel ? 1 : Math.max(depth, viewer.near);
        candidate.x = this.centreX + sightLine.dot(viewer.right) / (spread * viewer.pixelWidth);
        candidate.y = this.centreY - sightLine.dot(viewer.up) / (spread * viewer.pixelHeight);
        candidate.depth = depth;
        candidate.farness = viewer.parallel ? Math.abs(depth - viewer.near) : sightLine.dot(sightLine);
        candidate.testedDepth = depth;
        if (depthOffset === 0) return;
        const depthPerStep = viewer.parallel ? 1 : depth / sightLine.length();
        candidate.testedDepth = Math.max(depth - depthOffset * depthPerStep, viewer.near);
    }

    /** The direction in which the camera looks at a label's anchor, at any length. */
    directionOf({ sightLine }: Candidate, result: Vec): Vec {
        return this.viewer.parallel ? result.copy(this.viewer.back).scale(-1) : result.copy(sightLine);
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

    /** Grows `extent` to hold a mesh's box, unless the whole box is nearer than the near plane or beyond the far one. */
    cover(mesh: AbstractMesh, extent: Extent): void {
        const box = LocalBoundsOf(mesh)?.boundingBox;
        if (!box) return;
        const { viewer } = this;
        const { center, extendSize } = box;
        const m = mesh.computeWorldMatrix().m;
        point.x = center._x;
        point.y = center._y;
        point.z = center._z;
        this.toView(point.moveBy(m).difference(point, viewer.position), centre);
        for (let row = 0; row < 3; row++) {
            const half = Component(extendSize, row);
            axis.x = m[4 * row] * half;
            axis.y = m[4 * row + 1] * half;
            axis.z = m[4 * row + 2] * half;
            this.toView(axis, sides[row]);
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

    private toView({ x, y, z }: Vec, result: Vec): void {
        const { right, up, back } = this.viewer;
        result.x = x * right.x + y * right.y + z * right.z;
        result.y = x * up.x + y * up.y + z * up.z;
        result.z = -(x * back.x + y * back.y + z * back.z);
    }
}
