import { Observable } from "@babylonjs/core/Misc/observable.js";
import { ChooseDrawingFeatures } from "../drawing/features.js";
import { OpacityOf } from "../drawing/opacity.js";
import { Label, LabelOf, type LabelOwner } from "../labels/label.js";
import type { Sighting } from "../labels/sighting.js";
import type { Billboard } from "../runtime/billboard.js";
import { LabelSchema } from "../settings/labelTable.js";
import type { LabelOptions, LayoutSettings, ScreenRect } from "../settings/types.js";
import { BillboardBehavior } from "./billboardBehavior.js";
import { DefineSettings } from "./kitBehavior.js";

export interface LabelBehavior extends LayoutSettings {
    set(options: LabelOptions): this;
}

/**
 * A billboard that also decides whether and where it shows, so that labels neither pile up nor show through walls. It
 * draws no text: the label is whatever meshes the node has. Every option is also a live property.
 *
 * @example
 * tag.addBehavior(new LabelBehavior());
 * shop.addBehavior(new LabelBehavior({ priority: 2, placements: ["top", "right", "left"] }));
 * goal.addBehavior(new LabelBehavior({ priority: Infinity, keepOnScreen: true }));
 */
export class LabelBehavior extends BillboardBehavior implements LabelOwner {
    /** @internal */
    protected static override readonly _schema = LabelSchema;
    private shown = false;
    private shownChanged: Observable<boolean> | null = null;

    /** @throws if an option is unknown or invalid */
    constructor(options: LabelOptions = {}) {
        super(options);
    }

    /** Whether it has a place in the main view, as last drawn. It may still be fading in, or out. */
    get isShown(): boolean {
        return this.shown;
    }

    /** How much of it shows in the main view, 0 to 1, with its distance range. Fade what the kit cannot see by this. */
    get opacity(): number {
        const node = this.attachedNode;
        const label = node && LabelOf(node);
        const view = label?.main && label.labels.mainView;
        if (!node || !label) return node ? 1 : 0;
        return view && label.main?.opacity ? label.poser.runtime.viewers.using(view.viewer, () => OpacityOf(node)) : 0;
    }

    /** Its rectangle in the main view, as last drawn, whether shown or not. It has no size while there is none to measure. */
    get screenRect(): ScreenRect {
        const { x = 0, y = 0, width = 0, height = 0 } = this.sighting ?? {};
        return { x, y, width, height };
    }

    /** With `keepOnScreen`, the side to turn toward, in radians counter-clockwise from screen right. `null` while the anchor is in view. */
    get edgeAngle(): number | null {
        const angle = this.sighting?.edgeAngle ?? NaN;
        return Number.isNaN(angle) ? null : angle;
    }

    /** Fires with the new value when `isShown` changes, before the main view is drawn. */
    get onShownChangedObservable(): Observable<boolean> {
        return (this.shownChanged ??= new Observable());
    }

    private get sighting(): Sighting | undefined {
        return this.attachedNode ? LabelOf(this.attachedNode)?.main : undefined;
    }

    /** @internal */
    _setShown(isShown: boolean): void {
        if (this.shown === isShown) return;
        this.shown = isShown;
        this.shownChanged?.notifyObservers(isShown);
    }

    /** @internal */
    override _chooseFeatures(billboard: Billboard): void {
        billboard.setFeature(Label, billboard.poser.values.enabled);
        ChooseDrawingFeatures(billboard);
    }
}

DefineSettings(LabelBehavior.prototype, LabelSchema);
