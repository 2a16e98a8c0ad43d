import { Publish } from "../../core/kitBehavior.js";
import { ChooseLabelFeatures } from "./features.js";
import { LabelBase, LabelCode } from "./labelBase.js";

/**
 * A billboard that also decides whether and where it shows, so that labels neither pile up nor show through walls. It
 * draws no text, as `TextLabelBehavior` does: the label is whatever meshes the node has. Every option is also a live property.
 *
 * @example
 * tag.addBehavior(new LabelBehavior());
 * shop.addBehavior(new LabelBehavior({ priority: 2, placements: ["top", "right", "left"] }));
 * goal.addBehavior(new LabelBehavior({ priority: Infinity, keepOnScreen: true }));
 */
export class LabelBehavior extends LabelBase {
    static {
        LabelCode.provide(ChooseLabelFeatures);
        Publish(this);
    }
}
