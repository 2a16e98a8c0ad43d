import { Publish } from "../../core/kitBehavior.js";
import { Texts } from "./runtime/texts.js";
import { TextCode } from "./textBehavior.js";
import { TextLabelBase } from "./textLabelBase.js";

/**
 * Writes sharp text at a node, laid out with the scene's other labels. It goes on any node, beside its other behaviours.
 * Every option is also a live property.
 *
 * @example
 * ship.addBehavior(new TextLabelBehavior({ text: "Nautilus", placements: ["top"], gap: 12, leader: true }));
 */
export class TextLabelBehavior extends TextLabelBase {
    static {
        TextCode.provide(Texts);
        Publish(this);
    }
}
