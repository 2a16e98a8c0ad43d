import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { Describe, IsNode, Merge, SameValue } from "../settings/check.js";
import { IsPlainObject, type SettingsStore } from "../settings/store.js";
import type { PlaceName, Setting } from "../settings/table.js";
import type { SettingName, Values } from "../settings/types.js";
import type { BehaviorType } from "./savedBehavior.js";

export const VERSION = 1;
/** The type of an entry that names none. */
const BILLBOARD = "billboard";

/** What a node carries under `metadata.billboardKit`. Its other keys are settings. See docs/saving.md. */
export interface Entry {
    version: number;
    /** Left out for a billboard. A `"reference"` has no behaviour: another node points at it. */
    type?: string;
    /** What references know this node by. */
    key?: string;
    /** The user's metadata, when that is not an object that the entry can be added to. */
    userMetadata?: unknown;
    /** The pivot point of an instance or a transform node. */
    pivot?: unknown;
    [setting: string]: unknown;
}

/** A node as a setting's saved value. The name is for people and messages only. */
export interface Reference {
    node: string;
    name?: string;
}

/** The meaning of a valid entry. */
export interface Reading {
    /** Null if the entry has no behaviour. */
    type: BehaviorType | null;
    pivot?: Vector3;
    options: Partial<Values>;
    references: [PlaceName, Reference][];
    /** Unknown keys, and the references until they are resolved. */
    carried: Record<string, unknown> | null;
}

const OWN_KEYS = ["version", "type", "key", "userMetadata", "pivot"];
const NEVER_KEPT = ["__proto__", "constructor", "prototype"];

/** The entry for a behaviour: what differs from the defaults, and whatever it carries from the file it came from. */
export function WriteEntry(store: SettingsStore, refer: (node: Node) => Reference): Entry {
    const { schema } = store;
    const values = store.poll();
    const entry: Entry = { version: VERSION };
    if (schema.type !== BILLBOARD) entry.type = schema.type;
    if (store.carried) Object.assign(entry, JSON.parse(JSON.stringify(store.carried)));
    for (const name of schema.names) {
        const value = values[name];
        if (SameValue(schema.settings[name], value, schema.defaults[name])) continue;
        const json = IsNode(value) ? refer(value) : ToJson(value);
        // A point held by reference can go bad unseen. JSON would write null, and the whole entry would be lost.
        if (!Array.isArray(json) || json.every((part) => typeof part === "string" || Number.isFinite(part))) entry[name] = json;
    }
    return entry;
}

export function ToJson(value: Exclude<Values[SettingName], Node>): unknown {
    if (typeof value !== "object" || value === null) return value === Infinity ? "Infinity" : value;
    if (Array.isArray(value)) return [...(value as unknown[])];
    if ("_content" in value) return (value as object as { toJSON(): unknown }).toJSON();
    const { x, y, z } = value as Vector3;
    return "z" in value ? [x, y, z] : [x, y];
}

/** @throws an error that names the cause, if the entry is damaged or from a newer version */
export function ReadEntry(entry: unknown, types: readonly BehaviorType[]): Reading {
    if (!IsPlainObject(entry)) throw new Error(`${Describe(entry)} is not an object.`);
    const { version, type: name = BILLBOARD } = entry;
    if (typeof version === "number" && version > VERSION) {
        throw new Error(`version ${version} is newer than this kit reads (${VERSION}); upgrade babylonjs-billboard-kit.`);
    }
    if (version !== VERSION) throw new Error(`version ${Describe(version)} is not a format version; use ${VERSION}.`);
    if (name === "reference") return { type: null, options: {}, references: [], carried: null };
    const type = types.find(({ schema }) => schema.type === name);
    if (!type) {
        const names = types.flatMap(({ schema }) => (schema.type === BILLBOARD ? [] : Describe(schema.type)));
        throw new Error(`type ${Describe(name)} is unknown; use ${names.join(", ")}, or leave it out.`);
    }

    const { schema } = type;
    const options: Record<string, unknown> = {};
    const reading: Reading = { type, options, references: [], carried: null };
    if (entry.pivot !== undefined) reading.pivot = Vector3.FromArray(NumbersOf("pivot", entry.pivot, 3));
    for (const [key, value] of Object.entries(entry)) {
        if (OWN_KEYS.includes(key) || NEVER_KEPT.includes(key)) continue;
        const name = key as SettingName;
        const isKnown = schema.names.includes(name) && !("isReadLater" in schema.settings[name] && value !== null);
        const isReference =
            isKnown && schema.settings[name].kind === "place" && IsPlainObject(value) && typeof value.node === "string";
        if (isReference) reading.references.push([name as PlaceName, value as unknown as Reference]);
        if (isKnown && !isReference) options[name] = FromJson(name, schema.settings[name], value);
        else (reading.carried ??= {})[key] = value;
    }
    Merge(schema, schema.defaults, options);
    return reading;
}

function FromJson(name: SettingName, { kind }: Setting, value: unknown): unknown {
    if (kind === "number") return value === "Infinity" ? Infinity : value;
    if (kind === "boolean" || kind === "choice" || kind === "custom" || (kind === "place" && value === null)) return value;
    return kind === "offset" ? Vector2.FromArray(NumbersOf(name, value, 2)) : Vector3.FromArray(NumbersOf(name, value, 3));
}

function NumbersOf(name: string, value: unknown, length: number): number[] {
    if (Array.isArray(value) && value.length === length && value.every(Number.isFinite)) return value as number[];
    throw new Error(`${name} ${Describe(value)} is not a vector; use an array of ${length} numbers.`);
}
