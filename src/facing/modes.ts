import type { BillboardMode, FacingValues } from "../settings/facingTypes.js";
import type { Frame } from "./frame.js";
import { Vec } from "./vec.js";
import type { Viewer } from "./viewer.js";

const level = new Vec();
const away = new Vec();
const side = new Vec();

/** What a mode decides. The solver, its kernel and the shader of thin instances all follow from these. */
export interface ModeRule {
    /** Whether the node's up lies on the axis, as in `AimAboutAxis`, or only leans toward the axis, as in `AimAtViewer`. */
    readonly isPinned: boolean;
    /** Where the axis comes from. */
    readonly axis: "world" | "model" | "travel";
}

export const Modes: Readonly<Record<BillboardMode, ModeRule>> = {
    // A label. The front points straight at the viewer,
    // and up is as near to the world direction `axis` as that leaves room for.
    spherical: { isPinned: false, axis: "world" },
    // A tree. Up lies on the world direction `axis`, whatever the node's rotation,
    // and the node turns about that until its front is nearest to the viewer.
    cylindrical: { isPinned: true, axis: "world" },
    // A laser. The line `axis` of the model stays where the node's rotation and parents put it (`FindOwnAxis` in prepare.ts),
    // and the node spins about that line until its front is nearest to the viewer.
    axial: { isPinned: true, axis: "model" },
    // A spark. Up lies on the direction in which the anchor last moved (`FollowTravel` in travel.ts),
    // and the node turns about that as a cylindrical one does.
    velocity: { isPinned: true, axis: "travel" },
};

/** Whether `endOn` acts as `how`. A spherical card is never seen end-on, and one that faces a target is not turned to the viewer. */
export function EndsOn(values: FacingValues, how: "round" | "fade"): boolean {
    return values.endOn === how && Modes[values.mode].isPinned && (how === "fade" || !values.target);
}

/** For the pinned modes: up is the axis, and the front is the way to the viewer with its part along the axis taken out. */
export function AimAboutAxis(frame: Frame, toViewer: Vec, axis: Vec, viewer: Viewer): void {
    frame.up.copy(axis);
    if (!frame.front.across(toViewer, axis)) AcrossByViewer(frame.front, axis, viewer);
}

/** For the spherical mode: the front is the way to the viewer, and up is the axis with its part along the front taken out. */
export function AimAtViewer(frame: Frame, toViewer: Vec, axis: Vec, viewer: Viewer): void {
    frame.front.copy(toViewer);
    if (!frame.up.across(axis, toViewer) && !frame.up.across(viewer.up, toViewer)) frame.up.anyAcross(toViewer);
}

/** For a viewer on the axis: the front that it would see a step further back, or a step down its screen. */
function AcrossByViewer(result: Vec, axis: Vec, viewer: Viewer): void {
    if (result.across(viewer.back, axis)) return;
    if (!result.across(viewer.up, axis)) result.anyAcross(axis);
    else if (viewer.back.dot(axis) > 0) result.scale(-1);
}

/** Brings a spherical billboard's `toViewer` within `maxTilt` of the horizon and `maxTurn` of the authored front. */
export function LimitSpherical(toViewer: Vec, axis: Vec, restFront: Vec, values: FacingValues, viewer: Viewer): void {
    LimitTilt(toViewer, axis, values, viewer);
    if (LimitTurn(toViewer, restFront, axis, values)) LimitTilt(toViewer, axis, values, viewer);
}

/** Brings a pinned frame within `maxTurn` of the authored front, measured about the axis. */
export function LimitPinned(frame: Frame, restFront: Vec, values: FacingValues): void {
    if (level.across(restFront, frame.up)) LimitTurn(frame.front, level, frame.up, values);
}

function LimitTilt(direction: Vec, axis: Vec, { maxTilt }: FacingValues, viewer: Viewer): void {
    const height = direction.dot(axis);
    const maxHeight = Math.sin(maxTilt);
    if (maxHeight >= 1 || Math.abs(height) <= maxHeight) return;
    if (!level.across(direction, axis)) AcrossByViewer(level, axis, viewer);
    direction.copy(level).scale(Math.cos(maxTilt));
    direction.addScaled(axis, height < 0 ? -maxHeight : maxHeight);
}

function LimitTurn(direction: Vec, from: Vec, axis: Vec, { maxTurn }: FacingValues): boolean {
    const minCosine = Math.cos(maxTurn);
    if (minCosine <= -1 || direction.dot(from) >= minCosine) return false;
    // From straight behind every way round is as short, so go round the axis.
    if (!away.across(direction, from) && !away.across(side.cross(from, axis), from)) away.anyAcross(from);
    direction.copy(from).scale(minCosine).addScaled(away, Math.sin(maxTurn));
    return true;
}

/** Tips a pinned frame to where the model's real front points, when that is not perpendicular to its up. */
export function Lean(frame: Frame, sine: number): void {
    const cosine = Math.sqrt(1 - sine * sine);
    away.copy(frame.front);
    frame.front.scale(cosine).addScaled(frame.up, sine);
    frame.up.scale(cosine).addScaled(away, -sine);
}

/** Counter-clockwise, up moves toward the viewer's left: against `front × up` in a left-handed scene. */
export function Roll(frame: Frame, { roll }: FacingValues, rightHanded: boolean): void {
    side.cross(frame.front, frame.up);
    frame.up.scale(Math.cos(roll)).addScaled(side, rightHanded ? Math.sin(roll) : -Math.sin(roll));
}
