import { DefineSettings } from "../../core/kitBehavior.js";
import { TextLabelSchema } from "./settings.js";
import { TextBehavior } from "./textBehavior.js";
import type { ColorName, TextLabelOptions, TextLabelSettings } from "./types.js";

export interface TextLabelBase extends Omit<TextLabelSettings, ColorName> {}

/** `TextLabelBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class TextLabelBase extends TextBehavior<TextLabelSettings, TextLabelBase, TextLabelOptions> {
    /** @internal */
    static readonly _schema = TextLabelSchema;

    /** @throws if an option is unknown or invalid */
    constructor(options: TextLabelOptions = {}) {
        super(TextLabelSchema, options);
    }

    /** @internal */
    get _content(): string {
        return this._kitStore.values.text;
    }
}

DefineSettings(TextLabelBase);
