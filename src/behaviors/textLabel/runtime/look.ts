import { Rules } from "../../label/layout/rules.js";
import { SizeKeyOf } from "../text/block.js";
import type { Icon } from "../text/icons.js";
import { StyleKeyOf } from "../text/painter.js";
import type { TextSettings } from "../types.js";

/** The settings that any number of labels share, with what is worked out from them. */
export class SharedStyle {
    readonly rules: Rules;
    readonly sizeKey: string;
    readonly styleKey: string;
    /** How many pixels from the anchor the rectangle may start. */
    readonly reach: number;
    /** `worldOffset`. */
    readonly liftX: number;
    readonly liftY: number;
    readonly liftZ: number;

    /** @param icon the image that `values.icon` names, if it names one */
    constructor(
        readonly values: Readonly<TextSettings>,
        readonly icon: Icon | null
    ) {
        const { screenOffset, worldOffset } = values;
        this.rules = new Rules(values, values.icon === null ? 0 : values.iconSize);
        this.sizeKey = SizeKeyOf(values);
        this.styleKey = StyleKeyOf(values);
        this.reach = values.gap + this.rules.iconSize + Math.max(Math.abs(screenOffset.x), Math.abs(screenOffset.y));
        this.liftX = worldOffset.x;
        this.liftY = worldOffset.y;
        this.liftZ = worldOffset.z;
    }
}
