import { Publish } from "../../core/kitBehavior.js";
import { Texts } from "../textLabel/runtime/texts.js";
import { TextCode } from "../textLabel/textBehavior.js";
import { LabelSetBase } from "./labelSetBase.js";

/**
 * Any number of text labels in one node's space, such as the names on a map. Items are no nodes, and only those that show
 * are painted. Every option is also a live property.
 *
 * @example
 * const items = cities.map(({ name, position, people }) => ({ text: name, position, priority: people }));
 * globe.addBehavior(new LabelSetBehavior({ items }));
 */
export class LabelSetBehavior<Data = unknown> extends LabelSetBase<Data> {
    static {
        TextCode.provide(Texts);
        Publish(this);
    }
}
