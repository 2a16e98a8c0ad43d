import { IsPlainObject } from "../../settings/check.js";
import type { Catalogue } from "./clips/catalogue.js";
import type { Loop } from "./clips/clip.js";

/** For each instance: its clip's index in the catalogue plus 1, or 0 to follow the behaviour; its time less `elapsed`; and its loop. */
export const STATE_SIZE = 3;
/** By their codes. `undefined` is the behaviour's. */
export const LOOPS: readonly (Loop | undefined)[] = [undefined, null, true, false];
const LOOP_NAMES = ["shared", "file", "always", "once"];

/** The clips that thin instances have of their own. */
export class ThinClips {
    states = new Float32Array(0);
    /** The instances that have changed since the GPU last took them. */
    firstChanged = 0;
    changedEnd = 0;
    /** Up to the last that has a clip. */
    private count = 0;

    constructor(readonly catalogue: Catalogue) {}

    /**
     * Reads `{ names, clips, times }`, in which each instance has an index into the names, or -1. It may have `loops` too.
     * @returns null if that is not what it is. A clip that the sheet lacks is left out.
     */
    static Read(saved: unknown, catalogue: Catalogue, elapsed: number): ThinClips | null {
        if (!IsPlainObject(saved) || ![saved.names, saved.clips, saved.times].every(Array.isArray)) return null;
        const { names, clips, times, loops } = saved as Record<string, unknown[]>;
        const indices = names.map((name) => catalogue.indexOf(String(name)));
        const read = new ThinClips(catalogue);
        for (const [instance, clip] of clips.entries()) {
            const time = Number.isFinite(times[instance]) ? (times[instance] as number) : 0;
            const loop = Array.isArray(loops) ? LOOPS[LOOP_NAMES.indexOf(loops[instance] as string)] : undefined;
            read.set(instance, (Number.isInteger(clip) ? indices[clip as number] : undefined) ?? -1, time - elapsed, loop);
        }
        return read;
    }

    /** @param clip -1 follows the behaviour */
    set(instance: number, clip: number, phase: number, loop?: Loop): void {
        this.reserve(instance + 1);
        this.states[instance * STATE_SIZE] = clip + 1;
        this.states[instance * STATE_SIZE + 1] = phase;
        this.states[instance * STATE_SIZE + 2] = LOOPS.indexOf(loop);
        this.firstChanged = this.changedEnd === 0 ? instance : Math.min(this.firstChanged, instance);
        this.changedEnd = Math.max(this.changedEnd, instance + 1);
        this.count = Math.max(this.count, instance + 1);
    }

    clipOf(instance: number): number {
        return instance < this.count ? this.states[instance * STATE_SIZE] - 1 : -1;
    }

    phaseOf(instance: number): number {
        return this.states[instance * STATE_SIZE + 1];
    }

    loopOf(instance: number): Loop | undefined {
        return LOOPS[this.states[instance * STATE_SIZE + 2]];
    }

    reserve(count: number): void {
        const { states } = this;
        if (states.length >= count * STATE_SIZE) return;
        this.states = new Float32Array(Math.max(count * STATE_SIZE, 2 * states.length));
        this.states.set(states);
    }

    write(elapsed: number): object {
        const all = Array.from({ length: this.count }, (_, instance) => this.clipOf(instance));
        const used = new Map([...new Set(all)].filter((clip) => clip >= 0).map((clip, index) => [clip, index]));
        const loops = all.map((_, instance) => LOOP_NAMES[LOOPS.indexOf(this.loopOf(instance))]);
        return {
            names: [...used.keys()].map((clip) => this.catalogue.all[clip].name),
            clips: all.map((clip) => used.get(clip) ?? -1),
            times: all.map((clip, instance) => (clip < 0 ? 0 : Math.round((this.phaseOf(instance) + elapsed) * 1e4) / 1e4)),
            ...(loops.some((loop) => loop !== LOOP_NAMES[0]) && { loops }),
        };
    }
}
