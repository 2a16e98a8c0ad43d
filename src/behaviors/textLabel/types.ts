import type { IPointerEvent } from "@babylonjs/core/Events/deviceInputEvents.js";
import type { FacingSettings } from "../../settings/facingTypes.js";
import type { ColorValue } from "../../settings/valueTypes.js";
import type { LayoutSettings } from "../label/types.js";
import type { Point } from "../../settings/valueTypes.js";

/** How a label's text looks. Lengths are CSS pixels. */
export interface TextStyle {
    /** As in CSS. A web font that loads later is taken up. Default `"14px sans-serif"`. */
    font: string;
    /** The CSS colour of the text, its dot and its leader. Default `"#fff"`. */
    color: string;
    /** The CSS colour of the outline round the text, its dot and its leader. Default `"#000"`. */
    haloColor: string;
    /** The width of that outline, from 0. Default `2`. */
    haloWidth: number;
    /** The CSS colour of a box behind the text. Default `null`. */
    background: string | null;
    /** The room between the text and the edge of that box, from 0. Default `4`. */
    inset: number;
    /** The radius of its corners, from 0. Default `4`. */
    cornerRadius: number;
    /** Longer lines wrap where the language allows, and never inside a grapheme. Default `Infinity`. */
    maxWidth: number;
    /** How several lines line up. Default `"center"`. */
    align: "left" | "center" | "right";
    /** An image's URL, or `"dot"`. It stands on the anchor, and the text keeps clear of it. Default `null`. */
    icon: string | null;
    /** The side of the square that the icon fits in, above 0. Default `16`. */
    iconSize: number;
    /** The CSS colour of the dot, or `null` for the text's. Default `null`. */
    iconColor: string | null;
    /** The icon stays where only the text has no room. Default `false`. */
    keepIcon: boolean;
    /** Draws a line from the anchor to the rectangle. Default `false`. */
    leader: boolean;
    /** How full a health or progress bar under the text is, 0 to 1, or `null` for no bar. Default `null`. */
    bar: number | null;
    /** The CSS colour of the bar's full part. The rest has `haloColor`. Default `"#4c4"`. */
    barColor: string;
    /** Multiplies the label's opacity, 0 to 1, and paints nothing again. At 0 the label gives up its place. Default `1`. */
    alpha: number;
    /** Multiplies the label's size, from 0, and paints nothing again. Default `1`. */
    scale: number;
}

type PlaceNames = "enabled" | "worldOffset" | "screenOffset" | "depthOffset" | "minDistance" | "maxDistance" | "fadeDistance";

/** What a text label and a set of them have in common. */
export interface TextSettings extends TextStyle, LayoutSettings, Pick<FacingSettings, PlaceNames> {}

export type ColorName = "color" | "haloColor" | "background" | "iconColor" | "barColor";

/** A text's colours as they may be given. */
export interface TextColors<Color = ColorValue> {
    /** The colour of the text, its dot and its leader. Default `"#fff"`. */
    color: Color;
    /** The colour of the outline round the text, its dot and its leader. Default `"#000"`. */
    haloColor: Color;
    /** The colour of a box behind the text. Default `null`. */
    background: Color | null;
    /** The colour of the dot, or `null` for the text's. Default `null`. */
    iconColor: Color | null;
    /** The colour of the bar's full part. Default `"#4c4"`. */
    barColor: Color;
}

/** Every setting of a `TextLabelBehavior`. */
export interface TextLabelSettings extends TextSettings {
    /** Plain text, never markup. `\n` breaks a line. Default `""`. */
    text: string;
}

/** Settings to give a `TextLabelBehavior`; those left out keep their value. */
export type TextLabelOptions = Partial<Omit<TextLabelSettings, ColorName> & TextColors>;

/**
 * One label of a set. Any setting that it leaves out is the set's.
 * @typeParam Color `ColorValue`, for a variable that holds an item with a `Color3` or a `Color4`
 */
export interface LabelItem<Data = unknown, Color extends ColorValue = string>
    extends Partial<Omit<TextSettings, "normal" | ColorName>>, Partial<TextColors<Color>> {
    text: string;
    /** Names the item within its set. A new object with the `id` of an old one takes over its place, its fade and the pointer. */
    id?: string | number;
    /** In the node's space. */
    position: Point;
    normal?: Point | null;
    /** Anything of yours. It is saved with the scene as far as JSON can. */
    data?: Data;
}

/** What a pointer has done to a label. */
export interface LabelPointerInfo<Item> {
    type: "enter" | "leave" | "click";
    /** The item of a set, or the `TextLabelBehavior` itself. */
    item: Item;
    /** The pointer's last event. A label may also move under a pointer that is still. */
    event: IPointerEvent;
}
