import { KEEPS_CAMERA_SHADOW, VIEW_PLANE } from "./poseFields.js";
import { Vec } from "./vec.js";

/** The time between two frames. */
export interface Gap {
    /** The part of `playedSeconds` for which the app rested, which is known once the next frame has begun. */
    restedSeconds: number;
}

/** The time of one scene. It moves once a frame, however many cameras and passes there are. */
export class Clock {
    frame = 0;
    seconds = 0;
    /** The same at the pace of the scene's animations, for what is played rather than eased. */
    playedSeconds = 0;
    /** The part of `playedSeconds` that the last frame added, without any rest before that frame. */
    playedStep = 0;
    /** True during a frame. Between frames a pose may be asked for, but nothing is remembered of it. */
    running = false;
    /** Whether a turn of this frame has fallen short of its goal. */
    isEasing = false;
    /** The gap before the frame that is under way, or else after the last. */
    gap: Gap = { restedSeconds: 0 };

    /** For what starts now: the gap that it starts in, or null during a frame. */
    get currentGap(): Gap | null {
        return this.running ? null : this.gap;
    }
}

/** Whatever a billboard faces in one pass: a camera, a light, a mirrored camera or a probe. */
export class Viewer {
    /** Changes whenever any of the numbers below do, and is never shared by two viewers. */
    stamp = 0;
    /** Like `stamp`, but blind to changes of `camera`. */
    ownStamp = 0;
    readonly position = new Vec();
    /** Unit vectors: against the view direction, and up and right on screen. */
    readonly back = new Vec(0, 0, -1);
    readonly up = new Vec(0, 1, 0);
    readonly right = new Vec(1, 0, 0);
    /** Its lines of sight are parallel: an orthographic camera or a directional light. */
    parallel = false;
    /** Whether the viewer looks every way at once, and so has no view plane: a point light or a probe. */
    omnidirectional = false;
    castsShadows = false;
    rightHanded = false;
    /** The camera that decides size, place and range. Shadows and reflections show the size that their camera sees. */
    camera: Viewer = this;
    /** The world size of a pixel, at depth 1 if there is perspective. */
    pixelWidth = 0.001;
    pixelHeight = 0.001;
    /** The size of the picture, in pixels. */
    width = 0.5;
    height = 0.5;
    /** The least view depth that is drawn. With perspective it is above 0, and the least that sizes are taken at. */
    near = 0.001;
    /** True while this camera draws, as opposed to being asked about. */
    drawing = false;
    /** Whether it stands for no point of view, so that billboards show only the aim that no camera decides. */
    isBlind = false;
    /** Whether its camera has left the scene, so that what was remembered for it can go. */
    isGone = false;

    constructor(readonly clock: Clock) {}

    /** The viewer that a billboard with these steps faces in this viewer's pass. */
    facedBy(steps: number): Viewer {
        return steps & KEEPS_CAMERA_SHADOW && this.castsShadows ? this.camera : this;
    }

    /** Whether a billboard with these steps faces against this viewer's direction, rather than toward its position. */
    facesAlongView(steps: number): boolean {
        return this.parallel || ((steps & VIEW_PLANE) !== 0 && !this.omnidirectional);
    }
}
