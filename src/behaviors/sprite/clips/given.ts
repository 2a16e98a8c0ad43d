import { Describe, IsPlainObject } from "../../../settings/check.js";
import { MOST_FRAMES } from "../reading/data.js";
import { NameOfCell } from "../reading/grid.js";
import { ReadList, ReadName, ReadNumber, ReadObject } from "../reading/values.js";
import type { SpriteDirection } from "../sheetOptions.js";
import type { Catalogue } from "./catalogue.js";
import { Clip, DIRECTION_COUNT, Sequence, type Step } from "./clip.js";
import { DIRECTIONS } from "./directions.js";

const KEYS = ["frames", "row", "columns", "fps", "loop"];
export const FPS_RANGE = [0.001, 1000] as const;

/** A clip of the `clips` option. Where it lists a clip in place of a frame, it has that one's frames and directions. */
export function GivenClip(name: string, given: unknown, known: Catalogue): Clip {
    const what = `clips[${Describe(name)}]`;
    const options = Array.isArray(given) ? { frames: given } : ReadObject(given, what);
    const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
    if (unknown !== undefined) throw new Error(`${what} has ${Describe(unknown)}; use only ${KEYS.join(", ")}.`);
    if ((options.frames === undefined) === (options.row === undefined)) throw new Error(`${what} needs either frames or a row.`);
    const duration = options.fps === undefined ? null : 1 / ReadNumber(options.fps, `${what}.fps`, ...FPS_RANGE);

    const find = (part: string): Clip => {
        const index = known.indexOf(part);
        if (index < 0) throw new Error(`${what} names ${Describe(part)}, which is not there; ${known.listNames()}.`);
        return known.all[index];
    };
    const partsOf = (side: unknown): Clip[] => {
        const names = options.row === undefined ? NamesIn(side, what) : CellsOf(side, options.columns, what);
        if (names.length === 0) throw new Error(`${what} has no frames.`);
        return names.map(find);
    };
    const sequenceOf = (parts: Clip[], direction: number) => {
        const angle = (2 * Math.PI * direction) / DIRECTION_COUNT;
        const steps = parts.flatMap((part) => part.nearest({ ahead: Math.cos(angle), left: Math.sin(angle) }).steps);
        const timed = steps.map((step): Step => ({ ...step, duration: duration ?? step.duration }));
        return new Sequence(timed, options.loop === false ? timed.length : Infinity);
    };

    const sides = options.frames ?? options.row;
    const drawn = new Map<number, Sequence>();
    if (IsPlainObject(sides)) {
        for (const [key, side] of Object.entries(sides)) {
            const direction = ReadDirection(key, what);
            drawn.set(direction, sequenceOf(partsOf(side), direction));
        }
    } else {
        const parts = partsOf(sides);
        const directions = new Set(parts.flatMap(({ views }) => views.map(({ direction }) => direction)));
        for (const direction of directions) drawn.set(direction, sequenceOf(parts, direction));
    }
    if (drawn.size === 0) throw new Error(`${what} has no frames.`);
    return new Clip(name, drawn);
}

function ReadDirection(key: string, what: string): number {
    if (Object.hasOwn(DIRECTIONS, key)) return DIRECTIONS[key as SpriteDirection];
    throw new Error(`${what} has the direction ${Describe(key)}; use ${Object.keys(DIRECTIONS).join(", ")}.`);
}

function NamesIn(list: unknown, what: string): string[] {
    return ReadList(list, `${what}.frames`).map((name) => ReadName(name, `a frame of ${what}`));
}

/** Without columns it is the row's own clip, which ends with its last cell that is not blank. */
function CellsOf(givenRow: unknown, columns: unknown, what: string): string[] {
    const row = ReadNumber(givenRow, `${what}.row`, 0, MOST_FRAMES);
    if (columns === undefined) return [`row${row}`];
    const read = (column: unknown) => ReadNumber(column, `a column of ${what}`, 0, MOST_FRAMES);
    return ReadList(columns, `${what}.columns`).map((column) => NameOfCell(row, read(column)));
}
