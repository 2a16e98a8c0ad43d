import type { FacingValues } from "../settings/facingTypes.js";
import { Frame } from "./frame.js";
import { Modes } from "./modes.js";
import { ANCHOR, AXIS, LEAN_SINE, MODEL_X, MODEL_Y, MODEL_Z, PIVOT } from "./poseFields.js";
import { Vec, WorldUp } from "./vec.js";

/** An authored transform, as the solver needs it. */
export class Authored {
    readonly world = new Float64Array(16);
    /** The length of each local axis without the parents' scale. */
    readonly ownSize = new Vec(1, 1, 1);
    /** The signs of the node's own scale, as ±1. */
    readonly flips = new Vec(1, 1, 1);
    readonly pivot = new Vec();
    /** Whether the parents mirror the node. */
    mirrored = false;

    /**
     * Sets `mirrored` to whatever mirroring of `world` the node's own flips do not explain.
     * @returns false if a zero scale leaves no way to tell
     */
    inferMirrored(): boolean {
        const volume = term.cross(xAxis.readRow(this.world, 0), yAxis.readRow(this.world, 1)).dot(zAxis.readRow(this.world, 2));
        this.mirrored = volume * this.flips.x * this.flips.y * this.flips.z < 0;
        return volume !== 0;
    }
}

const xAxis = new Vec();
const yAxis = new Vec();
const zAxis = new Vec();
const size = new Vec();
const unitFront = new Vec();
const unitUp = new Vec();
const sizedUp = new Vec();
const side = new Vec();
const axis = new Vec();
const term = new Vec();
const model = new Frame();
const rest = new Frame();

/**
 * Works out everything about a pose that does not depend on the viewer.
 * @returns the authored orientation if it is needed, which lasts until the next call
 */
export function PreparePose(
    values: FacingValues,
    needsRest: boolean,
    authored: Authored,
    pose: Float64Array,
    at: number
): Frame | null {
    const { world, flips } = authored;
    const rule = Modes[values.mode];
    const hasOwnAxis = rule.axis === "model";
    size.set(xAxis.readRow(world, 0).length(), yAxis.readRow(world, 1).length(), zAxis.readRow(world, 2).length());
    if (!values.inheritScale) size.copy(authored.ownSize);
    size.multiply(flips);

    unitFront.copyDirection(values.front);
    unitUp.copyDirection(hasOwnAxis ? values.axis : values.up);
    // A scale that turns the model upside down is meant to: stand the flipped model on its other end.
    if (!hasOwnAxis && term.copy(unitUp).multiply(flips).dot(unitUp) < 0) unitUp.scale(-1);
    // A zero scale can squash the two directions together. They are then taken at their unscaled angle.
    if (!FindModelFrame(size)) FindModelFrame(flips);

    pose[at + LEAN_SINE] = rule.isPinned ? sizedUp.dot(model.front) : 0;

    if (hasOwnAxis) FindOwnAxis(world, values.inheritScale);
    else axis.copyDirection(values.axis);

    side.cross(model.front, model.up).scale(authored.mirrored ? -1 : 1);
    term.set(side.x, model.up.x, model.front.x)
        .scale(size.x)
        .write(pose, at + MODEL_X);
    term.set(side.y, model.up.y, model.front.y)
        .scale(size.y)
        .write(pose, at + MODEL_Y);
    term.set(side.z, model.up.z, model.front.z)
        .scale(size.z)
        .write(pose, at + MODEL_Z);
    term.copy(authored.pivot)
        .moveBy(world)
        .add(values.worldOffset)
        .write(pose, at + ANCHOR);
    authored.pivot.write(pose, at + PIVOT);
    axis.write(pose, at + AXIS);
    return needsRest ? FindRestFrame(flips) : null;
}

/** The front and up of the model once it is scaled. */
function FindModelFrame(scale: Vec): boolean {
    return (
        model.front.copy(unitFront).multiply(scale).normalize() &&
        sizedUp.copy(unitUp).multiply(scale).normalize() &&
        model.up.across(sizedUp, model.front)
    );
}

/** Where the authored rotation puts the model frame, with any shear squared off. */
function FindRestFrame(flips: Vec): Frame {
    xAxis.scale(flips.x).normalize();
    yAxis.scale(flips.y).normalize();
    zAxis.scale(flips.z).normalize();
    if (!TurnAsAuthored(model.front, rest.front)) rest.front.copy(model.front);
    if (!TurnAsAuthored(model.up, term) || !rest.up.across(term, rest.front)) rest.up.anyAcross(rest.front);
    return rest;
}

function TurnAsAuthored(direction: Vec, result: Vec): boolean {
    return result.copy(xAxis).scale(direction.x).addScaled(yAxis, direction.y).addScaled(zAxis, direction.z).normalize();
}

/** The node's own axis in the world. Under shear a slanted axis has a length of its own, and the size follows it. */
function FindOwnAxis(world: Float64Array, keepLength: boolean): void {
    const authoredLength = axis.copy(unitUp).turnBy(world).length();
    const shownLength = term.copy(unitUp).multiply(size).length();
    if (!axis.normalize()) axis.copy(WorldUp);
    else if (keepLength && shownLength > 0) size.scale(authoredLength / shownLength);
}
