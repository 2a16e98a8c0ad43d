import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { OpacityOf } from "../drawing/opacity.js";
import { ANCHOR } from "../pose/layout.js";
import { Fade } from "../pose/fade.js";
import { HasRange, Slide } from "../pose/place.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import {
    ANCHOR_X,
    ANCHOR_Y,
    BOX_SIZE,
    EDGE_X,
    EDGE_Y,
    HEIGHT,
    LEFT,
    MARGIN,
    PADDING,
    PLACED_LEFT,
    PLACED_TOP,
    TOP,
    WIDTH,
} from "./boxes.js";
import { ABSENT, CROWDED, Layout } from "./layout.js";
import { Extent, Screen, ScreenPoint } from "./screen.js";
import type { LabelStatus, SceneLabel, Sighting } from "./sighting.js";
import { BringToEdge } from "./waypoint.js";

/** A move of fewer pixels than this is rounding, and not worth solving the pose again. */
const LEAST_MOVE = 0.01;

const anchor = new Vec();
const toAnchor = new Vec();
const point = new ScreenPoint();
const extent = new Extent();
const meshes: (AbstractMesh | null)[] = [];

/** The labels of a scene as one camera sees them: measures them, has them laid out, and fades them. */
export class View {
    readonly screen: Screen;
    readonly layout = new Layout();
    /** The frame of the scene's clock in which it was last laid out. */
    frame = -1;
    private seconds = NaN;
    private elapsed = 0.5;

    constructor(
        readonly camera: Camera,
        readonly viewer: Viewer
    ) {
        this.screen = new Screen(viewer);
    }

    /** Its camera must be the current viewer. */
    update(labels: readonly SceneLabel[]): void {
        const { layout, viewer, camera } = this;
        this.frame = viewer.clock.frame;
        this.elapsed = viewer.clock.seconds - this.seconds || 0;
        this.seconds = viewer.clock.seconds;
        this.screen.read(camera);
        layout.width = viewer.width;
        layout.height = viewer.height;
        // Each eye of a rig sees a little that the rig's own view does not.
        layout.overscan = camera.rigCameras.length > 0 ? Math.ceil(viewer.width / 2) : 0;

        layout.begin(labels.length);
        for (let index = 0; index < labels.length; index++) {
            const sighting = labels[index].sightingIn(this);
            sighting.status = this.measure(labels[index], sighting, index);
            layout.outcomes[index] = sighting.status === "shown" ? sighting.outcome : ABSENT;
            if (sighting.status === "shown") layout.enter(index);
        }
        layout.run();
        for (let index = 0; index < labels.length; index++) this.settle(labels, index);
    }

    /** Fills in a label's box. @returns `"shown"` if it is to compete, and otherwise why not */
    private measure(label: SceneLabel, sighting: Sighting, index: number): LabelStatus {
        const { node, poser } = label;
        const { screen, viewer, layout } = this;
        if (!node.isEnabled()) return "off";
        node.computeWorldMatrix();
        if (!poser.isPosed) return "off";
        const { values, poses } = poser;
        anchor.read(poses, poser.base + ANCHOR);
        if ((HasRange(values) && Fade(anchor, values, viewer) === 0) || (node.parent && OpacityOf(node.parent) === 0))
            return "outOfRange";

        screen.project(anchor, point);
        sighting.edgeAngle = values.keepOnScreen ? BringToEdge(point, screen, sighting.edgeAngle) : NaN;
        extent.clear();
        const meshCount = label.listMeshes(meshes, this.camera.layerMask);
        for (let at = 0; at < meshCount; at++) {
            screen.cover(meshes[at] as AbstractMesh, extent);
            meshes[at] = null;
        }
        const area = (extent.right - extent.left) * (extent.bottom - extent.top);
        const hasSize = area > 0 && area < Infinity;
        if (!hasSize) {
            const isWithinDepth = point.depth > viewer.near && point.depth < screen.far;
            return meshCount === 0 || isWithinDepth ? "empty" : "outOfView";
        }

        // It was measured where the last layout put it.
        const { boxes } = layout;
        const at = index * BOX_SIZE;
        const isWaiting = !Number.isNaN(sighting.edgeAngle);
        boxes[at + LEFT] = extent.left - sighting.shiftX;
        boxes[at + TOP] = extent.top - sighting.shiftY;
        boxes[at + WIDTH] = extent.right - extent.left;
        boxes[at + HEIGHT] = extent.bottom - extent.top;
        boxes[at + ANCHOR_X] = point.x + values.screenOffset.x;
        boxes[at + ANCHOR_Y] = point.y - values.screenOffset.y;
        boxes[at + PADDING] = values.padding;
        boxes[at + MARGIN] = values.keepOnScreen ? values.edgeMargin : -1;
        boxes[at + EDGE_X] = isWaiting ? EdgeAt(point.x, viewer.width) : 0;
        boxes[at + EDGE_Y] = isWaiting ? EdgeAt(point.y, viewer.height) : 0;
        toAnchor.difference(anchor, viewer.position);
        layout.distances[index] = viewer.parallel
            ? Math.abs(point.depth)
            : toAnchor.x * toAnchor.x + toAnchor.y * toAnchor.y + toAnchor.z * toAnchor.z;
        layout.ranks[index] = label.rank;
        layout.groups[index] = label.group;
        layout.choices[index] = label.choices;

        if (values.occludedOpacity === 1) {
            sighting.isOccluded = null;
            return "shown";
        }
        Slide(anchor, values.depthOffset, viewer);
        screen.project(anchor, sighting.probe);
        if (isWaiting) sighting.isOccluded = false;
        return sighting.isOccluded && values.occludedOpacity === 0 ? "occluded" : "shown";
    }

    /** Takes up what the layout made of a label. */
    private settle(labels: readonly SceneLabel[], index: number): void {
        const { layout } = this;
        const { poser, choices } = labels[index];
        const { values } = poser;
        const sighting = labels[index].sightingIn(this);
        const outcome = layout.outcomes[index];
        sighting.outcome = outcome;
        if (sighting.status === "shown" && outcome < 0) sighting.status = outcome === CROWDED ? "crowded" : "outOfView";
        const { status } = sighting;
        sighting.obstacle = status === "crowded" ? labels[layout.obstacles[index]] : null;

        let hasMoved = false;
        if (outcome !== ABSENT || status === "occluded") {
            if (outcome >= 0) sighting.place = outcome;
            else layout.moveTo(index, sighting.opacity > 0 && sighting.place >= 0 ? sighting.place : choices[0], 0);
            hasMoved = this.move(sighting, index * BOX_SIZE);
        } else {
            sighting.width = 0;
            sighting.height = 0;
        }

        const isAway = status !== "shown" && status !== "crowded" && status !== "occluded";
        const shownOpacity = sighting.isOccluded ? values.occludedOpacity : 1;
        const goal = status === "shown" ? shownOpacity : 0;
        const step = sighting.snaps || isAway || values.fadeTime === 0 ? 1 : this.elapsed / values.fadeTime;
        sighting.opacity = Math.min(Math.max(goal, sighting.opacity - step), sighting.opacity + step);
        sighting.snaps = isAway;
        poser.forgetAnswer(hasMoved || values.keepOnScreen);
    }

    /** @returns whether the pose must be solved again */
    private move(sighting: Sighting, at: number): boolean {
        const { boxes } = this.layout;
        sighting.x = this.screen.left + boxes[at + PLACED_LEFT];
        sighting.y = this.screen.top + boxes[at + PLACED_TOP];
        sighting.width = boxes[at + WIDTH];
        sighting.height = boxes[at + HEIGHT];
        const shiftX = boxes[at + PLACED_LEFT] - boxes[at + LEFT];
        const shiftY = boxes[at + PLACED_TOP] - boxes[at + TOP];
        if (Math.abs(shiftX - sighting.shiftX) + Math.abs(shiftY - sighting.shiftY) < LEAST_MOVE) return false;
        sighting.shiftX = shiftX;
        sighting.shiftY = shiftY;
        return true;
    }
}

/** -1 at the start of a side of the view, 1 at its end, and 0 between. */
function EdgeAt(position: number, length: number): number {
    if (position < LEAST_MOVE) return -1;
    return position > length - LEAST_MOVE ? 1 : 0;
}
