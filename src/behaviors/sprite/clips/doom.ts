import { Describe } from "../../../settings/check.js";
import { BaseNameOf, GroupBy, WithoutEnding } from "../reading/names.js";
import { Clip, DIRECTION_COUNT, Mirror, Sequence, type Step } from "./clip.js";

// "TROOA2A8" is four letters, then a pose and a rotation. A second pair is the same picture, mirrored.

const NAME = /^([a-z\d_]{4})([a-z[\]^][0-9a-g])([a-z[\]^][0-9a-g])?$/i;
/** By direction. Rotation 0 is all of them. */
const ROTATIONS = "192a3b4c5d6e7f8g";

interface Picture {
    actor: string;
    pose: string;
    rotation: string;
    step: Step;
}

/**
 * A clip of all the poses of each actor, and one of each pose.
 * @param stills the step that shows each frame
 * @returns null if the frames are not named that way
 */
export function DoomClips(names: readonly string[], stills: readonly Step[]): Clip[] | null {
    if (!names.every((name) => NAME.test(BareNameOf(name)))) return null;
    const pictures = PicturesOf(names, stills);
    const actors = ActorsOf(pictures);
    // "frame1" to "frame8" have the same form.
    const isEvident = pictures.length > names.length || actors.some((poses) => poses.length > 1);
    if (!isEvident || !actors.flat().every(IsWhole)) return null;
    const ofActors = actors.map((poses) => ClipOf(poses[0][0].actor, poses));
    return [...ofActors, ...actors.flat().map((pose) => ClipOf(pose[0].actor + pose[0].pose, [pose]))];
}

/**
 * What can be made of Doom's names in a sheet that has other frames too, or poses that lack a side: a clip of each whole pose. And
 * for any sheet, a clip of each run of poses that look the same from all sides, as a death does. "POSSM0" to "POSSU0" are "POSSM-U".
 */
export function DoomGuesses(names: readonly string[], stills: readonly Step[], notes: string[]): Clip[] {
    // "frame1" to "frame8" have the same form, and are one pose.
    const actors = ActorsOf(PicturesOf(names, stills)).filter((poses) => poses.filter(IsWhole).length > 1);
    const nameOf = ([{ actor, pose }]: Picture[]) => actor + pose;
    return actors.flatMap((poses) => {
        const whole = poses.filter(IsWhole);
        const broken = poses.filter((pose) => !IsWhole(pose)).map(nameOf);
        if (broken.length > 0) notes.push(`The poses ${Describe(broken)} lack a front or a back, so they are no clips.`);
        const runs: Picture[][][] = [];
        for (const pose of whole.filter(([{ rotation }]) => rotation === "0")) {
            const run = runs.at(-1);
            if (run && LetterOf(pose) === LetterOf(run[0]) + run.length) run.push(pose);
            else runs.push([pose]);
        }
        const ofRuns = runs.filter((run) => run.length > 1 && run.length < poses.length);
        return [
            ClipOf(poses[0][0].actor, whole),
            ...ofRuns.map((run) => ClipOf(`${nameOf(run[0])}-${run[run.length - 1][0].pose}`, run)),
            ...whole.map((pose) => ClipOf(nameOf(pose), [pose])),
        ];
    });
}

const BareNameOf = (name: string) => WithoutEnding(BaseNameOf(name));
const LetterOf = ([{ pose }]: Picture[]) => pose.toUpperCase().charCodeAt(0);

function PicturesOf(names: readonly string[], stills: readonly Step[]): Picture[] {
    return names.flatMap((name, index): Picture[] => {
        const [, actor, first, second] = NAME.exec(BareNameOf(name)) ?? [];
        if (!actor) return [];
        const step = stills[index];
        const picture = ([pose, rotation]: string, shown: Step) => ({
            actor,
            pose,
            rotation: rotation.toLowerCase(),
            step: shown,
        });
        const plain = picture(first, step);
        return second ? [plain, picture(second, { ...step, drawing: Mirror(step.drawing) })] : [plain];
    });
}

/** The poses of each actor, each as its pictures. */
function ActorsOf(pictures: Picture[]): Picture[][][] {
    return [...GroupBy(pictures, ({ actor }) => actor.toLowerCase()).values()].map(PosesOf);
}

function PosesOf(pictures: Picture[]): Picture[][] {
    const poses = GroupBy(pictures, (picture) => LetterOf([picture]));
    return [...poses].sort(([a], [b]) => a - b).map(([, pose]) => pose);
}

/** A pose has one picture for all sides, or at least those from its front round to its back. */
function IsWhole(pose: Picture[]): boolean {
    const has = (wanted: string) => pose.some(({ rotation }) => rotation === wanted);
    return has("0") ? pose.length === 1 : has("1") && has("5");
}

function ClipOf(name: string, poses: Picture[][]): Clip {
    const directions = new Set(poses.flat().map(({ rotation }) => Math.max(ROTATIONS.indexOf(rotation), 0)));
    const sequenceFor = (direction: number) => new Sequence(poses.map((pose) => NearestIn(pose, direction)));
    return new Clip(name, new Map([...directions].map((direction) => [direction, sequenceFor(direction)])));
}

function NearestIn(pose: Picture[], direction: number): Step {
    const cosineOf = ({ rotation }: Picture) =>
        Math.cos((2 * Math.PI * (ROTATIONS.indexOf(rotation) - direction)) / DIRECTION_COUNT);
    return pose.reduce((best, picture) => (cosineOf(picture) > cosineOf(best) ? picture : best)).step;
}
