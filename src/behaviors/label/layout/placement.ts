import { BOX_SIZE, CHANGED_AT, Fitted, IS_DIM, IS_GUESSED } from "./boxes.js";
import type { Candidate } from "./candidate.js";
import { Chooser } from "./chooser.js";
import { NONE } from "./grid.js";
import { Order } from "./order.js";
import type { Rules } from "./rules.js";
import { Bounds, ICON_ONLY, OUTSIDE } from "./spot.js";
import { ABSENT, CROWDED, LabelTable, OUT_OF_VIEW, WITHHELD } from "./table.js";

/** A shown label counts as fading below this opacity, and a hidden one below 1, so that the two do not keep changing places. */
const NEARLY_CLEAR = 0.9;

/** Decides which labels show and where: greedily, in order of priority. It knows no scene, and allocates only to grow. */
export class LabelPlacer {
    readonly bounds = new Bounds();
    readonly table = new LabelTable();
    readonly chooser = new Chooser(this.table, this.bounds);
    /** The slots of the labels that have a place, in the order in which they chose. */
    placed = new Int32Array(0);
    /** The labels under a pointer, which hold their places against all others. */
    pinned: readonly number[] = [];
    private readonly order = new Order();
    /** The sum of the sizes that have been entered, and then their mean. */
    private readonly size = { width: 0.5, height: 0.5 };

    /** @param measure measures a label whose size is a guess, or returns false if measuring must wait */
    constructor(private readonly measure: (slot: number) => boolean) {}

    get placedCount(): number {
        return this.chooser.placedCount;
    }

    /** Whether another layout of the same labels may differ from this one. */
    get isWaiting(): boolean {
        return this.chooser.isWaiting || this.chooser.taken.hasWithheldRoom;
    }

    /** Starts a layout of labels with slots below `count`. */
    begin(count: number): void {
        this.table.begin(count);
        this.order.clear(count);
        this.placed = Fitted(this.placed, count);
        this.size.width = 0;
        this.size.height = 0;
    }

    /** Lets a label that has been written in the table compete. */
    enter(slot: number, candidate: Candidate, isOccluded = false): void {
        const { table, order } = this;
        const isShown = table.earlierOutcomes[slot] >= 0;
        const isDim = isOccluded || candidate.rangeOpacity < (isShown ? NEARLY_CLEAR : 1);
        if (isDim) table.boxes[slot * BOX_SIZE + IS_DIM] = 1;
        if (isShown && this.pinned.includes(slot)) order.addFirst(slot);
        else order.add(slot, candidate, isDim, isShown);
        this.size.width += Math.min(candidate.width, this.bounds.width);
        this.size.height += Math.min(candidate.height, this.bounds.height);
    }

    run(): void {
        const { order, chooser, table, size } = this;
        order.sort();
        size.width /= order.count;
        size.height /= order.count;
        chooser.taken.clear(size, order.count);
        chooser.forecast.taken.clear(size, order.count);
        this.listHeldPlaces();
        chooser.begin();
        for (let position = 0; position < order.count; position++) {
            const slot = order.slotAt(position);
            const rules = table.rules[slot] as Rules;
            const outcome = this.decide(slot, rules);
            table.outcomes[slot] = outcome;
            if (outcome >= 0) chooser.spot.put(table.boxes, slot, rules, outcome);
            this.noteChange(slot, outcome);
            if (outcome >= 0) this.place(slot);
            else if (outcome === CROWDED) this.countAsHidden(slot);
            if (outcome >= CROWDED && chooser.spot.isMoving) chooser.forecast.claim(chooser.spot);
        }
    }

    private listHeldPlaces(): void {
        const { table } = this;
        const { held, spot } = this.chooser;
        held.clear(this.size, this.placedCount);
        for (let index = 0; index < this.placedCount; index++) {
            const slot = this.placed[index];
            if (!table.has(slot) || table.earlierOutcomes[slot] < 0) continue;
            spot.put(table.boxes, slot, table.rules[slot] as Rules, table.earlierOutcomes[slot]);
            held.add(spot);
        }
    }

    /** Skips measuring when even the minimum size of a label collides. */
    private decide(slot: number, rules: Rules): number {
        const { chooser } = this;
        const before = this.table.earlierOutcomes[slot];
        const mayStay = before >= 0 && (before === ICON_ONLY ? rules.keepsIcon : rules.choices.includes(before));
        if (mayStay && this.pinned.includes(slot)) return before;
        const outcome = chooser.choose(slot, rules);
        if (outcome === CROWDED || !this.table.boxes[slot * BOX_SIZE + IS_GUESSED]) return outcome;
        if (this.measure(slot)) return chooser.choose(slot, rules);
        chooser.isWaiting = true;
        return WITHHELD;
    }

    /** Only a change that is seen counts. */
    private noteChange(slot: number, outcome: number): void {
        const { table } = this;
        const before = table.earlierOutcomes[slot];
        const wasThere = before !== ABSENT && before !== OUT_OF_VIEW;
        const isChange = wasThere && outcome !== before && (outcome >= 0 || before >= 0);
        if (isChange && this.chooser.spot.grade(0) > OUTSIDE) table.boxes[slot * BOX_SIZE + CHANGED_AT] = table.seconds;
    }

    private place(slot: number): void {
        const { spot, taken } = this.chooser;
        taken.add(spot);
        this.placed[this.chooser.placedCount++] = slot;
        this.table.hiddenCounts[slot] = 0;
    }

    /** The chooser's spot is still at the last place that the label tried. */
    private countAsHidden(slot: number): void {
        const { table } = this;
        const obstacle = table.obstacles[slot];
        if (obstacle !== NONE && this.chooser.spot.grade(0) > OUTSIDE) table.hiddenCounts[obstacle]++;
    }
}
