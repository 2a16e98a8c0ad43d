import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unproxied } from "../../../babylon/state.js";
import { Vec } from "../../../facing/vec.js";
import type { Clock } from "../../../facing/viewer.js";
import { RibbonMesh } from "../drawing/ribbonMesh.js";
import { STYLES_A_ROW } from "../path/segmentFields.js";
import { Segments } from "../path/segments.js";
import { Styles } from "../path/styles.js";
import type { TrailSettings } from "../types.js";
import { Ribbon, type Emitter, type Holder, type Loss } from "./ribbon.js";

/** The seconds after which times are counted afresh, because single precision would grow coarse. */
const EPOCH_LENGTH = 256;
/** The seconds between looks for room to give back. */
const TRIM_INTERVAL = 2;

const sum = new Vec();
const head = new Vec();

/** The ribbons of one material, which are one draw call. */
export class TrailBatch extends Unproxied implements Holder {
    readonly styles = new Styles();
    readonly segments = new Segments(this.styles);
    readonly drawing: RibbonMesh;
    now = 0;
    epoch = 0;
    /** By slot. */
    private readonly ribbons: (Ribbon | null)[] = [];
    private freeSlots: number[] = [];
    /** For each free slot, when its last point was laid. Its dead segments stay in the buffer. */
    private readonly laidTimes: number[] = [];
    private trimmedTime = 0;
    /** The seconds for which the app has rested while nothing was shown. A trail that starts then starts at the next frame. */
    private restedSeconds = 0;

    constructor(
        scene: Scene,
        readonly material: Material | null
    ) {
        super();
        this.drawing = new RibbonMesh(scene, material, this.segments, this.styles);
    }

    get isEmpty(): boolean {
        return this.ribbons.length === this.freeSlots.length;
    }

    /** @param now the scene's clock, which starts again whenever the scene has had no behaviour */
    add(emitter: Emitter, settings: Readonly<TrailSettings>, now: number): Ribbon {
        const { ribbons, styles } = this;
        if (ribbons.length === 0) {
            this.restedSeconds = 0;
            this.epoch = now;
            this.trimmedTime = now;
        }
        this.setTime(now);
        const slot = this.freeSlots.pop() ?? ribbons.length;
        if (slot === styles.slotCount) this.resize(Math.max(2 * slot, STYLES_A_ROW));
        const ribbon = new Ribbon(this, slot, emitter, settings, this.laidTimes[slot] ?? -Infinity);
        ribbons[slot] = ribbon;
        return ribbon;
    }

    /** Leaves a ribbon to die away. Its slot is free once it has. */
    abandon(ribbon: Ribbon): void {
        ribbon.emitter = null;
        ribbon.lift();
        if (!ribbon.isAlive) this.remove(ribbon);
    }

    setTime(now: number): void {
        this.now = now - this.restedSeconds;
        this.segments.now = this.now - this.epoch;
    }

    /** Adds this frame's points to each ribbon. */
    update({ playedSeconds, gap }: Clock): void {
        const { ribbons, drawing } = this;
        if (!drawing.isShown) this.restedSeconds += Math.min(gap.restedSeconds, playedSeconds - this.restedSeconds - this.now);
        this.setTime(playedSeconds);
        const { now } = this;
        if (now - this.epoch > EPOCH_LENGTH) this.startEpoch();
        let aliveCount = 0;
        sum.set(0, 0, 0);
        for (let slot = 0; slot < ribbons.length; slot++) {
            const ribbon = ribbons[slot];
            if (!ribbon) continue;
            ribbon.followSpace();
            ribbon.emitter?.emit();
            if (ribbon.isAlive) {
                head.copy(ribbon.pen.head.position);
                sum.add(ribbon.space ? head.moveBy(ribbon.space.matrix.m) : head);
                drawing.heads[3 * aliveCount] = head.x;
                drawing.heads[3 * aliveCount + 1] = head.y;
                drawing.heads[3 * aliveCount + 2] = head.z;
                aliveCount++;
            } else if (!ribbon.emitter) {
                this.remove(ribbon);
            }
        }
        drawing.heads.length = 3 * aliveCount;
        drawing.isShown = aliveCount > 0;
        if (drawing.isShown) drawing.center.set(sum.x / aliveCount, sum.y / aliveCount, sum.z / aliveCount);
        if (now - this.trimmedTime > TRIM_INTERVAL) this.trim();
    }

    /** Drops every ribbon at once, and tells those that laid them. */
    dispose(loss: Loss): void {
        const ribbons = this.ribbons.splice(0);
        this.freeSlots = [];
        this.drawing.dispose();
        for (const ribbon of ribbons) ribbon?.emitter?.onRibbonLost(loss);
    }

    private remove(ribbon: Ribbon): void {
        if (this.ribbons[ribbon.slot] !== ribbon) return;
        ribbon.clear();
        this.ribbons[ribbon.slot] = null;
        this.freeSlots.push(ribbon.slot);
        this.laidTimes[ribbon.slot] = ribbon.laidTime;
        if (!this.isEmpty) return;
        this.laidTimes.length = 0;
        this.ribbons.length = 0;
        this.freeSlots = [];
        this.resize(0);
        this.drawing.release();
    }

    private resize(slotCount: number): void {
        this.styles.resize(slotCount);
        this.segments.rebuild();
    }

    private startEpoch(): void {
        const shift = this.now - this.epoch;
        this.segments.shiftTimes(shift);
        this.styles.shiftTimes(shift);
        this.epoch = this.now;
    }

    private trim(): void {
        const { ribbons, styles } = this;
        this.trimmedTime = this.now;
        ribbons.length = ribbons.findLastIndex((ribbon) => ribbon !== null) + 1;
        // The lowest is taken first, so that the highest fall out of use.
        this.freeSlots = this.freeSlots.filter((slot) => slot < ribbons.length).sort((a, b) => b - a);
        const enough = STYLES_A_ROW * Math.ceil((2 * ribbons.length) / STYLES_A_ROW);
        if (2 * enough <= styles.slotCount) this.resize(enough);
        else this.segments.trim();
    }
}
