import type { Observable } from "@babylonjs/core/Misc/observable.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import { PoserOf, type Billboard } from "../../facing/runtime/billboard.js";
import type { FacingSettings } from "../../settings/facingTypes.js";
import { BillboardBehavior } from "../billboard/billboardBehavior.js";
import { Readout } from "./readout.js";
import { LabelSchema } from "./settings.js";
import type { LabelOptions, LabelValues, LayoutSettings, ScreenRect } from "./types.js";

/** @internal */
export const LabelCode = LazyCode(
    "Label: layout, ranges and overlays are off",
    async () => (await import("./features.js")).ChooseLabelFeatures
);

export interface LabelBase extends LayoutSettings {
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
    /** It is no setting of a label, whose mesh always turns as a whole. */
    readonly thinInstances: "whole";
    set(options: LabelOptions): this;
}

/** `LabelBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class LabelBase extends BillboardBehavior {
    /** @internal */
    static override readonly _schema = LabelSchema;
    /** @internal */
    readonly _readout = new Readout();

    /** @throws if an option is unknown or invalid */
    constructor(options: LabelOptions = {}) {
        super(options);
    }

    /** Whether the label has a place in the main view, as last drawn. The label may still be fading in, or out. */
    get isShown(): boolean {
        return this._readout.isShown;
    }

    /** How much of the label shows in the main view, 0 to 1, with its distance range. Use this value to fade what the kit does not draw. */
    get opacity(): number {
        const node = this.attachedNode;
        if (!node || PoserOf(node)?.isWithheld) return 0;
        return this._readout.label?.mainOpacity ?? 1;
    }

    /** The label's rectangle in the main view, as last drawn, whether shown or not. It is empty until the label is measured. */
    get screenRect(): ScreenRect {
        return this._readout.screenRect;
    }

    /** With `keepOnScreen`, the side to turn toward, in radians counter-clockwise from screen right. `null` while the anchor is in view. */
    get edgeAngle(): number | null {
        return this._readout.edgeAngle;
    }

    /** How many other labels this label keeps hidden in the main view, for a "+5". */
    get hiddenCount(): number {
        return this._readout.hiddenCount;
    }

    /** Fires with the new value when `isShown` changes, before the main view is drawn. */
    get onShownChangedObservable(): Observable<boolean> {
        return this._readout.onShownChangedObservable;
    }

    /** @internal */
    override _chooseFeatures(billboard: Billboard<LabelValues>): void {
        this._chooseWith(LabelCode, billboard, billboard.poser.values.enabled);
    }
}

DefineSettings(LabelBase);
