import { IsPlainObject } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";

export const VERSION = 1;
/** The type of an entry whose node has no behaviour, but is pointed at. */
export const REFERENCE = "reference";
/**
 * The type of an entry whose behaviours all stand beside. Release 0.1.0 saves again an entry whose type it does not know,
 * and would drop all but the key of a reference.
 */
export const PLAIN = "plain";

/** One behaviour in a file: its type, and its settings. */
export interface EntryPart {
    /** Left out for the implied type. */
    type?: string;
    [setting: string]: unknown;
}

/** What a node carries under `metadata.billboardKit`: the part for its deciding behaviour, and more. See docs/saving.md. */
export interface Entry extends EntryPart {
    version: number;
    /** What references know this node by. */
    key?: string;
    /** The user's metadata, when that is not an object that the entry can be added to. */
    userMetadata?: unknown;
    /** The pivot point of an instance or a transform node. */
    pivot?: unknown;
    /** The parts for the behaviours that stand beside. */
    beside?: unknown[];
    /** In glTF, the keys of what the exporter has folded into this node: a light, a camera or a bone. */
    aliases?: unknown;
}

/** The keys of an entry that are no settings. */
export const ENTRY_KEYS = ["version", "type", "key", "userMetadata", "pivot", "beside", "aliases"];

/** A node as a setting's saved value. The name is for people and messages only. */
export interface Reference {
    node: string;
    name?: string;
    /** For a bone, the key of its skeleton. */
    skeleton?: string;
}

/** Whether this version can tell an entry's parts apart, whatever they hold. */
export function IsEntry(json: unknown): json is Entry {
    return IsPlainObject(json) && json.version === VERSION && (json.beside === undefined || Array.isArray(json.beside));
}

export function HasDecidingPart({ type }: Entry): boolean {
    return type !== PLAIN && type !== REFERENCE;
}

/** Whether an entry holds more than its key and the parts that stand beside: a deciding part, or keys of a later version's. */
export function HasOwnContent(entry: Entry): boolean {
    return HasDecidingPart(entry) || Object.keys(entry).some((name) => !ENTRY_KEYS.includes(name));
}

/** Whether a part of this type is for a behaviour with this schema. */
export function Describes(schema: Schema, type: unknown): boolean {
    return type === undefined ? schema.isImplied === true : type === schema.type;
}

export function TypeOf(part: unknown): unknown {
    return IsPlainObject(part) ? part.type : undefined;
}

/**
 * An entry of these parts, or null if there are none.
 * @param deciding an entry whose other parts are left out
 */
export function JoinParts(deciding: Entry | null, beside: unknown[]): Entry | null {
    if (beside.length > 0)
        return deciding && HasDecidingPart(deciding)
            ? { ...deciding, beside }
            : { ...deciding, version: VERSION, type: PLAIN, beside };
    if (!deciding?.beside) return deciding;
    const entry = { ...deciding };
    delete entry.beside;
    return entry;
}
