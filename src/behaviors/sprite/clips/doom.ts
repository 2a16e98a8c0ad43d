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
    const matches = names.map((name) => NAME.exec(WithoutEnding(BaseNameOf(name))));
    if (!matches.every((match) => match !== null)) return null;
    const pictures = matches.flatMap(([, actor, first, second], index): Picture[] => {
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
    const actors = [...GroupBy(pictures, ({ actor }) => actor.toLowerCase()).values()].map(PosesOf);
    // "frame1" to "frame8" have the same form.
    const isEvident = pictures.length > names.length || actors.some((poses) => poses.length > 1);
    if (!isEvident || !actors.flat().every(IsWhole)) return null;
    const ofActors = actors.map((poses) => ClipOf(poses[0][0].actor, poses));
    return [...ofActors, ...actors.flat().map((pose) => ClipOf(pose[0].actor + pose[0].pose, [pose]))];
}

function PosesOf(pictures: Picture[]): Picture[][] {
    const poses = GroupBy(pictures, ({ pose }) => pose.toUpperCase().charCodeAt(0));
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
