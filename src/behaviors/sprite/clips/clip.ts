/** A frame's index, doubled, plus 1 if it is mirrored. Shaders take it as one number. */
export type Drawing = number;

/** In place of a drawing: an instance that is no sprite, and one that is not to be seen. */
export const UNCHANGED = -1;
export const HIDDEN = -2;

export const FrameOf = (drawing: Drawing) => drawing >> 1;
export const IsMirrored = (drawing: Drawing) => (drawing & 1) === 1;
export const Mirror = (drawing: Drawing) => drawing ^ 1;

/** `null` plays as often as the file says. */
export type Loop = boolean | null;

/** Seconds by which a time may fall short of a step's start, as sums of tenths do, and by which a clip ends early. */
export const TIME_SLACK = 1e-5;
export const END_SLACK = 5e-4;
const SHORTEST_STEP = 0.001;

export interface Step {
    drawing: Drawing;
    duration: number;
}

/** What a clip shows from one side. */
export class Sequence {
    readonly drawings: Drawing[];
    /** When each step ends. */
    readonly ends: number[];
    readonly cycle: number;
    /** How long the file has it play. */
    readonly length: number;

    /** @param count how many steps it plays in all, going round as often as that takes */
    constructor(
        readonly steps: readonly Step[],
        readonly count = Infinity
    ) {
        let end = 0;
        this.drawings = steps.map(({ drawing }) => drawing);
        this.ends = steps.map(({ duration }) => (end += Math.max(duration, SHORTEST_STEP)));
        this.cycle = end;
        const cycles = Math.floor(count / steps.length);
        this.length = count === Infinity ? Infinity : cycles * end + (this.ends[(count % steps.length) - 1] ?? 0);
    }

    lengthFor(loop: Loop): number {
        if (loop === null) return this.length;
        return loop ? Infinity : this.cycle;
    }

    /** The number of the step at a time, counted on through the cycles. */
    stepAt(time: number, loop: Loop): number {
        const { ends, cycle } = this;
        const length = this.lengthFor(loop);
        const held = length === Infinity ? time + TIME_SLACK : Math.min(Math.max(time, 0) + TIME_SLACK, length - END_SLACK);
        const cycles = Math.floor(held / cycle);
        const within = held - cycles * cycle;
        let low = 0;
        let high = ends.length - 1;
        while (low < high) {
            const middle = (low + high) >> 1;
            if (ends[middle] > within) high = middle;
            else low = middle + 1;
        }
        return cycles * ends.length + low;
    }

    /** The place of a step in its cycle. */
    indexOf(step: number): number {
        const count = this.drawings.length;
        return step - Math.floor(step / count) * count || 0;
    }

    drawingOf(step: number): Drawing {
        return this.drawings[this.indexOf(step)];
    }

    mirrored(): Sequence {
        return new Sequence(
            this.steps.map(({ drawing, duration }) => ({ drawing: Mirror(drawing), duration })),
            this.count
        );
    }
}

/** Directions count sixteenths of a turn from the front, through the profile that looks to the screen's left. */
export const DIRECTION_COUNT = 16;

/** A unit vector: how far the character looks toward the viewer, and how far to the viewer's left. */
export interface Bearing {
    ahead: number;
    left: number;
}

export interface View extends Bearing {
    direction: number;
    sequence: Sequence;
}

export class Clip {
    readonly views: View[];
    /** Whether time changes what it shows. */
    readonly isAnimated: boolean;
    /** The sequence of its longest direction, by which its frames are counted from every side. */
    readonly lead: Sequence;

    /** @param drawn the sequence of each direction that was drawn. A missing side is the other, mirrored. */
    constructor(
        readonly name: string,
        drawn: ReadonlyMap<number, Sequence>
    ) {
        const all = new Map(drawn);
        for (const [direction, sequence] of drawn) {
            const opposite = (DIRECTION_COUNT - direction) % DIRECTION_COUNT;
            if (!all.has(opposite)) all.set(opposite, sequence.mirrored());
        }
        this.views = [...all]
            .sort(([a], [b]) => a - b)
            .map(([direction, sequence]) => {
                const angle = (2 * Math.PI * direction) / DIRECTION_COUNT;
                return { direction, sequence, ahead: Math.cos(angle), left: Math.sin(angle) };
            });
        this.isAnimated = this.views.some(({ sequence }) => sequence.steps.length > 1);
        this.lead = this.views.reduce((longest, view) =>
            view.sequence.cycle > longest.sequence.cycle ? view : longest
        ).sequence;
    }

    /** A clip that looks the same from every side. */
    static Of(name: string, sequence: Sequence): Clip {
        return new Clip(name, new Map([[0, sequence]]));
    }

    /** The length of its longest direction. */
    lengthFor(loop: Loop): number {
        return this.views.reduce((longest, { sequence }) => Math.max(longest, sequence.lengthFor(loop)), 0);
    }

    /** Whether a turn by the angle of this sine could give a bearing another side. */
    isNearBorder({ ahead, left }: Bearing, sine: number): boolean {
        const best = this.nearestView(ahead, left);
        for (const other of this.views) {
            // The border between two sides is square to their difference.
            const towardAhead = best.ahead - other.ahead;
            const towardLeft = best.left - other.left;
            const margin = towardAhead * ahead + towardLeft * left;
            if (margin * margin < sine * sine * (towardAhead * towardAhead + towardLeft * towardLeft)) return true;
        }
        return false;
    }

    nearest({ ahead, left }: Bearing): Sequence {
        return this.nearestView(ahead, left).sequence;
    }

    private nearestView(ahead: number, left: number): View {
        const { views } = this;
        let best = 0;
        let bestCosine = -Infinity;
        for (let index = 0; index < views.length; index++) {
            const cosine = views[index].ahead * ahead + views[index].left * left;
            if (cosine <= bestCosine) continue;
            best = index;
            bestCosine = cosine;
        }
        return views[best];
    }
}
