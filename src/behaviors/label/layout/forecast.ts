import { Grid, NONE, Search } from "./grid.js";
import { FAR_OUTSIDE, OUTSIDE, type Bounds, type Spot } from "./spot.js";
import type { LabelTable } from "./table.js";

/** A rough layout of the labels where their drift will have taken them, in the same order. It tells which places would soon be lost. */
export class Forecast {
    readonly taken: Grid;
    private readonly search = new Search().set(0);

    constructor(table: LabelTable, bounds: Bounds) {
        this.taken = new Grid(table, bounds);
    }

    /** Gives a label its future place if that is free, whether or not it has a place now. The spot is left there. */
    claim(spot: Spot): void {
        spot.move(spot.driftX, spot.driftY);
        if (spot.grade(0) !== FAR_OUTSIDE && this.taken.findObstacle(spot, this.search) === NONE) this.taken.add(spot);
    }

    /** The label that will be in the way, or `NONE`. */
    findObstacle(spot: Spot): number {
        spot.move(spot.driftX, spot.driftY);
        const obstacle = this.taken.findObstacle(spot, this.search);
        spot.move(-spot.driftX, -spot.driftY);
        return obstacle;
    }

    willLeaveView(spot: Spot): boolean {
        const isInView = spot.grade(0) > OUTSIDE;
        spot.move(spot.driftX, spot.driftY);
        const willBeInView = spot.grade(0) > OUTSIDE;
        spot.move(-spot.driftX, -spot.driftY);
        return isInView && !willBeInView;
    }
}
