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
        this.rules = new Rules(values, values.icon === null ? 0 : values.iconSize, values.icon !== null && values.keepIcon);
        this.sizeKey = SizeKeyOf(values);
        this.styleKey = StyleKeyOf(values);
        this.reach = values.gap + this.rules.iconSize + Math.max(Math.abs(screenOffset.x), Math.abs(screenOffset.y));
        this.liftX = worldOffset.x;
        this.liftY = worldOffset.y;
        this.liftZ = worldOffset.z;
    }
}

/** The style of a set, or of a single label. */
export interface BaseStyle {
    style: SharedStyle;
}

/** The style of all the items that have the same settings of their own. It follows the set's when it is next read. */
export class ItemStyle {
    /** Whether its items may be seen where others at their positions are not. */
    readonly isUnruly: boolean;
    private madeFrom: SharedStyle | null = null;
    private made: SharedStyle | null = null;

    /** @param icon the image that `own.icon` names, if it names one */
    constructor(
        private readonly base: BaseStyle,
        private readonly own: Partial<TextSettings> | null,
        private readonly icon: Icon | null = null
    ) {
        this.isUnruly = Boolean(own && (own.keepOnScreen || own.worldOffset || own.occludedOpacity));
    }

    get style(): SharedStyle {
        const { own } = this;
        const { style } = this.base;
        if (!own) return style;
        if (this.madeFrom !== style) {
            const values = { ...style.values, ...own, enabled: style.values.enabled && own.enabled !== false };
            this.made = new SharedStyle(values, own.icon === undefined ? style.icon : this.icon);
            this.madeFrom = style;
        }
        return this.made as SharedStyle;
    }
}
