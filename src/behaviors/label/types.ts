import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { FacingSettings } from "../../settings/facingTypes.js";

/** Where a label's rectangle stands: `"center"` where the billboard puts it, `"top"` with its bottom edge on the anchor, and so on. */
export type LabelPlacement =
    "center" | "top" | "bottom" | "left" | "right" | "topLeft" | "topRight" | "bottomLeft" | "bottomRight";

/** What a label has that a billboard lacks. */
export interface LayoutSettings {
    /**
     * Where two would overlap, the higher shows; on a tie the one already shown, then the nearer. `Infinity` is never
     * hidden by another. Default `0`.
     */
    priority: number;
    /** Where the rectangle may stand, in order of preference. Assign a new array to change it. Default `["center"]`. */
    placements: readonly LabelPlacement[];
    /** CSS pixels between the anchor and the rectangle, at every place but `center`, from 0. Default `0`. */
    gap: number;
    /** CSS pixels kept clear between rectangles, from 0. Default `2`. */
    padding: number;
    /** Only labels of one group compete, and `null` competes with none. Default `""`. */
    group: string | null;
    /** Seconds to fade in or out, from 0. Default `0.25`. */
    fadeTime: number;
    /** The opacity while the scene hides the anchor. `1` (default) makes no test, and at `0` the label gives up its place. */
    occludedOpacity: number;
    /** A direction in the node's authored space. While it points away from the camera, the label is occluded. Default `null`. */
    normal: Vector3 | null;
    /** A label at rest stands on whole device pixels. Default `true`. */
    snapToPixels: boolean;
    /** Drawn after the camera's post-processes, so that nothing blurs or tone-maps it. Default `false` for meshes, `true` for text. */
    afterPostProcesses: boolean;
    /** With the anchor out of view or behind the camera, wait at the edge, on the side to turn toward. Default `false`. */
    keepOnScreen: boolean;
    /** CSS pixels between the rectangle and that edge, from 0. Default `8`. */
    edgeMargin: number;
}

/** Every setting of a `LabelBehavior`. Those that are listed here have other defaults than a billboard's. */
export interface LabelSettings extends Omit<FacingSettings, "thinInstances">, LayoutSettings {
    /** `"viewPlane"` (default) faces against the view direction, and `"position"` faces where the viewer is. */
    facing: FacingSettings["facing"];
    /** After facing, turn about `front` so that `up` follows the camera's up. Not in axial mode. Default `true`. */
    rollWithCamera: boolean;
    /**
     * `"pixels"` (default) makes one unit of the node's scaled size cover `pixelsPerUnit` pixels, `"distance"` keeps the size on
     * screen that the node has at `referenceDistance`, and `"world"` leaves the size alone.
     */
    sizing: FacingSettings["sizing"];
    /** Draws the node and its descendants over everything else, far to near. Default `true`. */
    overlay: boolean;
}

/** Settings to give a `LabelBehavior`; those left out keep their value. */
export type LabelOptions = Partial<LabelSettings>;

/** CSS pixels from the canvas's top left. */
export interface ScreenRect {
    x: number;
    y: number;
    width: number;
    height: number;
}

/** What the code that poses and lays out a label reads. */
export type LabelValues = FacingSettings & LabelSettings;
