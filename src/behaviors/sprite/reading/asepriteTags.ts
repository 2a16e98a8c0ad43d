import { Describe } from "../../../settings/check.js";
import { MOST_FRAMES, MOST_STEPS, type ClipData, type FrameData } from "./data.js";
import { GroupBy, SplitNumber } from "./names.js";
import { ReadList, ReadName, ReadNumber, ReadObject } from "./values.js";

// A tag counts the frames of its document's timeline. Several export options make the file's frames differ from that timeline,
// and only their names tell: "{title} ({layer}) #{tag} {frame}.aseprite", unless the artist chose another form.

interface Tag {
    name: string;
    from: number;
    to: number;
    direction: string;
    passes: number;
}

interface Numbered {
    frame: FrameData;
    stem: string;
    number: number | null;
}

const DIRECTIONS = ["forward", "reverse", "pingpong", "pingpong_reverse"];
const USUAL_NAME = / \d+\.(?:ase|aseprite)$/i;
const MOST_PASSES = 65_535;

/** @param areKeys the frames were the keys of a hash */
export function ReadTags(json: unknown, listed: FrameData[], areKeys: boolean, notes: string[]): ClipData[] {
    const tags = ReadList(json, "frameTags").map(ReadTag);
    if (tags.length === 0) return [];
    if (tags.reduce((sum, tag) => sum + LengthOf(tag), 0) > MOST_STEPS)
        throw new Error(`its tags are longer together than the limit of ${MOST_STEPS} frames.`);
    const asListed = listed.map((frame) => ({ frame, ...SplitNumber(frame.name) }));
    const numbered = areKeys ? InNumericOrder(asListed) : asListed;
    const frames = numbered.map(({ frame }) => frame);
    const runs = RunsOf(numbered);
    const byName = FromNamesOfTags(tags, runs);
    if (byName) return byName;

    const hasUsualNames = frames.every(({ name }) => USUAL_NAME.test(name));
    if (hasUsualNames && runs.length > 1) return FromSeveralTimelines(tags, runs, notes);
    // Exported with --tag, the one tag keeps the numbers that it has in the document.
    if (tags.length === 1 && LengthOf(tags[0]) === frames.length) return [ClipOf(tags[0], frames)];
    if (HasGaps(numbered, hasUsualNames)) return FromNumbers(tags, numbered, notes);
    return tags.map((tag) => {
        if (tag.to < frames.length) return ClipOf(tag, frames.slice(tag.from, tag.to + 1));
        throw new Error(
            `tag ${Describe(tag.name)} ends at frame ${tag.to}, and the last is ${frames.length - 1}. ` +
                "Export it again without --ignore-empty, --frame-range, --tag or --split-tags."
        );
    });
}

function ReadTag(json: unknown, index: number): Tag {
    const tag = ReadObject(json, `tag ${index}`);
    const name = ReadName(tag.name, `the name of tag ${index}`);
    const of = (key: string) => `${key} of tag ${Describe(name)}`;
    const direction = ReadName(tag.direction ?? "forward", of("direction")).toLowerCase();
    if (!DIRECTIONS.includes(direction))
        throw new Error(`${of("direction")} is ${Describe(direction)}; use one of ${DIRECTIONS.join(", ")}.`);
    const from = Math.floor(ReadNumber(tag.from, of("from"), 0, MOST_FRAMES));
    const to = Math.floor(ReadNumber(tag.to, of("to"), from, MOST_FRAMES));
    return { name, from, to, direction, passes: Math.floor(ReadNumber(tag.repeat ?? 0, of("repeat"), 0, MOST_PASSES)) };
}

const LengthOf = ({ from, to }: Tag) => to - from + 1;

function ClipOf({ name, direction, passes }: Tag, frames: FrameData[]): ClipData {
    return {
        name,
        frames: direction.endsWith("reverse") ? frames.toReversed() : frames,
        isPingPong: direction.startsWith("pingpong"),
        passes: passes || undefined,
    };
}

function StretchesOf(frames: Numbered[], goesOn: (frame: Numbered, before: Numbered) => boolean): Numbered[][] {
    const stretches: Numbered[][] = [];
    for (const [index, frame] of frames.entries()) {
        if (index > 0 && goesOn(frame, frames[index - 1])) stretches[stretches.length - 1].push(frame);
        else stretches.push([frame]);
    }
    return stretches;
}

/** Stretches of frames with one stem and rising numbers. */
function RunsOf(frames: Numbered[]): Numbered[][] {
    return StretchesOf(
        frames,
        ({ stem, number }, before) => stem === before.stem && (number ?? Infinity) > (before.number ?? -1)
    );
}

/** A tool that sorts a hash's keys puts "hero 10" before "hero 2". Numbers that repeat are those of several runs, and stay. */
function InNumericOrder(frames: Numbered[]): Numbered[] {
    return StretchesOf(frames, ({ stem }, before) => stem === before.stem).flatMap((stretch) => {
        const numbers = new Set(stretch.map(({ number }) => number));
        if (numbers.size < stretch.length || numbers.has(null)) return stretch;
        return stretch.toSorted((a, b) => Number(a.number) - Number(b.number));
    });
}

/** After --split-tags, each tag has a run of its own that bears its name. @returns null if that is not so */
function FromNamesOfTags(tags: Tag[], runs: Numbered[][]): ClipData[] | null {
    const byTag = GroupBy(runs, ([{ stem }]) => (stem.includes(" #") ? stem.slice(stem.indexOf(" #") + 2) : stem));
    const clips: ClipData[] = [];
    for (const [name, namesakes] of GroupBy(tags, (tag) => tag.name)) {
        const own = byTag.get(name) ?? [];
        const isMarked = own.some(([{ stem }]) => stem !== name);
        const fits = own.length === namesakes.length && own.every((run, index) => run.length === LengthOf(namesakes[index]));
        if (!fits && !(isMarked && own.length % namesakes.length === 0)) return null;
        for (const [index, run] of own.entries()) {
            const [{ stem }] = run;
            // With --split-layers too, a tag has a run for each layer.
            const fullName = own.length > namesakes.length ? stem : name;
            const frames = run.map(({ frame }) => frame);
            clips.push(ClipOf({ ...namesakes[index % namesakes.length], name: fullName }, frames));
        }
    }
    return clips;
}

/** --ignore-empty leaves gaps in the numbers. Names of the artist's own form may count from 1. */
function HasGaps(frames: Numbered[], hasUsualNames: boolean): boolean {
    const numbers = frames.map(({ number }) => number ?? NaN);
    const rises = numbers.every((number, index) => number > (numbers[index - 1] ?? -1));
    const first = hasUsualNames ? 0 : Math.min(numbers[0], 1);
    return rises && numbers[numbers.length - 1] - first >= numbers.length && (hasUsualNames || numbers[0] <= 1);
}

function FromNumbers(tags: Tag[], frames: Numbered[], notes: string[]): ClipData[] {
    const timeline = new Map(frames.map(({ number, frame }) => [number, frame]));
    return tags.flatMap((tag) => {
        const own = Array.from({ length: LengthOf(tag) }, (_, index) => timeline.get(tag.from + index) ?? []).flat();
        const missing = LengthOf(tag) - own.length;
        if (missing > 0) notes.push(`Tag ${Describe(tag.name)} lacks ${missing} of its frames, which --ignore-empty left out.`);
        return own.length > 0 ? ClipOf(tag, own) : [];
    });
}

/** Each layer has all of its document's tags. The tags of several documents follow each other, each starting again. */
function FromSeveralTimelines(tags: Tag[], runs: Numbered[][], notes: string[]): ClipData[] {
    const documents = [...GroupBy(runs, ([{ stem }]) => stem.replace(/ \([^(]*\)$/, "")).values()];
    const tagsOfEach = documents.length === 1 ? [tags] : SplitTags(tags, documents.length);
    if (!tagsOfEach || runs.length * tags.length > MOST_FRAMES) {
        throw new Error(
            "it holds several documents, and does not say which of them each tag is in. " +
                "Export it again with --split-tags, or with one document in a sheet."
        );
    }
    const counts = GroupBy(tags, ({ name }) => name);
    return documents.flatMap((layers, index) =>
        layers.flatMap((run) => {
            const nameOf = (name: string) =>
                layers.length > 1 || counts.get(name)?.length !== 1 ? `${run[0].stem} ${name}` : name;
            const own = tagsOfEach[index].map((tag) => ({ ...tag, name: nameOf(tag.name) }));
            return FromNumbers(own, run, notes);
        })
    );
}

/** A document lists its tags by their starts. @returns null unless there is exactly one way to make this many lists */
function SplitTags(tags: Tag[], count: number): Tag[][] | null {
    const startsAgain = [(from: number, before: number) => from < before, (from: number, before: number) => from <= before];
    for (const isNew of startsAgain) {
        const lists: Tag[][] = [];
        for (const [index, tag] of tags.entries()) {
            if (index === 0 || isNew(tag.from, tags[index - 1].from)) lists.push([]);
            lists[lists.length - 1].push(tag);
        }
        if (lists.length === count) return lists;
    }
    return null;
}
