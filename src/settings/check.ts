import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { Unwrap } from "../babylon/state.js";
import { CheckTogether, type Schema, type Values } from "./schema.js";
import { IsEditedInPlace, type NumberSetting, type Setting } from "./setting.js";

/** Directions closer than this, in radians, count as parallel. */
const PARALLEL = 1e-3;
/** The characters of a text that a message quotes. */
const LONGEST = 80;
/** The items of a list that a message quotes. */
const MOST_ITEMS = 8;
const ANGLE_NAMES: Partial<Record<number, string>> = { [Math.PI]: "π", [Math.PI / 2]: "π/2" };

/** Not by its class, which a page may have two copies of. */
export function IsNode(value: unknown): value is Node {
    return typeof (value as Node | null | undefined)?.computeWorldMatrix === "function";
}

export function IsPlainObject(value: unknown): value is Record<string, unknown> {
    return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A file inside a saved scene. Of all the entries that name one id, the first has the data. */
export interface EmbeddedFile {
    id: string;
    data?: unknown;
}

export function IsEmbeddedFile(json: unknown): json is EmbeddedFile {
    return IsPlainObject(json) && typeof json.id === "string";
}

/** A value as a message shows it. */
export function Describe(value: unknown): string {
    if (typeof value === "string") return JSON.stringify(value.length > LONGEST ? `${value.slice(0, LONGEST)}…` : value);
    if (IsNode(value)) return `node "${value.name}"`;
    if (Array.isArray(value)) {
        const items = value.slice(0, MOST_ITEMS).map((item) => (Array.isArray(item) ? "[…]" : Describe(item)));
        return `[${items.join(", ")}${value.length > MOST_ITEMS ? ", …" : ""}]`;
    }
    if (typeof value === "function") return "a function";
    if (typeof value !== "object" || value === null) return String(value);
    const { x, y, z } = value as Partial<Vector3>;
    const { r, g, b, a } = value as Partial<Color4>;
    if (r !== undefined) return `(${(a === undefined ? [r, g, b] : [r, g, b, a]).map(Describe).join(", ")})`;
    if (x === undefined) return "an object";
    const parts = z === undefined ? [x, y] : [x, y, z];
    return `(${parts.map(Describe).join(", ")})`;
}

/**
 * The values that `changes` turn `values` into, with vectors copied.
 * @throws an error that names the setting, the value and the way out
 */
export function Merge<Settings>(schema: Schema<Settings>, values: Values<Settings>, changes: unknown): Values<Settings> {
    if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
        throw new Error(`options ${Describe(changes)} are not an object; pass settings by name, as in { enabled: true }.`);
    }
    let merged: Record<string, unknown> | undefined;
    for (const [name, value] of Object.entries(changes)) {
        if (!schema.names.includes(name)) {
            throw new Error(`there is no setting ${Describe(name)}; use one of ${schema.names.join(", ")}.`);
        }
        if (value === undefined) continue;
        const setting = schema.settings[name];
        const checked = Check(name, setting, Unwrap(value));
        if (SameValue(setting, checked, values[name])) continue;
        merged ??= { ...values };
        merged[name] = checked;
    }
    if (!merged) return values;
    CheckTogether(schema, merged as Values<Settings>);
    return merged as Values<Settings>;
}

/** A finite number as near as the setting's range, and the setting that it must stay below or above, allow. */
export function Clamp(schema: Schema, name: string, value: number, values: Values): number {
    const setting = schema.settings[name] as NumberSetting;
    if (setting.integer) value = Math.round(value);
    let { min = -Infinity, max = Infinity } = setting;
    if (setting.positive) min = Number.EPSILON;
    for (const [lower, upper] of schema.ordered ?? []) {
        if (name === lower) max = values[upper] as number;
        if (name === upper) min = values[lower] as number;
    }
    return IsInRange(setting, value) && setting.positive ? value : Math.min(Math.max(value, min), max);
}

export function SameValue(setting: Setting, a: unknown, b: unknown): boolean {
    if (IsEditedInPlace(setting) && a && b) return (a as Vector3).equals(b as Vector3);
    if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, index) => item === b[index]);
    return a === b;
}

/** Editors have no way to enter `null`, so 0, or a direction of no length, stands for it where that is the default. */
export function NullIfZero(setting: Setting, value: unknown): unknown {
    const isZero = value === 0 || (setting.kind === "direction" && (value as Vector3 | null)?.lengthSquared?.() === 0);
    return isZero && setting.default === null ? null : value;
}

export function AreParallel(a: Vector3, b: Vector3): boolean {
    const lengthA = Math.hypot(a.x, a.y, a.z);
    const lengthB = Math.hypot(b.x, b.y, b.z);
    const cosine = (a.x / lengthA) * (b.x / lengthB) + (a.y / lengthA) * (b.y / lengthB) + (a.z / lengthA) * (b.z / lengthB);
    return Math.abs(cosine) > Math.cos(PARALLEL);
}

/** @returns the value to keep, with a vector copied */
export function Check(name: string, setting: Setting, value: unknown): unknown {
    const refuse = (problem: string): never => {
        throw new Error(`${name} ${Describe(value)} ${problem}.`);
    };
    const { x, y, z } = (value ?? {}) as Vector3;
    const isPoint = Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);
    switch (setting.kind) {
        case "color":
        case "custom":
            return setting.check(value, refuse);
        case "boolean":
            return typeof value === "boolean" ? value : refuse("is not a boolean; use true or false");
        case "choice":
            return (
                setting.choices.find((choice) => choice === value) ??
                refuse(`is unknown; use one of ${setting.choices.map(Describe).join(", ")}`)
            );
        case "number":
            return IsInRange(setting, value) ? value : refuse(`is not allowed; use ${DescribeRange(setting)}`);
        case "direction":
        case "vector":
            if (value === null && setting.default === null) return null;
            if (!isPoint) refuse("is not a finite vector; use a Vector3 of three finite numbers");
            if (setting.kind === "direction" && x === 0 && y === 0 && z === 0)
                refuse("is zero; use a direction with some length");
            return new Vector3(x, y, z);
        case "offset":
            return Number.isFinite(x) && Number.isFinite(y)
                ? new Vector2(x, y)
                : refuse("is not a finite vector; use a Vector2 of two finite numbers");
        case "place":
            if (IsNode(value)) return value.isDisposed() ? refuse("is disposed; use a live node, or null") : value;
            if (value !== null && setting.isNodeOnly) refuse("is not a node; use a Node, or null");
            return value === null || isPoint ? value : refuse("is not a place; use a Node, a finite Vector3 or null");
    }
}

function IsInRange(setting: NumberSetting, value: unknown): boolean {
    if (value === setting.default || (value === Infinity && setting.unlimited)) return true;
    if (setting.integer && !Number.isInteger(value)) return false;
    if (typeof value !== "number" || !Number.isFinite(value) || (setting.positive && value === 0)) return false;
    return value >= (setting.min ?? -Infinity) && value <= (setting.max ?? Infinity);
}

function DescribeRange({ min, max, positive, angle, integer, unlimited, default: fallback }: NumberSetting): string {
    let text = integer ? "a whole number" : "a finite number";
    if (angle) text += " of radians";
    if (min !== undefined) text += positive ? ` above ${min}` : ` from ${min}`;
    if (max !== undefined) text += ` to ${ANGLE_NAMES[max] ?? max}`;
    if (unlimited || fallback === Infinity) text += ", or Infinity";
    else if (fallback === null) text += ", or null";
    return text;
}
