import { ANCHOR_X, ANCHOR_Y, BOX_SIZE, FACING } from "../../label/layout/boxes.js";
import { NONE } from "../../label/layout/grid.js";
import { CROWDED, WITHHELD } from "../../label/layout/table.js";
import { Trial } from "../../label/layout/trial.js";
import type { Source, View } from "../../label/views/view.js";
import type { Contents } from "../runtime/contents.js";
import { OfferItem, SeeItem, seen, type Carrier } from "../runtime/projection.js";
import type { SceneTexts } from "../runtime/sceneTexts.js";
import type { PriorityTree } from "./priorityTree.js";
import { NO_ITEM, Walk } from "./walk.js";

/** A set with more items than this is scouted. A smaller one is offered whole. */
export const LARGE_SET = 4096;

/** The items that each walk tries in a frame: while the set moves, while it settles, and while only other labels move. */
const BUDGETS = {
    moving: { coarse: 1400, whole: 200 },
    settling: { coarse: 400, whole: 2400 },
    still: { coarse: 40, whole: 20 },
};
/** The coarse walk ends at cells of this many pixels, which have more items than labels fit in them. */
const COARSE_CELL = 64;
const COARSE_MARGIN = 0.05;
const WHOLE_MARGIN = 0.5;

/** While most of its items wait, a new set is laid out whole again: this many times, and for this many items in all. */
const MOST_WHOLE_LAYOUTS = 30;
const MOST_WHOLE_ITEMS = 500_000;

const MOST_RECRUITS_A_FRAME = 400;
/** An edited item joins the roster without a trial, up to this many in a frame. */
const MOST_EDITED = 64;
/** The most members that have no place, and the number from which a moving set keeps none beyond its probation. */
const MOST_WAITING = 2400;
const MANY_WAITING = 1900;
/** The layouts for which a member stays after its last trial, and after it has last had a place. */
const PROBATION = 12;
const TENURE = 90;

/**
 * Lets a large set cost by what is shown. Only a roster of its items is laid out: those that have a place, have lately had one, or
 * may get one. After each layout, some of the others are tried against it, and those that would have had room join the roster.
 *
 * Two walks choose which are tried. A coarse one comes round every few frames, and has the best items of each part of the view. A
 * whole one has every item, and counts those that are hidden. It starts again until nothing has changed from its start to its end.
 */
export class Scout {
    /** The members, each with the last layout for which it is sure to stay. */
    private readonly roster = new Map<number, number>();
    private readonly trial: Trial;
    private readonly coarse: Walk;
    private readonly whole: Walk;
    private tree: PriorityTree | null = null;
    /** The generation of the contents that has been laid out whole. */
    private generation = -1;
    /** The layouts of all the items that it has had since it last had a roster. */
    private wholeLayouts = 0;
    private editedCount = 0;
    private recruitsLeft = 0;

    /** How many items off the roster each label keeps hidden, by the last whole walk and by the one that is under way. */
    private hiddenCounts = new Map<number, number>();
    private counting = new Map<number, number>();
    // Sums that change when the set moves in the view, when anything moves, and when any label gains or loses a place.
    private framing = NaN;
    private moves = NaN;
    private outcomes = NaN;
    private isMoving = false;
    /** Whether the set has moved, and whether anything has changed, since the whole walk started. */
    private hasMoved = true;
    private hasChanged = true;
    /** Whether a whole walk has ended since the set last moved, and one since anything last changed. */
    private isExplored = false;
    private isSettled = false;

    constructor(
        private readonly view: View,
        private readonly carrier: Carrier & { moves: number },
        private readonly source: Source,
        private readonly contents: Contents,
        private readonly shared: SceneTexts
    ) {
        this.trial = new Trial(view.layout.chooser.taken, view.layout.bounds);
        this.coarse = new Walk(view, carrier, COARSE_CELL, COARSE_MARGIN);
        this.whole = new Walk(view, carrier, 0, WHOLE_MARGIN);
    }

    /** Whether the next layout is to have all the items, as a set's first one does. */
    get wantsAll(): boolean {
        return this.generation !== this.contents.generation;
    }

    /** Whether so many wait in a moving set that they would keep better items from being tried. */
    private get isPressed(): boolean {
        return this.isMoving && this.roster.size - this.view.layout.placedCount > MANY_WAITING;
    }

    noteEdited(slot: number): void {
        if (!this.roster.has(slot) && this.editedCount++ < MOST_EDITED) this.roster.set(slot, 0);
    }

    offerRoster(): void {
        const { view, roster, carrier } = this;
        for (const slot of roster.keys())
            if (!this.owns(slot) || OfferItem(view, this.shared.table, slot, carrier, false)) roster.delete(slot);
    }

    afterLayout(): void {
        const { view, contents } = this;
        const { table, placedCount } = view.layout;
        if (this.wantsAll && this.awaitsFirstPlaces()) return;
        if (this.wantsAll) this.takeRosterFromLayout();
        if (this.tree !== contents.tree) this.startOn(contents.tree);
        const budget = this.noteChanges(this.review());
        this.editedCount = 0;
        this.recruitsLeft = Math.min(MOST_RECRUITS_A_FRAME, MOST_WAITING + placedCount - this.roster.size);
        if (!this.isSettled) {
            if (this.tryFrom(this.coarse, budget.coarse)) this.coarse.start(contents.tree);
            if (this.tryFrom(this.whole, budget.whole)) this.endWholeWalk();
            view.wake();
        }
        for (const [slot, count] of this.hiddenCounts) if (table.has(slot)) table.hiddenCounts[slot] += count;
    }

    private owns(slot: number): boolean {
        return this.view.owners[slot] === this.source;
    }

    /** With occlusion, a set's first layouts have no answers, and so no places to start a roster from. */
    private awaitsFirstPlaces(): boolean {
        const { view, contents } = this;
        const { table } = view.layout;
        this.wholeLayouts++;
        if (this.wholeLayouts > MOST_WHOLE_LAYOUTS || this.wholeLayouts * contents.count > MOST_WHOLE_ITEMS) return false;
        let lead = 0;
        for (const slot of contents.slots) {
            if (!table.has(slot)) continue;
            if (table.outcomes[slot] >= 0) lead--;
            else if (table.outcomes[slot] === WITHHELD && table.boxes[slot * BOX_SIZE + FACING] >= 0 && !view.isCovered(slot))
                lead++;
        }
        return lead > 0;
    }

    private takeRosterFromLayout(): void {
        this.wholeLayouts = 0;
        const { table, bounds } = this.view.layout;
        this.generation = this.contents.generation;
        this.roster.clear();
        this.counting.clear();
        for (const slot of this.contents.slots) {
            if (!table.has(slot)) continue;
            if (table.outcomes[slot] >= 0 || this.view.isSeen(slot)) this.roster.set(slot, 0);
            const [x, y] = [table.boxes[slot * BOX_SIZE + ANCHOR_X], table.boxes[slot * BOX_SIZE + ANCHOR_Y]];
            const isInView = x >= 0 && y >= 0 && x <= bounds.width && y <= bounds.height;
            if (table.outcomes[slot] === CROWDED && isInView) this.countAsHidden(table.obstacles[slot]);
        }
        // This layout has counted them itself. The next ones go by these counts, until a whole walk has ended.
        for (const [slot, count] of this.counting) table.hiddenCounts[slot] -= count;
        this.hiddenCounts = this.counting;
        this.tree = null;
    }

    private startOn(tree: PriorityTree): void {
        this.tree = tree;
        this.counting = new Map();
        this.coarse.start(tree);
        this.whole.start(tree);
        this.framing = NaN;
    }

    /** Dismisses the members that have no prospects. @returns a sum of the members that the layout has counted as hidden */
    private review(): number {
        const { view, roster } = this;
        const { table } = view.layout;
        let sum = 0;
        for (const [slot, until] of roster) {
            const outcome = table.outcomes[slot];
            if (outcome === CROWDED) sum += slot + 1;
            if (outcome >= 0) roster.set(slot, table.run + TENURE);
            else if (table.run <= until || view.isSeen(slot)) continue;
            else if (outcome === WITHHELD ? this.mayWait(slot) : !this.isPressed && this.hasRoom(slot))
                roster.set(slot, table.run + PROBATION);
            else roster.delete(slot);
        }
        return sum;
    }

    /** Some members that the scene hides stay, so that it is noticed when what hides them has moved away. */
    private mayWait(slot: number): boolean {
        const { table, placedCount } = this.view.layout;
        if (table.boxes[slot * BOX_SIZE + FACING] < 0) return false;
        return !this.view.isCovered(slot) || this.roster.size - placedCount < MOST_WAITING / 2;
    }

    /** @returns the budget of this frame */
    private noteChanges(crowded: number): { coarse: number; whole: number } {
        const { view } = this;
        const { table, placed, placedCount } = view.layout;
        const framing = view.reframings + this.carrier.moves + this.contents.reshapings + this.shared.fonts.version;
        let outcomes = crowded;
        for (let index = 0; index < placedCount; index++)
            outcomes += (placed[index] + 0.5) * (table.outcomes[placed[index]] + Math.E);
        const isMoving = framing !== this.framing;
        const areOthersMoving = view.moves !== this.moves;
        if (isMoving) {
            this.hasMoved = true;
            this.isExplored = false;
        }
        // The order of the terms, and so the rounding of their sum, may differ.
        if (isMoving || areOthersMoving || !(Math.abs(outcomes - this.outcomes) < 0.01)) {
            this.hasChanged = true;
            this.isSettled = false;
        }
        Object.assign(this, { framing, moves: view.moves, outcomes, isMoving });
        if (isMoving) return BUDGETS.moving;
        return areOthersMoving && this.isExplored ? BUDGETS.still : BUDGETS.settling;
    }

    /** @returns whether the walk has come to its end */
    private tryFrom(walk: Walk, budget: number): boolean {
        const { table } = this.view.layout;
        for (let left = budget; left > 0 && this.recruitsLeft > 0; left--) {
            const slot = walk.next(this.contents.style);
            if (slot === NO_ITEM) return true;
            if (this.roster.has(slot)) continue;
            if (this.hasRoom(slot)) {
                // As a label that was there already, it fades in, and the next layout knows how it moves. One in a set that stands
                // still needs no more room than it would have needed in a first layout.
                table.write(slot, this.shared.table.styleOf(slot).rules, seen);
                table.outcomes[slot] = this.isMoving ? CROWDED : WITHHELD;
                this.roster.set(slot, table.run + PROBATION);
                this.recruitsLeft--;
            } else if (walk === this.whole) {
                this.countAsHidden(this.trial.obstacle);
            }
        }
        return false;
    }

    private hasRoom(slot: number): boolean {
        const { view, trial, shared } = this;
        trial.obstacle = NONE;
        if (SeeItem(view, shared.table, slot, this.carrier, false)) return false;
        const { rules } = shared.table.styleOf(slot);
        if (seen.facing < 0 && rules.occludedOpacity === 0 && Number.isNaN(seen.edgeAngle)) return false;
        const isLenient = this.isMoving && !this.isPressed;
        if (!trial.hasRoom(rules, seen, isLenient)) return false;
        return !seen.isGuessed || !shared.measure(view, slot, seen) || trial.hasRoom(rules, seen, isLenient);
    }

    private countAsHidden(obstacle: number): void {
        if (obstacle !== NONE) this.counting.set(obstacle, (this.counting.get(obstacle) ?? 0) + 1);
    }

    private endWholeWalk(): void {
        this.hiddenCounts = this.counting;
        this.counting = new Map();
        this.isExplored = !this.hasMoved;
        this.isSettled = !this.hasChanged;
        this.hasMoved = false;
        this.hasChanged = false;
        this.whole.start(this.contents.tree);
    }
}
