import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Node } from "@babylonjs/core/node.js";
import { Describe, Merge, SameValue } from "../settings/check.js";
import { IsPlainObject, type SettingsStore } from "../settings/store.js";
import { BeamSchema, BillboardSchema, Settings, type PlaceName, type Schema } from "../settings/table.js";
import type { SettingName, Values } from "../settings/types.js";

export const VERSION = 1;

/** What a node carries under `metadata.billboardKit`. Its other keys are settings. See docs/saving.md. */
export interface Entry {
    version: number;
    /** Left out for a billboard. A `"reference"` has no behaviour: another node points at it. */
    type?: "beam" | "reference";
    /** What references know this node by. */
    key?: string;
    /** The user's metadata, when that is not an object that the entry can be added to. */
    userMetadata?: unknown;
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
    schema: Schema | null;
    options: Partial<Values>;
    references: [PlaceName, Reference][];
    /** Unknown keys, and the references until they are resolved. */
    carried: Record<string, unknown> | null;
}

const OWN_KEYS = ["version", "type", "key", "userMetadata"];
const NEVER_KEPT = ["__proto__", "constructor", "prototype"];

/** The entry for a behaviour: what differs from the defaults, and whatever it carries from the file it came from. */
export function WriteEntry(store: SettingsStore, refer: (node: Node) => Reference): Entry {
    const { schema } = store;
    const values = store.poll();
    const entry: Entry = { version: VERSION };
    if (schema.type === "beam") entry.type = "beam";
    if (store.carried) Object.assign(entry, JSON.parse(JSON.stringify(store.carried)));
    for (const name of schema.names) {
        const value = values[name];
        if (SameValue(name, value, schema.defaults[name])) continue;
        const json = value instanceof Node ? refer(value) : ToJson(value);
        // A point held by reference can go bad unseen. JSON would write null, and the whole entry would be lost.
        if (!Array.isArray(json) || json.every(Number.isFinite)) entry[name] = json;
    }
    return entry;
}

export function ToJson(value: Exclude<Values[SettingName], Node>): unknown {
    if (typeof value !== "object" || value === null) return value;
    return value instanceof Vector2 ? [value.x, value.y] : [value.x, value.y, value.z];
}

/** @throws an error that names the cause, if the entry is damaged or from a newer version */
export function ReadEntry(entry: unknown): Reading {
    if (!IsPlainObject(entry)) throw new Error(`${Describe(entry)} is not an object.`);
    const { version, type } = entry;
    if (typeof version === "number" && version > VERSION) {
        throw new Error(`version ${version} is newer than this kit reads (${VERSION}); upgrade babylonjs-billboard-kit.`);
    }
    if (version !== VERSION) throw new Error(`version ${Describe(version)} is not a format version; use ${VERSION}.`);
    if (type === "reference") return { schema: null, options: {}, references: [], carried: null };
    if (type !== undefined && type !== "beam") throw new Error(`type ${Describe(type)} is unknown; use "beam", or leave it out.`);

    const schema = type === "beam" ? BeamSchema : BillboardSchema;
    const options: Record<string, unknown> = {};
    const reading: Reading = { schema, options, references: [], carried: null };
    for (const [key, value] of Object.entries(entry)) {
        if (OWN_KEYS.includes(key) || NEVER_KEPT.includes(key)) continue;
        const name = key as SettingName;
        const isKnown = schema.names.includes(name);
        const isReference = isKnown && Settings[name].kind === "place" && IsPlainObject(value) && typeof value.node === "string";
        if (isReference) reading.references.push([name as PlaceName, value as unknown as Reference]);
        if (isKnown && !isReference) options[name] = FromJson(name, value);
        else (reading.carried ??= {})[key] = value;
    }
    Merge(schema, schema.defaults, options);
    return reading;
}

function FromJson(name: SettingName, value: unknown): unknown {
    const { kind } = Settings[name];
    if (kind === "number") return value === "Infinity" ? Infinity : value;
    if (kind === "boolean" || kind === "choice" || (kind === "place" && value === null)) return value;
    const length = kind === "offset" ? 2 : 3;
    if (!Array.isArray(value) || value.length !== length || !value.every(Number.isFinite)) {
        throw new Error(`${name} ${Describe(value)} is not a vector; use an array of ${length} numbers.`);
    }
    return kind === "offset" ? Vector2.FromArray(value) : Vector3.FromArray(value);
}
