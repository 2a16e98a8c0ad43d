import { Publish } from "../../core/kitBehavior.js";
import { Trail } from "./runtime/trail.js";
import { TrailBase, TrailCode } from "./trailBase.js";

/**
 * Draws a ribbon along the path that a node has taken, as long in seconds at any frame rate. It goes on any node, which it
 * neither edits nor turns, beside its other behaviours. Every option is also a live property.
 *
 * @example
 * rocket.addBehavior(new TrailBehavior({ lifetime: 0.8, width: 0.3 }));
 */
export class TrailBehavior extends TrailBase {
    static {
        TrailCode.provide(Trail);
        Publish(this);
    }
}
