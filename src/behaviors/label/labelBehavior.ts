import type { Observable } from "@babylonjs/core/Misc/observable.js";
import { FeatureLoader } from "../../core/featureLoader.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import { BillboardBehavior } from "../billboard/billboardBehavior.js";
import { PoserOf, type Billboard } from "../../facing/runtime/billboard.js";
import { Readout } from "./readout.js";
import { LabelSchema } from "./settings.js";
import type { LabelOptions, LabelValues, LayoutSettings, ScreenRect } from "./types.js";

/** @internal */
export const LabelFeatures = new FeatureLoader<LabelValues>({
    loss: "Label: layout, ranges and overlays are off",
    load: async () => (await import("./features.js")).ChooseLabelFeatures,
    withholds: ({ poser }) => poser.values.enabled,
});

export interface LabelBehavior extends LayoutSettings {
    /** It is no setting of a label, whose mesh always turns as a whole. */
    readonly thinInstances: "whole";
    set(options: LabelOptions): this;
}

/**
 * A billboard that also decides whether and where it shows, so that labels neither pile up nor show through walls. It
 * draws no text, as `TextLabelBehavior` does: the label is whatever meshes the node has. Every option is also a live property.
 *
 * @example
 * tag.addBehavior(new LabelBehavior());
 * shop.addBehavior(new LabelBehavior({ priority: 2, placements: ["top", "right", "left"] }));
 * goal.addBehavior(new LabelBehavior({ priority: Infinity, keepOnScreen: true }));
 */
export class LabelBehavior extends BillboardBehavior {
    /** @internal */
    static override readonly _schema = LabelSchema;
    /** @internal */
    readonly _readout = new Readout();

    /** @throws if an option is unknown or invalid */
    constructor(options: LabelOptions = {}) {
        super(options);
    }

    /** Whether it has a place in the main view, as last drawn. It may still be fading in, or out. */
    get isShown(): boolean {
        return this._readout.isShown;
    }

    /** How much of it shows in the main view, 0 to 1, with its distance range. Fade what the kit cannot see by this. */
    get opacity(): number {
        const node = this.attachedNode;
        if (!node || PoserOf(node)?.isWithheld) return 0;
        return this._readout.label?.mainOpacity ?? 1;
    }

    /** Its rectangle in the main view, as last drawn, whether shown or not. It has no size while there is none to measure. */
    get screenRect(): ScreenRect {
        return this._readout.screenRect;
    }

    /** With `keepOnScreen`, the side to turn toward, in radians counter-clockwise from screen right. `null` while the anchor is in view. */
    get edgeAngle(): number | null {
        return this._readout.edgeAngle;
    }

    /** How many labels it keeps hidden in the main view, for a "+5". */
    get hiddenCount(): number {
        return this._readout.hiddenCount;
    }

    /** Fires with the new value when `isShown` changes, before the main view is drawn. */
    get onShownChangedObservable(): Observable<boolean> {
        return this._readout.onShownChangedObservable;
    }

    /** @internal */
    override _chooseFeatures(billboard: Billboard<LabelValues>): void {
        LabelFeatures.choose(billboard);
    }
}

DefineSettings(LabelBehavior);
