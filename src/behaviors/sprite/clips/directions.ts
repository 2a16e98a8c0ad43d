import { GroupBy, TrimSeparators } from "../reading/names.js";
import type { SpriteDirection } from "../sheetOptions.js";
import { Clip, type Sequence } from "./clip.js";

/** In sixteenths of a turn. */
export const DIRECTIONS: Record<SpriteDirection, number> = {
    front: 0,
    frontLeft: 2,
    left: 4,
    backLeft: 6,
    back: 8,
    backRight: 10,
    right: 12,
    frontRight: 14,
};

const COMPASS = "s ssw sw wsw w wnw nw nnw n nne ne ene e ese se sse".split(" ");
/** The point of the compass that each word stands for. */
const WORDS = {
    front: "s",
    down: "s",
    south: "s",
    back: "n",
    up: "n",
    north: "n",
    left: "w",
    west: "w",
    right: "e",
    east: "e",
    side: "e",
};
const ANY_WORD = Object.keys(WORDS).join("|");
/** Up to three words, as in "west-south-west". */
const PHRASE = `(?:${ANY_WORD})(?:[ _.-]?(?:${ANY_WORD})){0,2}`;
const WHOLE_PHRASE = new RegExp(`^${PHRASE}$`);
const PHRASE_STARTS = new RegExp(`(?=(${PHRASE}))`, "gi");
const COMPASS_STARTS = /(?=([nesw]{1,3}))/gi;
/** Where one word of a name ends and another starts: at a separator, a digit or a change of case. */
const BOUNDARY = /(?<![a-zA-Z])|(?![a-zA-Z])|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/y;
const FEWEST_DIRECTIONS = 3;
const LONGEST_NAME = 200;

/** The name of a clip whose frames are named by numbers or directions alone. */
export const UNNAMED = "default";

/** One way to read a direction in a name. */
interface Reading {
    clip: Clip;
    rest: string;
    direction: number;
}

const AreThreeOrMore = (drawn: ReadonlyMap<number, Sequence>) => drawn.size >= FEWEST_DIRECTIONS;

/** Joins clips whose names differ only by a direction, where there are enough of them. */
export function FindDirections(clips: readonly Clip[], areEnough = AreThreeOrMore): Clip[] {
    const readings = clips.filter(({ name }) => name.length <= LONGEST_NAME).flatMap(ReadingsOf);
    const groups = [...GroupBy(readings, ({ rest }) => rest.toLowerCase()).values()];
    const taken = new Set<Clip>();
    const found = new Map<Reading[], Clip>();
    // "walk down left" is one of many ways to walk, before it is one of few ways to walk down.
    for (const group of groups.toSorted((a, b) => b.length - a.length)) {
        const free = group.filter(({ clip }) => !taken.has(clip));
        const drawn = new Map<number, Sequence>();
        for (const { clip, direction } of free) if (!drawn.has(direction)) drawn.set(direction, clip.views[0].sequence);
        if (!areEnough(drawn)) continue;
        for (const { clip } of free) taken.add(clip);
        found.set(group, new Clip(free[0].rest || UNNAMED, drawn));
    }
    return groups.flatMap((group) => found.get(group) ?? []);
}

function ReadingsOf(clip: Clip): Reading[] {
    const { name } = clip;
    const readings: Reading[] = [];
    for (const { index, 1: longest } of [...name.matchAll(PHRASE_STARTS), ...name.matchAll(COMPASS_STARTS)]) {
        for (let length = longest.length; length > 0; length--) {
            const text = longest.slice(0, length);
            const direction = DirectionOf(text.toLowerCase());
            if (direction < 0 || !StandsApart(name, index, text)) continue;
            const [before, after] = [name.slice(0, index), name.slice(index + length)];
            // Of the separators on its two sides, one is enough.
            const rest = TrimSeparators(/[^a-z\d]$/i.test(before) ? before + after.replace(/^[ _./\\-]/, "") : before + after);
            readings.push({ clip, rest, direction });
        }
    }
    return readings;
}

/** A whole word may also start or end a name that has no breaks, as in "walkdown". */
function StandsApart(name: string, index: number, text: string): boolean {
    const [starts, ends] = [index, index + text.length].map((at) => {
        BOUNDARY.lastIndex = at;
        return BOUNDARY.test(name);
    });
    return COMPASS.includes(text.toLowerCase()) ? starts && ends : starts || ends;
}

/** @returns -1 if the text is no direction */
function DirectionOf(text: string): number {
    if (!WHOLE_PHRASE.test(text)) return COMPASS.indexOf(text);
    const points = (text.match(new RegExp(ANY_WORD, "g")) ?? []).map((word) => WORDS[word as keyof typeof WORDS]);
    const written = COMPASS.indexOf(points.join(""));
    return written < 0 && points.length === 2 ? COMPASS.indexOf(points[1] + points[0]) : written;
}
