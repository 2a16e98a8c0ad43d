import type { Candidate } from "./candidate.js";
import { NONE, Search, type Grid } from "./grid.js";
import type { Rules } from "./rules.js";
import { FAR_OUTSIDE, ICON_ONLY, OUTSIDE, Spot, type Bounds } from "./spot.js";
import { LabelTable } from "./table.js";

/** A label nearly has room if it lacks at most this many pixels. */
const NEARLY = 8;

/** Asks whether a label that was left out of a layout would have won a place in it. The layout stays as it is. */
export class Trial {
    /** After a trial that failed, the label that would count this one as hidden, or `NONE`. */
    obstacle = NONE;
    private readonly table = new LabelTable();
    private readonly spot: Spot;
    private readonly search = new Search();

    constructor(
        private readonly taken: Grid,
        bounds: Bounds
    ) {
        this.spot = new Spot(bounds);
        this.table.begin(1);
    }

    /** @param isLenient a label that nearly has room then passes, as one that moves may soon have it */
    hasRoom(rules: Rules, candidate: Candidate, isLenient: boolean): boolean {
        const { choices } = rules;
        this.table.write(0, rules, candidate);
        this.search.set(isLenient ? -NEARLY : 0).from(candidate.priority, candidate.rangeOpacity < 1 || candidate.facing < 0);
        this.obstacle = NONE;
        for (let index = 0; index < choices.length; index++) if (this.isFree(rules, choices[index], candidate)) return true;
        if (rules.keepsIcon && this.isFree(rules, ICON_ONLY, candidate)) return true;
        if (this.spot.grade(0) <= OUTSIDE) this.obstacle = NONE;
        return false;
    }

    private isFree(rules: Rules, place: number, { priority }: Candidate): boolean {
        const { spot } = this;
        spot.put(this.table.boxes, 0, rules, place);
        spot.slot = NONE;
        if (spot.grade(0) === FAR_OUTSIDE) return false;
        const obstacle = priority === Infinity ? NONE : this.taken.findObstacle(spot, this.search);
        if (this.obstacle === NONE) this.obstacle = obstacle;
        return obstacle === NONE && !spot.findKeptClear(0);
    }
}
