import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { FAR_AHEAD } from "../path/segmentFields.js";
import { Pen, type Paper } from "../path/pen.js";
import { PathPoint } from "../path/point.js";
import type { Styles } from "../path/styles.js";
import type { TrailSettings } from "../types.js";
import { Settle, traveller } from "./locate.js";
import { Space } from "./space.js";

/** What a ribbon needs of its batch. */
export interface Holder extends Paper {
    readonly styles: Styles;
    /** By the scene's clock. */
    readonly now: number;
}

/** What has been disposed of. */
export type Loss = "material" | "mesh" | "scene";

/**
 * When a step counts, for a node that may have been put away rather than flown. A first step has no course, so it counts
 * `"unlessOffCourse"` and not `"ifOnCourse"`.
 */
export type Trust = "always" | "unlessOffCourse" | "ifOnCourse";

/** A point is at least this many seconds newer than what was cleared, so that single precision tells the two apart. */
const TICK = 1e-3;

const inSpace = new PathPoint();

/** What lays a ribbon. */
export interface Emitter {
    /** Called once a frame. */
    emit(): void;
    onRibbonLost(loss: Loss): void;
}

/** The points of a trail in one material and one space, with their slot in a batch. It may outlive its node. */
export class Ribbon {
    readonly pen: Pen;
    readonly space: Space | null;
    /** The time up to which points are gone, whatever the lifetime. */
    private clearedTime: number;
    private isMoving = false;
    /** Where the velocity billboard that carries the head stood, for as long as that has had no heading. */
    private headlessAnchor: PathPoint | null = null;

    /**
     * @param emitter null once it is left to die away
     * @param laidTime the time of the newest point in its slot, which at first is a dead one of an earlier ribbon
     */
    constructor(
        private readonly holder: Holder,
        readonly slot: number,
        public emitter: Emitter | null,
        settings: Readonly<TrailSettings>,
        public laidTime: number
    ) {
        this.pen = new Pen(holder, slot, settings);
        this.space = settings.space && new Space(settings.space);
        this.clearedTime = Math.max(holder.now, laidTime);
        holder.styles.setLook(slot, settings);
        holder.styles.setSpace(slot, Matrix.IdentityReadOnly.m);
        this.setTime("clearedTime", this.clearedTime);
    }

    get settings(): Readonly<TrailSettings> {
        return this.pen.settings;
    }

    get isAlive(): boolean {
        return this.laidTime > this.clearedTime && this.laidTime > this.holder.now - this.settings.lifetime;
    }

    restyle(settings: Readonly<TrailSettings>): void {
        const { holder, pen } = this;
        // A longer life brings nothing back.
        if (settings.lifetime > pen.settings.lifetime) this.clearUpTo(holder.now - pen.settings.lifetime);
        pen.settings = settings;
        holder.styles.setLook(this.slot, settings);
    }

    followSpace(): void {
        const { space } = this;
        if (!space?.update()) return;
        this.pen.scale = space.scale;
        this.holder.styles.setSpace(this.slot, space.matrix.m, space.lastMatrix.m);
    }

    /** Whether a point in the world lies where the ribbon was heading. */
    leadsTo(point: PathPoint): boolean {
        inSpace.copy(point);
        return this.takeIn(inSpace) && this.pen.leadsTo(inSpace);
    }

    /** Starts a piece of a ribbon that has been cleared, at a point in the world at which the node stood some seconds ago. */
    startAt(point: PathPoint, secondsAgo: number): void {
        if (!this.takeIn(point)) return;
        this.clearedTime = Math.max(this.holder.now - secondsAgo, this.laidTime);
        this.setTime("clearedTime", this.clearedTime);
        point.time = this.clearedTime;
        this.followHeading(point);
        this.pen.moveTo(point);
    }

    /** Takes the head to a point in the world, which is edited. One that is not finite breaks the ribbon there. */
    moveTo(point: PathPoint, trust: Trust = "always"): void {
        const { pen, holder } = this;
        if (!this.takeIn(point)) return this.lift();
        this.followHeading(point);
        const isDoubtful = trust === "ifOnCourse" || (trust === "unlessOffCourse" && pen.hasCourse);
        if (isDoubtful && !pen.leadsTo(point)) return;
        const setOffTime = pen.seenTime;
        if (!pen.moveTo(point)) return this.rest();
        if (!this.isMoving) {
            if (!this.isAlive) this.setTime("firstTime", setOffTime);
            holder.styles.setTime(this.slot, "lastTime", FAR_AHEAD);
            this.isMoving = true;
        }
        this.laidTime = point.time;
    }

    /** Ends the piece, which dies away. */
    lift(): void {
        this.pen.lift();
        this.rest();
    }

    clear(): void {
        if (this.laidTime > this.clearedTime) this.clearUpTo(Math.max(this.holder.now, this.laidTime));
        this.lift();
    }

    /**
     * A velocity billboard points along its `axis` until its first step, and then swings round at once. So a piece that began at
     * its tail begins again from where that tail would have been, had it pointed the right way.
     */
    private followHeading(point: PathPoint): void {
        const { pen, headlessAnchor } = this;
        this.headlessAnchor = null;
        if (!traveller.isFound || (traveller.hasHeading && !headlessAnchor)) return;
        const anchor = new PathPoint();
        anchor.position.copy(traveller.anchor);
        this.space?.takeIn(anchor);
        if (!traveller.hasHeading) {
            this.headlessAnchor = anchor;
        } else if (headlessAnchor && pen.isDown && !pen.hasCourse) {
            pen.head.position.difference(point.position, anchor.position).add(headlessAnchor.position);
            pen.head.across.copy(point.across);
        }
    }

    /** Moves a point into the ribbon's space, and gives it the time. @returns whether it can be drawn */
    private takeIn(point: PathPoint): boolean {
        const { space } = this;
        space?.takeIn(point);
        point.time = Math.max(this.holder.now, this.clearedTime + (this.pen.isDown ? TICK : 0));
        return space?.isValid !== false && Settle(point, this.settings.across !== null);
    }

    private rest(): void {
        if (this.isMoving) this.setTime("lastTime", this.laidTime);
        this.isMoving = false;
    }

    private clearUpTo(time: number): void {
        this.clearedTime = Math.max(this.clearedTime, time);
        this.setTime("clearedTime", this.clearedTime);
    }

    private setTime(name: "clearedTime" | "firstTime" | "lastTime", time: number): void {
        this.holder.styles.setTime(this.slot, name, time - this.holder.epoch);
    }
}
