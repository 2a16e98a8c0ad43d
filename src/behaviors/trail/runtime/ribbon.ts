import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { FAR_AHEAD } from "../path/segmentFields.js";
import { Pen, type Paper } from "../path/pen.js";
import type { PathPoint } from "../path/point.js";
import type { Styles } from "../path/styles.js";
import type { TrailSettings } from "../types.js";
import { Settle } from "./locate.js";
import { Space } from "./space.js";

/** What a ribbon needs of its batch. */
export interface Holder extends Paper {
    readonly styles: Styles;
    /** By the scene's clock. */
    readonly now: number;
}

/** What has been disposed of. */
export type Loss = "material" | "mesh" | "scene";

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
    /** The time of the newest point, and that up to which points are gone whatever the lifetime. */
    private laidTime = -Infinity;
    private clearedTime: number;
    private isMoving = false;

    /** @param emitter null once it is left to die away */
    constructor(
        private readonly holder: Holder,
        readonly slot: number,
        public emitter: Emitter | null,
        settings: Readonly<TrailSettings>
    ) {
        this.pen = new Pen(holder, slot, settings);
        this.space = settings.space && new Space(settings.space);
        this.clearedTime = holder.now;
        holder.styles.setLook(slot, settings);
        holder.styles.setSpace(slot, Matrix.IdentityReadOnly.m);
        this.setTime("clearedTime", holder.now);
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

    /**
     * Takes the head to a point in the world, which is edited. One that is not finite breaks the ribbon there.
     * @param isDoubtful the node may have been put away, so the point counts only if the ribbon was heading there
     */
    moveTo(point: PathPoint, isDoubtful = false): void {
        const { pen, space, holder } = this;
        space?.takeIn(point);
        if (space?.isValid === false || !Settle(point, this.settings.across !== null)) return this.lift();
        if (isDoubtful && !pen.leadsTo(point)) return;
        point.time = holder.now;
        const setOffTime = pen.seenTime;
        if (!pen.moveTo(point)) return this.rest();
        if (!this.isMoving) {
            if (!this.isAlive) this.setTime("firstTime", setOffTime);
            holder.styles.setTime(this.slot, "lastTime", FAR_AHEAD);
            this.isMoving = true;
        }
        this.laidTime = holder.now;
    }

    /** Ends the piece, which dies away. */
    lift(): void {
        this.pen.lift();
        this.rest();
    }

    clear(): void {
        if (this.laidTime > this.clearedTime) this.clearUpTo(this.holder.now);
        this.lift();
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
