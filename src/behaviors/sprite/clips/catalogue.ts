import { Describe } from "../../../settings/check.js";
import { MOST_STEPS } from "../reading/data.js";
import { WithoutEnding } from "../reading/names.js";
import type { Clip } from "./clip.js";

const MOST_NAMES_QUOTED = 40;

/** All that a sheet can play: its clips, and then each frame as a clip of its own. */
export class Catalogue {
    readonly all: readonly Clip[];
    private readonly exact = new Map<string, number>();
    private readonly loose = new Map<string, number>();

    /** @param guessed the clips of `guesses.ts`, which go last, so that they change neither the first nor what any name plays */
    constructor(
        readonly clips: readonly Clip[],
        readonly stills: readonly Clip[],
        readonly guessed: readonly Clip[] = []
    ) {
        this.all = [...clips, ...stills, ...guessed];
        for (const [index, { name }] of this.all.entries()) {
            if (!this.exact.has(name)) this.exact.set(name, index);
            if (!this.loose.has(Loosely(name))) this.loose.set(Loosely(name), index);
        }
    }

    /**
     * A name may be in another letter case, and a frame's may lack its ending.
     * @returns its index in `all`, or -1
     */
    indexOf(name: string | null): number {
        if (name === null) return 0;
        return this.exact.get(name) ?? this.loose.get(Loosely(name)) ?? -1;
    }

    /** The end of a sentence about a name that is not here. */
    listNames(): string {
        const lists = [];
        const clips = [...this.clips, ...this.guessed];
        if (clips.length > 0) lists.push(`its clips are ${Quote(clips)}`);
        lists.push(`its frames are ${Quote(this.stills)}`);
        return lists.join(", and ");
    }
}

const Loosely = (name: string) => WithoutEnding(name).replaceAll("\\", "/").toLowerCase();

function Quote(clips: readonly Clip[]): string {
    const quoted = clips.slice(0, MOST_NAMES_QUOTED).map(({ name }) => Describe(name));
    const more = clips.length - quoted.length;
    return quoted.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function CheckStepCount(count: number): void {
    if (count > MOST_STEPS) throw new Error(`its clips are longer together than the limit of ${MOST_STEPS} frames.`);
}
