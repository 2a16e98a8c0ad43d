// Clips that a sheet's names only suggest. A guess takes no name that plays already, and does not widen the sheet's box.
import { Describe } from "../../../settings/check.js";
import type { FrameData } from "../reading/data.js";
import { GroupBy } from "../reading/names.js";
import type { Catalogue } from "./catalogue.js";
import { Clip, Sequence, type Step } from "./clip.js";
import { DIRECTIONS, FindDirections } from "./directions.js";
import { DoomGuesses } from "./doom.js";

/** "side" stands for the right, unless another word says which side. */
const NAMED_SIDE = /side[ _.-]?(left|right)|(left|right)[ _.-]?side/i;

/**
 * @param undirected the clips and lone frames whose names may hold a direction, or null if directions are not to be looked for
 * @param steps the step that shows each frame
 */
export function GuessClips(
    frames: readonly FrameData[],
    steps: Step[],
    undirected: Clip[] | null,
    known: Catalogue,
    notes: string[]
): Clip[] {
    const tagged = ByOwnTags(frames, steps);
    const guesses = [...tagged];
    if (undirected) {
        const renamed = [...undirected, ...tagged].map(({ name, views }) =>
            Clip.Of(name.replace(NAMED_SIDE, "$1$2"), views[0].sequence)
        );
        const hasBothSides = (drawn: ReadonlyMap<number, Sequence>) => drawn.has(DIRECTIONS.left) && drawn.has(DIRECTIONS.right);
        guesses.unshift(...FindDirections(renamed, (drawn) => drawn.size > 2 || hasBothSides(drawn)));
        guesses.push(
            ...DoomGuesses(
                frames.map(({ name }) => name),
                steps,
                notes
            )
        );
    }
    const byName = GroupBy(guesses, ({ name }) => name.toLowerCase());
    return [...byName.values()].map(([first]) => first).filter(({ name }) => known.indexOf(name) < 0);
}

/** Tells of a sheet in which nothing moves, or in which only a guess does. */
export function NoteOnClips({ clips, stills, guessed }: Catalogue): string[] {
    if (clips.length > 0 || stills.length === 1) return [];
    const first = `With no clip named, a sprite shows the frame ${Describe(stills[0].name)}.`;
    if (guessed.length > 0) return [`Its clips, such as ${Describe(guessed[0].name)}, are guessed from its frames. ${first}`];
    return [`No clip was found among its ${stills.length} frames; define some with the clips option. ${first}`];
}

function ByOwnTags(frames: readonly FrameData[], steps: Step[]): Clip[] {
    const tagged = frames.flatMap(({ tag, layer }, index) => (tag === undefined ? [] : { tag, layer, step: steps[index] }));
    const hasLayers = new Set(tagged.map(({ layer }) => layer)).size > 1;
    const groups = GroupBy(tagged, ({ tag, layer }) => (hasLayers && layer ? `${layer} ${tag}` : tag));
    return [...groups].map(([name, members]) => Clip.Of(name, new Sequence(members.map(({ step }) => step))));
}
