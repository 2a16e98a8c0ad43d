import { Describe, IsPlainObject } from "../../settings/check.js";
import type { Loop } from "./clips/clip.js";
import type { SpritePlayOptions } from "./types.js";

const OPTIONS = ["loop", "speed", "next"];

/** One call of `playAsync`. Its options stand in for the settings until another clip starts. */
export class SinglePlay {
    readonly loop: Loop;
    readonly speed: number | null;
    readonly next: string | null;
    /** Whether it has reached its end, and only holds the last frame. */
    isOver = false;
    /** Null once the promise is settled, and for a play that was copied or loaded. */
    resolve: ((hasEnded: boolean) => void) | null = null;

    /** @throws if an option is unknown or invalid */
    constructor(
        readonly clip: string | null,
        options: unknown
    ) {
        if (!IsPlainObject(options)) throw new Error(`options ${Describe(options)} are not an object.`);
        const { loop = false, speed = null, next = null } = options as SpritePlayOptions;
        const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
        if (unknown !== undefined) throw new Error(`playAsync has no option ${Describe(unknown)}; use ${OPTIONS.join(", ")}.`);
        if (loop !== null && typeof loop !== "boolean")
            throw new Error(`loop ${Describe(loop)} is not allowed; use true, false or null.`);
        if (speed !== null && !Number.isFinite(speed))
            throw new Error(`speed ${Describe(speed)} is not allowed; use a finite number.`);
        if (next !== null && typeof next !== "string") throw new Error(`next ${Describe(next)} is not a name; use a string.`);
        this.loop = loop;
        this.speed = speed;
        this.next = next;
    }

    settle(hasEnded: boolean): void {
        this.resolve?.(hasEnded);
        this.resolve = null;
    }

    /** Its saved form, which is also its options. */
    toJSON(): SpritePlayOptions {
        const { loop, speed, next } = this;
        return { loop, ...(speed !== null && { speed }), ...(next !== null && { next }) };
    }
}
