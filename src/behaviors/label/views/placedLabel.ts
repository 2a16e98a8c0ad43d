import { ANCHOR_X, ANCHOR_Y, BOX_SIZE, DEPTH, EDGE_ANGLE, LEFT, RANGE_OPACITY, SCALE, TOP } from "../layout/boxes.js";
import type { Spot } from "../layout/spot.js";
import type { Screen } from "./screen.js";

/** Why a label is hidden, or `"shown"`. */
export type LabelStatus = "shown" | "crowded" | "occluded" | "waiting" | "outOfView" | "outOfRange" | "empty" | "off";

/** A label that has stayed within this many pixels for this many frames is at rest. */
const LEAST_MOVE = 0.005;
export const FRAMES_TO_REST = 3;
/** At this many pixels a frame, nobody sees the half pixel that snapping adds. */
const FAST = 4;

/** The state of one label in one view. A label of a set has one only while it has a place, or fades out. */
export class PlacedLabel {
    status: LabelStatus = "off";
    /** Why it took no part in the last layout, if its source has said. */
    absence: LabelStatus = "outOfView";
    /** Whether it stays while the label is hidden. */
    isKept = false;
    /** The place at which it is drawn. */
    place = -1;
    /** Whether its opacity is to be taken at once: it is new, or comes in from outside the view. */
    appearsAtOnce = true;
    /** Without its distance range, which is the next. */
    opacity = 0;
    rangeOpacity = 1;
    /** What is left of the rectangle beside an icon that is kept. */
    textOpacity = 1;
    scale = 1;
    isOccluded = false;
    /** The slot of the label that is in its way, or -1. */
    obstacle = -1;
    hiddenCount = 0;
    edgeAngle = NaN;

    // Where it is drawn, in CSS pixels from the view's top left.
    x = 0;
    y = 0;
    width = 0;
    height = 0;
    /** The middle of its icon, or else its anchor. */
    anchorX = 0;
    anchorY = 0;
    depth = 0;
    /** How far that is from `center`. */
    shiftX = 0;
    shiftY = 0;

    private readonly rest = { x: NaN, y: NaN, frames: 0 };
    /** What puts the rectangle and the icon on whole device pixels. A slow label keeps these, and so moves smoothly. */
    private readonly snap = { x: 0, y: 0, iconX: 0, iconY: 0 };

    constructor(readonly slot: number) {}

    moveTo({ rect, icon, hasIcon }: Spot, boxes: Float32Array, screen: Screen, snaps: boolean): void {
        const { snap } = this;
        const at = this.slot * BOX_SIZE;
        if (this.isAtRest(rect.left, rect.top) || !snaps) {
            snap.x = snaps ? ToGrid(rect.left, screen.ratioX) : 0;
            snap.y = snaps ? ToGrid(rect.top, screen.ratioY) : 0;
            snap.iconX = snaps && hasIcon ? ToGrid(icon.left, screen.ratioX) : 0;
            snap.iconY = snaps && hasIcon ? ToGrid(icon.top, screen.ratioY) : 0;
        }
        this.x = rect.left + snap.x;
        this.y = rect.top + snap.y;
        this.width = rect.right - rect.left;
        this.height = rect.bottom - rect.top;
        this.anchorX = hasIcon ? (icon.left + icon.right) / 2 + snap.iconX : boxes[at + ANCHOR_X];
        this.anchorY = hasIcon ? (icon.top + icon.bottom) / 2 + snap.iconY : boxes[at + ANCHOR_Y];
        this.shiftX = this.x - boxes[at + ANCHOR_X] - boxes[at + LEFT];
        this.shiftY = this.y - boxes[at + ANCHOR_Y] - boxes[at + TOP];
        this.depth = boxes[at + DEPTH];
        this.edgeAngle = boxes[at + EDGE_ANGLE];
        this.rangeOpacity = boxes[at + RANGE_OPACITY];
        this.scale = boxes[at + SCALE];
    }

    /** For a label that has no rectangle in the view. */
    vanish(): void {
        this.status = this.absence;
        this.absence = "outOfView";
        this.appearsAtOnce = true;
        this.opacity = 0;
        this.width = 0;
        this.height = 0;
        this.hiddenCount = 0;
        this.obstacle = -1;
        this.edgeAngle = NaN;
        this.rest.x = NaN;
    }

    /** A label that is new, or has jumped, counts as at rest. */
    private isAtRest(x: number, y: number): boolean {
        const { rest } = this;
        const move = Math.abs(x - rest.x) + Math.abs(y - rest.y);
        if (move <= LEAST_MOVE) {
            rest.frames++;
        } else {
            rest.x = x;
            rest.y = y;
            rest.frames = move < FAST ? 0 : FRAMES_TO_REST;
        }
        return rest.frames >= FRAMES_TO_REST;
    }
}

/** The step from a position to the nearest whole device pixel. Rounding errors do not decide a tie. */
function ToGrid(position: number, ratio: number): number {
    return Math.round(position * ratio + 0.01) / ratio - position;
}
