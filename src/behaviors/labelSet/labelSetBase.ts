import { DefineSettings } from "../../core/kitBehavior.js";
import { SceneRuntime } from "../../facing/runtime/sceneRuntime.js";
import { Describe } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";
import type { ColorValue } from "../../settings/valueTypes.js";
import type { ScreenRect } from "../label/types.js";
import { CheckItem } from "../textLabel/items.js";
import { TextBehavior } from "../textLabel/textBehavior.js";
import type { ColorName, LabelItem, TextSettings } from "../textLabel/types.js";
import { LabelSetSchema } from "./settings.js";
import type { LabelSetOptions, LabelSetSettings, ShownItem } from "./types.js";

export interface LabelSetBase<Data = unknown> extends Omit<TextSettings, ColorName> {
    /** Assign a new array to replace them; an item that stays keeps its place. Call `updateItem` after editing one. */
    get items(): readonly LabelItem<Data>[];
    set items(items: readonly LabelItem<Data, ColorValue>[]);
}

/** `LabelSetBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class LabelSetBase<Data = unknown> extends TextBehavior<LabelSetSettings<Data>, LabelItem<Data>, LabelSetOptions<Data>> {
    /** @internal */
    static readonly _schema = LabelSetSchema;

    /** @throws if an option or an item is invalid */
    constructor(options: LabelSetOptions<Data> = {}) {
        super(LabelSetSchema as Schema<LabelSetSettings<Data>>, options);
    }

    /** The items that have a place in the main view as last drawn, highest priority first. */
    get shownItems(): ShownItem<Data>[] {
        return (this._liveTexts?.shown ?? []).map(({ item, placedLabel, view }) => ({
            item: item as LabelItem<Data>,
            screenRect: view.screen.onCanvas(placedLabel),
            opacity: placedLabel.opacity * placedLabel.rangeOpacity,
            hiddenCount: placedLabel.hiddenCount,
        }));
    }

    /** The highest opacity of the shown items. */
    override get opacity(): number {
        return this.shownItems.reduce((most, { opacity }) => Math.max(most, opacity), 0);
    }

    /** The box round its shown items. */
    override get screenRect(): ScreenRect {
        const rects = this.shownItems.map(({ screenRect }) => screenRect);
        return rects.length > 0 ? rects.reduce(Union) : super.screenRect;
    }

    /** The number of labels that the shown items keep hidden. */
    override get hiddenCount(): number {
        return this.shownItems.reduce((sum, { hiddenCount }) => sum + hiddenCount, 0);
    }

    /** @internal */
    get _content(): readonly LabelItem[] {
        return this._kitStore.values.items;
    }

    /**
     * Takes up an edit to one item.
     * @throws if there is no such item, or it is invalid. During a frame that is a warning.
     */
    updateItem(index: number): void {
        const { items } = this._kitStore.values;
        try {
            if (!Number.isInteger(index) || index < 0 || index >= items.length)
                throw new Error(`there is no item ${Describe(index)}; the set has ${items.length}.`);
            CheckItem(items[index], index);
        } catch (cause) {
            const problem = (cause as Error).message;
            const scene = this.attachedNode?.getScene();
            if (!scene || !SceneRuntime.Of(scene)?.clock.running) throw new Error(this._kitStore.message(problem), { cause });
            return this._kitStore.warnOnce("updateItem", `${problem} The last good value is kept.`);
        }
        this._liveTexts?.updateItem(index);
    }
}

DefineSettings(LabelSetBase);

function Union(a: ScreenRect, b: ScreenRect): ScreenRect {
    const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
    return { x, y, width: Math.max(a.x + a.width, b.x + b.width) - x, height: Math.max(a.y + a.height, b.y + b.height) - y };
}
