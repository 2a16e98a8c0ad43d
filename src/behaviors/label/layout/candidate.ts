import { Vec } from "../../../facing/vec.js";

/** A mesh that the layout has moved measures this many pixels more or less. */
const ROUNDING = 1e-3;

/** A label as one view sees it in this frame. Lengths are CSS pixels, right and down from the view's top left. */
export class Candidate {
    /** The anchor, and its view depth. */
    x = 0.5;
    y = 0.5;
    depth = 0.5;
    /** The rectangle at `center`, with its corner measured from the anchor. */
    left = 0.5;
    top = 0.5;
    width = 0.5;
    height = 0.5;
    /** Whether the size is only the least that it can be. The label is then measured if that much has room. */
    isGuessed = false;
    priority = 0.5;
    /** Orders labels of equal priority, the nearer first. The number is never below 0. */
    farness = 0.5;
    /** The side on which a waypoint waits, or NaN. */
    edgeAngle = NaN;
    /** How much its distance range and its `alpha` leave of it. */
    rangeOpacity = 0.5;
    /** Whether it has passed the end of its range, and so only fades out. */
    isLeaving = false;
    /** What multiplies the size of its icon. The rectangle has this scale already. */
    scale = 1;
    /** Whether its width changes in steps, with its text. */
    isText = false;

    // Only a label that may be occluded needs the rest.

    /** The cosine between its normal and the way to the camera, so below 0 if it faces away. It is 0 without a normal. */
    facing = 0.5;
    /** From the camera to the anchor. */
    readonly sightLine = new Vec();
    /** The view depth of the anchor once `depthOffset` has moved it. */
    testedDepth = 0.5;

    /** Becomes a copy of another. @returns whether that changed anything */
    take(other: Candidate): boolean {
        const isSame =
            this.x === other.x &&
            this.y === other.y &&
            this.depth === other.depth &&
            Math.abs(this.left - other.left) < ROUNDING &&
            Math.abs(this.top - other.top) < ROUNDING &&
            Math.abs(this.width - other.width) < ROUNDING &&
            Math.abs(this.height - other.height) < ROUNDING &&
            this.facing === other.facing &&
            this.isLeaving === other.isLeaving;
        this.x = other.x;
        this.y = other.y;
        this.depth = other.depth;
        this.left = other.left;
        this.top = other.top;
        this.width = other.width;
        this.height = other.height;
        this.priority = other.priority;
        this.farness = other.farness;
        this.edgeAngle = other.edgeAngle;
        this.rangeOpacity = other.rangeOpacity;
        this.isLeaving = other.isLeaving;
        this.facing = other.facing;
        this.sightLine.copy(other.sightLine);
        this.testedDepth = other.testedDepth;
        return !isSame;
    }
}
