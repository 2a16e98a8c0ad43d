import { DefineSettings } from "../../core/kitBehavior.js";
import { TextLabelSchema } from "./settings.js";
import { TextBehavior } from "./textBehavior.js";
import type { TextLabelOptions, TextLabelSettings } from "./types.js";

export interface TextLabelBehavior extends TextLabelSettings {}

/**
 * Writes sharp text at a node, laid out with the scene's other labels. It goes on any node, beside its other behaviours.
 * Every option is also a live property.
 *
 * @example
 * ship.addBehavior(new TextLabelBehavior({ text: "Nautilus", placements: ["top"], gap: 12, leader: true }));
 */
export class TextLabelBehavior extends TextBehavior<TextLabelSettings, TextLabelBehavior> {
    /** @internal */
    static readonly _schema = TextLabelSchema;

    /** @throws if an option is unknown or invalid */
    constructor(options: TextLabelOptions = {}) {
        super(TextLabelSchema, options);
    }

    /** @internal */
    get _content(): string {
        return this._store.values.text;
    }
}

DefineSettings(TextLabelBehavior);
