import { Describe } from "../../../settings/check.js";
import type { ClipData, FrameData, SheetData } from "../reading/data.js";
import { GroupBy, SplitNumber, WithoutEnding } from "../reading/names.js";
import { Catalogue, CheckStepCount } from "./catalogue.js";
import { Clip, Sequence, type Step } from "./clip.js";
import { FindDirections, UNNAMED } from "./directions.js";
import { DoomClips } from "./doom.js";
import { GivenClip } from "./given.js";
import { GuessClips, NoteOnClips } from "./guesses.js";

export interface ClipRules {
    fps: number;
    directions: boolean;
    clips: Record<string, unknown>;
}

/** The clips of a sheet: those that were given, those that have directions, and then those that these were made of. */
export function BuildClips(data: SheetData, rules: ClipRules): Catalogue {
    const { frames, notes } = data;
    const steps = frames.map(({ duration }, index): Step => ({ drawing: 2 * index, duration: duration || 1 / rules.fps }));
    const stills = Unique(
        frames.map(({ name }, index) => Clip.Of(name, new Sequence([steps[index]]))),
        () => {}
    );
    const names = frames.map(({ name }) => name);
    const ofDoom = data.clips.length === 0 && rules.directions ? DoomClips(names, steps) : null;
    const listed = data.clips.length > 0 || ofDoom ? data.clips : ByNumbers(frames);
    CheckStepCount(listed.reduce((sum, clip) => sum + clip.frames.length, 0));

    const indices = new Map<FrameData | string, number>(frames.map((frame, index) => [frame, index]));
    const byName = new Catalogue([], stills);
    const used = new Set<number>();
    const stepOf = (frame: FrameData | string, clip: ClipData): Step => {
        const index = typeof frame === "string" ? byName.indexOf(frame) : (indices.get(frame) ?? -1);
        if (index < 0) throw new Error(`animation ${Describe(clip.name)} has a frame ${Describe(frame)} that is not there.`);
        used.add(index);
        return steps[index];
    };
    const noteRenaming = (what: string) => (name: string, renamed: string) =>
        notes.push(`${what} is named ${Describe(name)}; play it as ${Describe(renamed)}.`);
    const plain = Unique(
        listed
            .filter((clip) => clip.frames.length > 0)
            .map((clip) =>
                ClipOf(
                    clip,
                    clip.frames.map((frame) => stepOf(frame, clip))
                )
            ),
        noteRenaming("A second clip")
    );

    // A frame that is in no clip may be one direction of a pose.
    const lone = stills
        .filter((_, index) => !used.has(index))
        .map(({ name, views }) => Clip.Of(BareName(name), views[0].sequence));
    const directed = ofDoom ?? (rules.directions ? FindDirections([...plain, ...lone]) : []);
    const found = [
        ...Unique([...plain, ...directed], noteRenaming("A second clip, with directions,")).slice(plain.length),
        ...plain,
    ];

    const guessed = GuessClips(frames, steps, rules.directions ? [...plain, ...lone] : null, new Catalogue(found, stills), notes);
    const known = new Catalogue(found, stills, guessed);
    const given = Object.entries(rules.clips).map(([name, clip]) => GivenClip(name, clip, known));
    const isNotReplaced = ({ name }: Clip) => !Object.hasOwn(rules.clips, name);
    const catalogue = new Catalogue([...given, ...found.filter(isNotReplaced)], stills, guessed.filter(isNotReplaced));
    notes.push(...NoteOnClips(catalogue));
    return catalogue;
}

/** "idle_left_0.png", the only frame of its pose, stands with "idle_up_0.png" as "idle". */
const BareName = (name: string) => SplitNumber(WithoutEnding(name)).stem;

/** Frames that differ only by a number at their end are a clip. */
function ByNumbers(frames: FrameData[]): ClipData[] {
    const numbered = frames.map((frame) => ({ frame, ...SplitNumber(frame.name) })).filter(({ number }) => number !== null);
    return [...GroupBy(numbered, ({ stem }) => stem.toLowerCase()).values()]
        .filter((group) => group.length > 1)
        .map((group) => ({
            name: group[0].stem || UNNAMED,
            frames: group.toSorted((a, b) => Number(a.number) - Number(b.number)).map(({ frame }) => frame),
        }));
}

/** Ping-pong does not double its ends, so each pass after the first is one step shorter. */
function ClipOf({ name, isPingPong, passes = Infinity }: ClipData, steps: Step[]): Clip {
    if (!isPingPong || steps.length === 1) return Clip.Of(name, new Sequence(steps, passes * steps.length));
    return Clip.Of(name, new Sequence([...steps, ...steps.slice(1, -1).reverse()], 1 + passes * (steps.length - 1)));
}

/** Gives a number to each clip whose name is taken. */
function Unique(clips: Clip[], onRenamed: (name: string, renamed: string) => void): Clip[] {
    const taken = new Set(clips.map(({ name }) => name));
    const counts = new Map<string, number>();
    return clips.map((clip) => {
        const { name, views } = clip;
        let count = (counts.get(name) ?? 0) + 1;
        while (count > 1 && taken.has(`${name} (${count})`)) count++;
        counts.set(name, count);
        if (count === 1) return clip;
        onRenamed(name, `${name} (${count})`);
        return new Clip(`${name} (${count})`, new Map(views.map(({ direction, sequence }) => [direction, sequence])));
    });
}
