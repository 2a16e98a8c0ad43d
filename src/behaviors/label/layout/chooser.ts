import { BETTER_SINCE, BOX_SIZE, COMING_FACING, EDGE_ANGLE, IS_DIM, IS_NEVER_HIDDEN, SLIDE } from "./boxes.js";
import { Forecast } from "./forecast.js";
import { Grid, NONE, Search } from "./grid.js";
import type { Rules } from "./rules.js";
import { FAR_OUTSIDE, ICON_ONLY, Spot, TOP_EDGE, WHOLE, type Bounds } from "./spot.js";
import { ABSENT, CROWDED, OUT_OF_VIEW, type LabelTable } from "./table.js";

/** The extra pixels of room that a label needs to take a new place, so that a trembling camera changes nothing. */
export const HYSTERESIS = 3;
/** A moving label that has just gained or lost a place is left so for this many seconds, if nothing forces a change. */
const LEAST_SPELL = 1;
/**
 * The first labels to get a place are the leaders, which are rather right than steady. A label that has just gained a place keeps
 * a leader waiting only if its priority is lower by at most the first share of the leader's, and any other by at most the second.
 */
const LEADERS = 100;
const NEARLY_EQUAL_TO_LEADER = 0.4;
const NEARLY_EQUAL = 0.9;
/** The extra pixels that a moving label needs if it has not had a place lately. The forecast keeps it from a place that will not last. */
const MOVING_HYSTERESIS = 1;
/** The extra pixels that a hidden label needs in order to come back before that time is over. */
const EARLY_RETURN = 24;
/** The seconds for which a better place must stay free. */
const PATIENCE = 1.5;
/** A waypoint that makes way along its edge tries places this many pixels apart. */
const SLIDE_STEP = 2;
/** An edge counts as full once this many have found no room along it. Each search takes hundreds of steps. */
const MOST_FAILURES = 16;

/** Finds one label's place, among those that have chosen before it. */
export class Chooser {
    /** The labels that have chosen. */
    readonly taken: Grid;
    /** All that had a place in the last layout, where that is now. */
    readonly held: Grid;
    readonly forecast: Forecast;
    /** How many labels have got a place so far. */
    placedCount = 0;
    /** Whether time alone may change a choice. */
    isWaiting = false;
    readonly spot: Spot;
    private readonly search = new Search();
    private readonly failuresByEdge = new Int32Array(4);

    constructor(
        private readonly table: LabelTable,
        private readonly bounds: Bounds
    ) {
        this.taken = new Grid(table, bounds);
        this.held = new Grid(table, bounds);
        this.forecast = new Forecast(table, bounds);
        this.spot = new Spot(bounds);
    }

    /** Call it before the first choice of a layout. */
    begin(): void {
        this.isWaiting = false;
        this.placedCount = 0;
        this.failuresByEdge.fill(0);
    }

    /** @returns a place, `CROWDED` or `OUT_OF_VIEW` */
    choose(slot: number, rules: Rules): number {
        const { table, spot } = this;
        const { boxes } = table;
        const at = slot * BOX_SIZE;
        const before = table.earlierOutcomes[slot];
        const own = before >= 0 && rules.choices.includes(before) ? before : NONE;
        const slide = boxes[at + SLIDE];
        boxes[at + SLIDE] = 0;
        table.obstacles[slot] = NONE;
        let isNearView = false;
        if (own !== NONE) {
            spot.put(boxes, slot, rules, own);
            const grade = spot.grade(0);
            isNearView = grade !== FAR_OUTSIDE;
            if (isNearView && this.isFree(this.search.set(0))) return this.improve(slot, rules, own, grade);
        }
        boxes[at + BETTER_SINCE] = NaN;

        let best = NONE;
        let bestGrade = FAR_OUTSIDE;
        for (let index = 0; index < rules.choices.length && bestGrade < WHOLE; index++) {
            const place = rules.choices[index];
            if (place === own) continue;
            spot.put(boxes, slot, rules, place);
            const grade = spot.grade(0);
            if (grade <= bestGrade) continue;
            isNearView = true;
            if (!this.mayTake()) continue;
            best = place;
            bestGrade = grade;
        }
        if (best !== NONE) return best;
        if (!isNearView) return OUT_OF_VIEW;
        const outcome = boxes[at + IS_NEVER_HIDDEN] ? this.insist(slot, rules, own, slide) : CROWDED;
        return outcome === CROWDED && rules.keepsIcon && this.hasRoomForIcon(slot, rules) ? ICON_ONLY : outcome;
    }

    /** Whether a label at a place would cover a label that is placed already. */
    covers(slot: number, rules: Rules, place: number): boolean {
        this.spot.put(this.table.boxes, slot, rules, place);
        this.search.set(0).countsPadding = false;
        return this.taken.findObstacle(this.spot, this.search) !== NONE;
    }

    private hasRoomForIcon(slot: number, rules: Rules): boolean {
        this.spot.put(this.table.boxes, slot, rules, ICON_ONLY);
        return this.table.earlierOutcomes[slot] >= 0 ? this.isFree(this.search.set(0)) : this.mayTake();
    }

    /** A label leaves its own place at once for one that shows more of it, and in time for an earlier one of its list. */
    private improve(slot: number, rules: Rules, own: number, ownGrade: number): number {
        const { table, spot } = this;
        const { boxes } = table;
        const at = slot * BOX_SIZE;
        let preferred = NONE;
        let isEarlier = true;
        for (let index = 0; index < rules.choices.length; index++) {
            const place = rules.choices[index];
            if (place === own) isEarlier = false;
            if (place === own || (!isEarlier && ownGrade === WHOLE)) continue;
            spot.put(boxes, slot, rules, place);
            const grade = spot.grade(-HYSTERESIS);
            if (grade > ownGrade && this.mayTake()) return place;
            if (!isEarlier || grade < ownGrade || preferred !== NONE || !this.mayTake()) continue;
            if (this.held.findObstacle(spot, this.search.set(HYSTERESIS, true)) === NONE) preferred = place;
        }
        if (preferred === NONE) {
            boxes[at + BETTER_SINCE] = NaN;
            return own;
        }
        if (Number.isNaN(boxes[at + BETTER_SINCE])) boxes[at + BETTER_SINCE] = table.seconds;
        this.isWaiting = true;
        return table.seconds - boxes[at + BETTER_SINCE] >= PATIENCE ? preferred : own;
    }

    /** Whether the label may take the new place that it has been put at. One that moves takes none that it would soon lose. */
    private mayTake(): boolean {
        const { table, spot, search, forecast } = this;
        const before = table.earlierOutcomes[spot.slot];
        const extra = before === CROWDED || before >= 0 ? HYSTERESIS : 0;
        const at = spot.slot * BOX_SIZE;
        if (before === ABSENT || !spot.isMoving || table.boxes[at + IS_NEVER_HIDDEN]) return this.isFree(search.set(extra));

        const isLeader = this.placedCount < LEADERS;
        const lately = table.seconds - LEAST_SPELL;
        const isEarly = before === CROWDED && spot.changedAt >= lately;
        const needed = before === CROWDED && spot.changedAt === -Infinity ? MOVING_HYSTERESIS : extra;
        if (!this.isFree(search.set(isEarly ? EARLY_RETURN : needed, true))) return false;
        const turnsAway = table.boxes[at + COMING_FACING] < 0 && table.rules[spot.slot]?.occludedOpacity === 0;
        if (before === CROWDED && (turnsAway || (!isLeader && forecast.willLeaveView(spot)))) return false;
        if (forecast.findObstacle(spot) !== NONE) return false;

        const priority = table.priorities[spot.slot];
        const least = priority - (isLeader ? NEARLY_EQUAL_TO_LEADER : NEARLY_EQUAL) * Math.abs(priority);
        return this.note(this.held.findObstacle(spot, search.set(0, true, lately).from(least, table.boxes[at + IS_DIM] === 1)));
    }

    private isFree(search: Search): boolean {
        const { spot } = this;
        return this.note(this.taken.findObstacle(spot, search)) && !spot.findKeptClear(search.extra);
    }

    /** Remembers the first label that is in the way. @returns whether there is none */
    private note(obstacle: number): boolean {
        const { obstacles } = this.table;
        if (obstacle === NONE) return true;
        if (obstacles[this.spot.slot] === NONE) obstacles[this.spot.slot] = obstacle;
        return false;
    }

    /** Places a label that no other label hides. A waypoint makes way along its edge, and any other label lies over its rivals. */
    private insist(slot: number, rules: Rules, own: number, slide: number): number {
        const { table, spot } = this;
        const first = own === NONE ? rules.choices[0] : own;
        if (!Number.isNaN(table.boxes[slot * BOX_SIZE + EDGE_ANGLE]) && this.makeWay(slot, rules, first, slide)) return first;
        let best = CROWDED;
        let bestGrade = FAR_OUTSIDE;
        for (let index = -1; index < rules.choices.length; index++) {
            const place = index < 0 ? first : rules.choices[index];
            spot.put(table.boxes, slot, rules, place);
            const grade = spot.grade(place === own ? HYSTERESIS : 0);
            if (grade <= bestGrade || spot.findKeptClear(place === own ? 0 : HYSTERESIS)) continue;
            best = place;
            bestGrade = grade;
        }
        return best;
    }

    /**
     * Slides a waypoint to the nearest free place on its edge.
     * @param before how far it had slid. It keeps to that side unless the other is much nearer.
     */
    private makeWay(slot: number, rules: Rules, place: number, before: number): boolean {
        const { boxes } = this.table;
        const at = slot * BOX_SIZE + SLIDE;
        const isFreeAt = (slide: number) => {
            boxes[at] = slide;
            this.spot.put(boxes, slot, rules, place);
            return this.isFree(this.search.set(0));
        };
        const edge = this.spot.edgeIn(boxes);
        if (this.failuresByEdge[edge] >= MOST_FAILURES && before === 0) return false;
        const side = before < 0 ? -1 : 1;
        const otherShare = before === 0 ? 1 : 0.5;
        const length = edge < TOP_EDGE ? this.bounds.height : this.bounds.width;
        for (let distance = SLIDE_STEP; distance * otherShare < length; distance += SLIDE_STEP) {
            if (isFreeAt(side * distance) || isFreeAt(-side * distance * otherShare)) return true;
        }
        boxes[at] = 0;
        this.failuresByEdge[edge]++;
        return false;
    }
}
