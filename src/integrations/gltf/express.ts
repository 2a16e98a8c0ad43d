import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Entry } from "../../core/saving/entry.js";
import { ToJson } from "../../core/saving/writing.js";
import { SameValue } from "../../settings/check.js";
import { FacingTable } from "../../settings/facingTable.js";
import type { Schema } from "../../settings/schema.js";
import { AXES, EntryFromExtension, ParseExtension, type KhrBillboard } from "./extension.js";

/** An entry, split into the nearest extension and whatever that leaves unsaid. */
export interface Expression {
    extension: KhrBillboard;
    /** Null if the extension says it all. */
    extras: Entry | null;
}

/** Why the extension cannot even approximate an entry, or null if it can. */
export function Obstacle(entry: Entry): string | null {
    if (entry.type !== undefined) return `${/^[aeiou]/.test(entry.type) ? "an" : "a"} ${entry.type}`;
    if (entry.mode === "axial" || entry.mode === "velocity") return `mode "${entry.mode}"`;
    return entry.target ? "a target" : null;
}

/** @param entry in glTF's space, with no obstacle */
export function Express(entry: Entry): Expression {
    const [front, up, axis] = (["front", "up", "axis"] as const).map((name) =>
        Vector3.FromArray(ValueOf(entry, name) as number[]).normalize()
    );
    let rotationAxis = AXES.slice(0, 2);
    if (entry.mode === "cylindrical") {
        const parts = axis.asArray().map(Math.abs);
        rotationAxis = [AXES[parts.indexOf(Math.max(...parts))]];
    }
    if (entry.rollWithCamera && rotationAxis[0] !== "Z") rotationAxis.push("Z");

    // About one axis, a reader may pin the side direction instead of up. Try each up, and keep what reads back best.
    const side = front.cross(up).normalize();
    const ups = entry.mode === "cylindrical" ? [up, side, side.negate()] : [up];
    const candidates = ups.map((candidate) => {
        const extension = {
            viewDirection: Tidy(front),
            up: Tidy(candidate),
            rotationAxis,
            scaleWithDistance: entry.sizing !== undefined,
            overlay: entry.overlay === true,
        };
        return { extension: WithoutDefaults(extension), unsaid: Difference(entry, EntryFromExtension(extension)) };
    });
    const [{ extension, unsaid }] = candidates.sort(
        (a, b) => SizeOf(a.unsaid) - SizeOf(b.unsaid) || SizeOf(a.extension) - SizeOf(b.extension)
    );
    return { extension, extras: SizeOf(unsaid) > 0 ? { version: entry.version, ...unsaid } : null };
}

/** The billboard that turns as another behaviour's entry does. */
export function AsBillboard(entry: Entry, { defaults }: Schema): Entry {
    const billboard: Entry = { version: entry.version };
    for (const [name, setting] of Object.entries(FacingTable)) {
        if (name in entry) billboard[name] = entry[name];
        else if (!SameValue(setting, defaults[name], setting.default)) billboard[name] = ToJson(setting, defaults[name]);
    }
    return billboard;
}

/** The loader puts extras over the extension's meaning, so such an entry must overrule every setting that the extension implies. */
export function WithOwnDefaults(entry: Entry, { settings, defaults }: Schema, { extension }: Expression): Entry {
    const names = Object.keys(EntryFromExtension(ParseExtension(extension, () => {}))).filter((name) =>
        Object.hasOwn(settings, name)
    );
    return { ...Object.fromEntries(names.map((name) => [name, ToJson(settings[name], defaults[name])])), ...entry };
}

function SizeOf(object: object): number {
    return Object.keys(object).length;
}

function ValueOf(entry: Entry, name: string): unknown {
    if (name in entry || !Object.hasOwn(FacingTable, name)) return entry[name];
    const setting = FacingTable[name as keyof typeof FacingTable];
    return ToJson(setting, setting.default);
}

/** The values to put over `base` so that it means `entry`. */
function Difference(entry: Entry, base: Entry): Record<string, unknown> {
    const isSame = (a: unknown, b: unknown) =>
        Array.isArray(a) && Array.isArray(b)
            ? a.every((part: number, index) => Math.abs(part - (b[index] as number)) < 1e-12)
            : a === b;
    const names = Object.keys({ ...base, ...entry }).filter((name) => !isSame(ValueOf(entry, name), ValueOf(base, name)));
    return Object.fromEntries(names.map((name) => [name, ValueOf(entry, name)]));
}

function WithoutDefaults(extension: Required<KhrBillboard>): KhrBillboard {
    const defaults: Record<string, unknown> = {
        viewDirection: [0, 0, 1],
        up: [0, 1, 0],
        rotationAxis: AXES,
        scaleWithDistance: false,
        overlay: false,
    };
    return Object.fromEntries(Object.entries(extension).filter(([name, value]) => String(value) !== String(defaults[name])));
}

function Tidy(vector: Vector3): number[] {
    return vector.asArray().map((part) => part + 0);
}
