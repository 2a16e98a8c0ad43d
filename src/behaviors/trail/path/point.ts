import { Vec } from "../../../facing/vec.js";

/** A place on a trail, in the trail's space. */
export class PathPoint {
    readonly position = new Vec();
    /** The unit direction of the width, or zero if the trail faces the viewer. */
    readonly across = new Vec();
    /** By the scene's clock. */
    time = NaN;

    copy(from: PathPoint): void {
        this.position.copy(from.position);
        this.across.copy(from.across);
        this.time = from.time;
    }
}
