import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { VERSION, type Entry } from "../../core/saving/entry.js";
import { AreParallel, Describe, IsPlainObject } from "../../settings/check.js";

export const NAME = "KHR_billboard";

export type AxisName = "X" | "Y" | "Z";

/** The extension as it stands in a file. */
export interface KhrBillboard {
    viewDirection?: number[];
    up?: number[];
    rotationAxis?: AxisName[];
    scaleWithDistance?: boolean;
    overlay?: boolean;
}

export const AXES: readonly AxisName[] = ["X", "Y", "Z"];

type Warn = (property: string, problem: string) => void;

/** Reads whatever a file has there. Each wrong value is reported and replaced. */
export function ParseExtension(json: unknown, warn: Warn): Required<KhrBillboard> {
    if (!IsPlainObject(json)) warn("", `${Describe(json)} is not an object; the defaults are used`);
    const given = IsPlainObject(json) ? json : {};

    const direction = (property: string, fallback: Vector3): Vector3 => {
        const value = given[property];
        if (value === undefined) return fallback;
        const length =
            Array.isArray(value) && value.length === 3 && value.every(Number.isFinite) ? Math.hypot(...(value as number[])) : 0;
        if (length > 0 && length < Infinity) return Vector3.FromArray((value as number[]).map((part) => part / length));
        warn(`/${property}`, `${Describe(value)} is not three numbers with some length; ${Describe(fallback.asArray())} is used`);
        return fallback;
    };
    const flag = (property: string): boolean => {
        const value = given[property] === undefined ? false : given[property];
        if (typeof value !== "boolean") warn(`/${property}`, `${Describe(value)} is not a boolean; false is used`);
        return value === true;
    };

    const front = direction("viewDirection", new Vector3(0, 0, 1));
    // A model that faces up or down stands as if it had been tipped over from facing +Z.
    const upright = AreParallel(front, Vector3.UpReadOnly) ? new Vector3(0, 0, -Math.sign(front.y)) : Vector3.Up();
    let up = direction("up", upright);
    if (AreParallel(front, up) || (given.up === undefined && upright.y === 0)) {
        warn("/up", `${Describe(given.up ?? [0, 1, 0])} is parallel to viewDirection; ${Describe(upright.asArray())} is used`);
        up = upright;
    }
    return {
        viewDirection: front.asArray(),
        up: up.asArray(),
        rotationAxis: ParseAxes(given.rotationAxis, warn),
        scaleWithDistance: flag("scaleWithDistance"),
        overlay: flag("overlay"),
    };
}

/** Earlier drafts gave one string, and "All" or "None" for no constraint. */
function ParseAxes(value: unknown, warn: Warn): AxisName[] {
    if (value === undefined) return [...AXES];
    const given = Array.isArray(value) ? (value as unknown[]) : [value];
    const names = given.map((name) => (typeof name === "string" ? name.toUpperCase() : ""));
    const isFree = names.includes("ALL") || names.includes("NONE");
    const listed = AXES.filter((axis) => isFree || names.includes(axis));
    const axes = listed.length > 0 ? listed : [...AXES];
    if (listed.length === 0 || names.some((name) => ![...AXES, "ALL", "NONE"].includes(name))) {
        warn("/rotationAxis", `${Describe(value)} is not a list of "X", "Y" and "Z"; ${Describe(axes)} is used`);
    }
    return axes;
}

/** What the extension means, as an entry in glTF's own space. */
export function EntryFromExtension({
    viewDirection,
    up,
    rotationAxis,
    scaleWithDistance,
    overlay,
}: Required<KhrBillboard>): Entry {
    const entry: Entry = { version: VERSION, front: viewDirection, up, inheritScale: false };
    if (scaleWithDistance) entry.sizing = "distance";
    if (overlay) entry.overlay = true;
    const rolls = rotationAxis.includes("Z") && rotationAxis.length > 1;
    if (rolls) entry.rollWithCamera = true;
    if (rotationAxis.includes("X") && rotationAxis.includes("Y")) return entry;

    const axis = Vector3.FromArray(AXES.map((name) => (name === rotationAxis[0] ? 1 : 0)));
    const upVector = Vector3.FromArray(up);
    const side = upVector.cross(Vector3.FromArray(viewDirection)).normalize();
    const usesSide = Math.abs(side.dot(axis)) > Math.abs(upVector.dot(axis)) + 1e-6;
    const pinned = usesSide ? side : upVector;
    entry.mode = "cylindrical";
    entry.up = pinned.asArray().map((part) => part + 0);
    // Pinned to whichever end of the axis it is nearer at rest, so that it never stands on its head.
    entry.axis = axis.asArray().map((part) => (pinned.dot(axis) < -1e-6 ? 0 - part : part));
    // Rolling with the camera brings the pinned direction upright, and it is the file's up that should be.
    if (usesSide && rolls) entry.roll = -Math.PI / 2;
    return entry;
}
