import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { Append } from "../../../babylon/state.js";
import type { Viewer } from "../../../facing/viewer.js";
import { Fitted } from "../layout/boxes.js";
import { Candidate } from "../layout/candidate.js";
import { HYSTERESIS } from "../layout/chooser.js";
import { LabelPlacer } from "../layout/placement.js";
import type { Rules } from "../layout/rules.js";
import { ICON_ONLY, OUTSIDE } from "../layout/spot.js";
import { ABSENT, CROWDED, OUT_OF_VIEW, WITHHELD } from "../layout/table.js";
import { Answers, CLEAR, COVERED, UNKNOWN } from "../occlusion/answers.js";
import type { ScreenRect } from "../types.js";
import { FRAMES_TO_REST, PlacedLabel, type LabelStatus } from "./placedLabel.js";
import { Screen } from "./screen.js";
import type { LabelSource } from "./source.js";

export type Source = LabelSource<View>;

/** After a longer wait than this, in seconds, a fade that starts takes the step of a usual frame. */
const LONGEST_FRAME = 0.2;
const USUAL_FRAME = 1 / 60;
const MOST_CANVASES = 8;
/** Stands in for the answer of the occlusion test, for a label that has passed the end of its range. */
const PAST_RANGE = 255;

const measured = new Candidate();

/** The labels of a scene as one camera sees them: has them laid out whenever something has changed, and fades them. */
export class View {
    readonly screen: Screen;
    readonly layout = new LabelPlacer((slot) => this.measure(slot));
    readonly answers: Answers;
    /** The frame of the scene's clock in which it was last drawn. */
    frame = -1;
    /** The same, by the engine's count. */
    private engineFrame = -1;
    /** Counts the frames in which a label or the camera has moved. */
    moves = 0;
    /** Counts those in which the camera has moved, or the rectangles that are kept clear. */
    reframings = 0;
    /** The labels that have a state: those with a place by priority, and then the others. */
    placedLabels: PlacedLabel[] = [];
    private spare: PlacedLabel[] = [];
    /** Made when a set first asks, and dropped with the layout. It holds its sources weakly, since they may go before that. */
    private shownBySource: WeakMap<Source, PlacedLabel[]> | null = null;
    private readonly bySlot: (PlacedLabel | undefined)[] = [];
    /** What occlusion has made of each label that was offered. */
    private covers = new Uint8Array(0);
    /** The layouts that are still to run though nothing changes. */
    private dueRuns = 0;
    private isStale = true;

    /** @param owners the source of each slot */
    constructor(
        readonly camera: Camera,
        readonly viewer: Viewer,
        readonly owners: readonly (Source | null)[]
    ) {
        this.screen = new Screen(viewer);
        this.answers = new Answers(viewer);
        this.layout.table.seconds = viewer.clock.seconds;
    }

    /** Whether another frame would differ, though nothing changed. */
    get isSettling(): boolean {
        return this.dueRuns > 0;
    }

    placedLabelOf(slot: number): PlacedLabel | undefined {
        return slot < this.bySlot.length ? this.bySlot[slot] : undefined;
    }

    /** A source's labels that were given a place in the last layout, by priority. Some may have been forgotten since. */
    shownOf(source: Source): readonly PlacedLabel[] {
        if (!this.shownBySource) {
            this.shownBySource = new WeakMap();
            for (const placedLabel of this.placedLabels) {
                const owner = this.owners[placedLabel.slot];
                if (owner && placedLabel.status === "shown") Append(this.shownBySource, owner, placedLabel);
            }
        }
        return this.shownBySource.get(source) ?? [];
    }

    /** The state of a label, which it then has even while it is hidden. */
    keep(slot: number): PlacedLabel {
        let placedLabel = this.placedLabelOf(slot);
        if (!placedLabel) {
            placedLabel = this.create(slot);
            this.placedLabels.push(placedLabel);
        }
        placedLabel.isKept = true;
        return placedLabel;
    }

    forget(slot: number): void {
        if (slot < this.bySlot.length) this.bySlot[slot] = undefined;
        this.layout.table.forget(slot);
        this.answers.forget(slot);
        if (this.layout.pinned.includes(slot)) this.layout.pinned = this.layout.pinned.filter((each) => each !== slot);
        this.isStale = true;
    }

    /** Has the next frame laid out, though no label has moved. */
    wake(): void {
        this.dueRuns = Math.max(this.dueRuns, 1);
    }

    /** The view's camera must be the current viewer. @returns whether the labels were laid out */
    update(sources: readonly Source[], keepClear: readonly ScreenRect[]): boolean {
        const { layout, screen, viewer } = this;
        const { table, bounds } = layout;
        const elapsed = viewer.clock.seconds - table.seconds;
        table.elapsed = elapsed > LONGEST_FRAME && !this.isSettling ? USUAL_FRAME : elapsed;
        table.seconds = viewer.clock.seconds;
        const hasReturned = this.noteFrame();

        const hasCameraMoved = screen.read(this.camera);
        let hasMoved = hasCameraMoved || this.isStale || hasReturned;
        for (let index = 0; index < sources.length; index++) if (sources[index].survey(this)) hasMoved = true;
        if (this.takeKeptClear(keepClear) || hasCameraMoved) {
            this.reframings++;
            this.wake();
        }
        this.isStale = false;
        if (hasMoved) {
            this.moves++;
            this.dueRuns = FRAMES_TO_REST + 1;
        }
        if (this.dueRuns === 0) return false;
        this.dueRuns--;

        bounds.width = viewer.width;
        bounds.height = viewer.height;
        // Each eye of a rig sees a little that the rig's own view does not.
        bounds.overscan = this.camera.rigCameras.length > 0 ? Math.ceil(viewer.width / 2) : 0;
        if (this.bySlot.length > this.owners.length) this.bySlot.length = this.owners.length;
        layout.begin(this.owners.length);
        this.answers.begin(this.owners.length, screen.isCut || hasReturned);
        this.covers = Fitted(this.covers, this.owners.length);
        for (let index = 0; index < sources.length; index++) sources[index].offer(this);
        layout.run();
        for (let index = 0; index < sources.length; index++) sources[index].scout?.(this);
        if (layout.isWaiting) this.wake();
        this.settleAll();
        for (let index = 0; index < sources.length; index++) sources[index].follow?.(this);
        return true;
    }

    /** Lets a label compete, unless the scene hides it or may do so. */
    offer(slot: number, rules: Rules, candidate: Candidate): void {
        const { layout } = this;
        layout.table.write(slot, rules, candidate);
        let cover = CLEAR;
        if (candidate.isLeaving) cover = PAST_RANGE;
        else if (rules.occludedOpacity < 1) cover = this.answers.read(slot, candidate, this.isSeen(slot));
        this.covers[slot] = cover;
        if (cover === CLEAR || (rules.occludedOpacity > 0 && cover !== PAST_RANGE))
            layout.enter(slot, candidate, cover !== CLEAR);
    }

    /** Whether the scene is known to hide a label that was offered. */
    isCovered(slot: number): boolean {
        return this.covers[slot] === COVERED;
    }

    /** Has these labels hold their places, because a pointer is on them. */
    pin(slots: readonly number[]): void {
        const { layout } = this;
        if (slots.length === layout.pinned.length && slots.every((slot) => layout.pinned.includes(slot))) return;
        layout.pinned = slots;
        this.wake();
        RequestFrame(this.camera.getScene());
    }

    /** Whether any of a label was drawn in the last frame. */
    isSeen(slot: number): boolean {
        const placedLabel = this.placedLabelOf(slot);
        return placedLabel !== undefined && placedLabel.opacity > 0;
    }

    /** Whether a label that has passed the end of its range is still to be drawn. A `fadeDistance` has faded it already. */
    mayFadeOut(slot: number, { fadeDistance, fadeTime }: { fadeDistance: number; fadeTime: number }): boolean {
        return fadeDistance === 0 && fadeTime > 0 && this.isSeen(slot);
    }

    /** @returns whether the scene has gone on without this camera. Several canvases take turns within one frame of the engine. */
    private noteFrame(): boolean {
        const { frameId } = this.camera.getEngine();
        const missed = this.viewer.clock.frame - this.frame - 1;
        const hasReturned = missed > MOST_CANVASES || (missed > 0 && frameId - this.engineFrame > 1);
        this.frame = this.viewer.clock.frame;
        this.engineFrame = frameId;
        return hasReturned;
    }

    private measure(slot: number): boolean {
        if (!this.owners[slot]?.measure?.(this, slot, measured)) return false;
        this.layout.table.resize(slot, measured);
        return true;
    }

    /** @returns whether they differ from the last */
    private takeKeptClear(onCanvas: readonly ScreenRect[]): boolean {
        const { bounds } = this.layout;
        const before = bounds.keepClear;
        if (onCanvas.length === 0 && before.length === 0) return false;
        const { left, top } = this.screen;
        bounds.keepClear = onCanvas.map(({ x, y, width, height }) => ({ x: x - left, y: y - top, width, height }));
        return JSON.stringify(bounds.keepClear) !== JSON.stringify(before);
    }

    private create(slot: number): PlacedLabel {
        while (this.bySlot.length <= slot) this.bySlot.push(undefined);
        const placedLabel = new PlacedLabel(slot);
        this.bySlot[slot] = placedLabel;
        return placedLabel;
    }

    private settleAll(): void {
        const { table, placed, placedCount } = this.layout;
        const before = this.placedLabels;
        const placedLabels = this.spare;
        let count = 0;
        for (let index = 0; index < placedCount; index++) {
            const slot = placed[index];
            let placedLabel = this.placedLabelOf(slot);
            if (!placedLabel) {
                placedLabel = this.create(slot);
                placedLabel.appearsAtOnce = table.earlierOutcomes[slot] === ABSENT || table.earlierOutcomes[slot] === OUT_OF_VIEW;
            }
            this.settle(placedLabel);
            placedLabels[count++] = placedLabel;
        }
        for (let index = 0; index < before.length; index++) {
            const placedLabel = before[index];
            const { slot } = placedLabel;
            if (this.bySlot[slot] !== placedLabel || (table.has(slot) && table.outcomes[slot] >= 0)) continue;
            if (table.has(slot)) this.settle(placedLabel);
            else placedLabel.vanish();
            if (placedLabel.isKept || placedLabel.opacity > 0) placedLabels[count++] = placedLabel;
            else this.bySlot[slot] = undefined;
        }
        placedLabels.length = count;
        this.placedLabels = placedLabels;
        this.spare = before;
        this.shownBySource = null;
    }

    /** Takes up what the layout has made of a label. */
    private settle(placedLabel: PlacedLabel): void {
        const { table, chooser } = this.layout;
        const { slot } = placedLabel;
        const rules = table.rules[slot] as Rules;
        const outcome = table.outcomes[slot];
        const cover = this.covers[slot];
        const isLeaving = this.choosePlace(placedLabel, rules, outcome);
        chooser.spot.put(table.boxes, slot, rules, placedLabel.place);
        placedLabel.moveTo(chooser.spot, table.boxes, this.screen, rules.snapToPixels && this.camera.rigCameras.length === 0);

        const isInView = isLeaving || chooser.spot.grade(placedLabel.status === "shown" ? HYSTERESIS : 0) > OUTSIDE;
        placedLabel.status = isInView ? StatusOf(outcome, cover) : "outOfView";
        placedLabel.isOccluded = cover !== CLEAR;
        placedLabel.obstacle = outcome === CROWDED ? table.obstacles[slot] : -1;
        placedLabel.hiddenCount = placedLabel.status === "shown" ? table.hiddenCounts[slot] : 0;
        if (cover === UNKNOWN) placedLabel.opacity = Math.min(placedLabel.opacity, rules.occludedOpacity);

        const isWanted = placedLabel.status === "shown" || (isInView && placedLabel.opacity > 0);
        if (isWanted && this.owners[slot]?.prepare?.(this, placedLabel) === false) {
            if (placedLabel.status === "shown") placedLabel.status = "waiting";
            placedLabel.opacity = 0;
        }
        this.fade(placedLabel, rules, isLeaving);
    }

    /**
     * A label fades out where it stands before it goes to another place, unless it would cover another there.
     * @returns whether it is doing that
     */
    private choosePlace(placedLabel: PlacedLabel, rules: Rules, outcome: number): boolean {
        const isDrawn = placedLabel.opacity > 0 && rules.fadeTime > 0 && rules.choices.includes(placedLabel.place);
        if (rules.keepsIcon && this.fadeText(placedLabel, rules, outcome, isDrawn)) return false;
        placedLabel.textOpacity = 1;
        if (!isDrawn) placedLabel.place = outcome >= 0 ? outcome : rules.choices[0];
        if (outcome < 0 || outcome === placedLabel.place) return false;
        if (!this.layout.chooser.covers(placedLabel.slot, rules, placedLabel.place)) return true;
        placedLabel.place = outcome;
        placedLabel.opacity = 0;
        return false;
    }

    /**
     * Beside an icon that is kept, the text alone fades out, moves and fades in.
     * @returns false if the label is not drawn and has no place
     */
    private fadeText(placedLabel: PlacedLabel, { fadeTime }: Rules, outcome: number, isTextDrawn: boolean): boolean {
        if (outcome < 0) return placedLabel.opacity > 0;
        if (!isTextDrawn || placedLabel.textOpacity === 0) placedLabel.place = outcome;
        const goal = outcome === placedLabel.place && outcome !== ICON_ONLY ? 1 : 0;
        const step = placedLabel.opacity > 0 && fadeTime > 0 ? this.layout.table.elapsed / fadeTime : 1;
        placedLabel.textOpacity = Approach(placedLabel.textOpacity, goal, step);
        if (placedLabel.textOpacity !== goal || outcome !== placedLabel.place) this.wake();
        return true;
    }

    private fade(placedLabel: PlacedLabel, rules: Rules, isLeaving: boolean): void {
        const isAway = placedLabel.status === "outOfView";
        const shownOpacity = placedLabel.isOccluded ? rules.occludedOpacity : 1;
        const goal = placedLabel.status === "shown" && !isLeaving ? shownOpacity : 0;
        const isAtOnce = placedLabel.appearsAtOnce || isAway || rules.fadeTime === 0;
        const step = isAtOnce ? 1 : (this.layout.table.elapsed / rules.fadeTime) * (isLeaving ? 2 : 1);
        placedLabel.opacity = Approach(placedLabel.opacity, goal, step);
        placedLabel.appearsAtOnce = isAway;
        if (placedLabel.opacity !== goal || isLeaving) this.wake();
    }
}

const Approach = (value: number, goal: number, step: number) => Math.min(Math.max(goal, value - step), value + step);

function StatusOf(outcome: number, cover: number): LabelStatus {
    if (cover === PAST_RANGE) return "outOfRange";
    if (outcome >= 0) return "shown";
    if (outcome !== WITHHELD) return outcome === CROWDED ? "crowded" : "outOfView";
    return cover === CLEAR || cover === UNKNOWN ? "waiting" : "occluded";
}
