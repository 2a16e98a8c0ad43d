import type { ColorValue } from "../../settings/valueTypes.js";
import type { ScreenRect } from "../label/types.js";
import type { ColorName, LabelItem, TextColors, TextSettings } from "../textLabel/types.js";

/** Every setting of a `LabelSetBehavior`. All but `items` are the defaults of its items. */
export interface LabelSetSettings<Data = unknown> extends TextSettings {
    /** Assign a new array to replace them; an item that stays keeps its place. Call `updateItem` after editing one. */
    items: readonly LabelItem<Data>[];
}

/** Settings to give a `LabelSetBehavior`; those left out keep their value. */
export type LabelSetOptions<Data = unknown> = Partial<
    Omit<TextSettings, ColorName> & TextColors & { items: readonly LabelItem<Data, ColorValue>[] }
>;

/** An item that has a place in the main view. */
export interface ShownItem<Data = unknown> {
    item: LabelItem<Data>;
    screenRect: ScreenRect;
    /** 0 to 1, with its distance range. */
    opacity: number;
    /** How many other labels this label keeps hidden. */
    hiddenCount: number;
}
