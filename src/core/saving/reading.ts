import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Describe, IsEmbeddedFile, IsPlainObject, Merge } from "../../settings/check.js";
import { IsFile } from "../../settings/schema.js";
import type { FileContext, Setting } from "../../settings/setting.js";
import { WithData } from "./carried.js";
import { Describes, ENTRY_KEYS, HasDecidingPart, IsEntry, VERSION, type Entry, type EntryPart, type Reference } from "./entry.js";
import type { BehaviorClass } from "./savedBehavior.js";

/** The meaning of a valid part. */
export interface Reading {
    Behavior: BehaviorClass;
    pivot?: Vector3;
    options: Record<string, unknown>;
    references: [name: string, reference: Reference][];
    /** Unknown keys, files, and the references until they are resolved. */
    carried: Record<string, unknown>;
}

const NEVER_KEPT = ["__proto__", "constructor", "prototype"];

/** @throws an error that names the cause, if the entry is from a newer version, or too damaged to tell its parts apart */
export function CheckEntry(json: unknown): asserts json is Entry {
    if (IsEntry(json)) return;
    if (!IsPlainObject(json)) throw new Error(`${Describe(json)} is not an object.`);
    CheckVersion(json.version);
    throw new Error(`beside ${Describe(json.beside)} is not a list; use an array of behaviours.`);
}

function CheckVersion(version: unknown): void {
    if (typeof version === "number" && version > VERSION) {
        throw new Error(`version ${version} is newer than this kit reads (${VERSION}); upgrade babylonjs-billboard-kit.`);
    }
    if (version !== VERSION) throw new Error(`version ${Describe(version)} is not a format version; use ${VERSION}.`);
}

export function ClassFor(type: unknown, classes: readonly BehaviorClass[]): BehaviorClass | undefined {
    return classes.find(({ _schema: schema }) => Describes(schema, type));
}

/**
 * @returns null if the entry has no deciding behaviour
 * @throws an error that names the cause, if that part is damaged or of an unknown type
 */
export function ReadDecidingPart(entry: Entry, classes: readonly BehaviorClass[], file?: FileContext): Reading | null {
    if (!HasDecidingPart(entry)) return null;
    const Behavior = ClassFor(entry.type, classes);
    if (!Behavior) {
        const named = classes.filter(({ _schema: schema }) => !schema.isImplied && !schema.standsBeside);
        const types = named.map(({ _schema: schema }) => Describe(schema.type));
        throw new Error(`type ${Describe(entry.type)} is unknown; use ${types.join(", ")}, or leave it out.`);
    }
    if (Behavior._schema.standsBeside) throw new Error(`type ${Describe(entry.type)} stands beside; list it under "beside".`);
    const reading = ReadSettings(entry, Behavior, file);
    if (entry.pivot !== undefined) reading.pivot = Vector3.FromArray(NumbersOf("pivot", entry.pivot, 3));
    return reading;
}

/** @throws an error that names the cause, if the part is damaged or of an unknown type */
export function ReadBesidePart(part: unknown, classes: readonly BehaviorClass[], file?: FileContext): Reading {
    if (!IsPlainObject(part)) throw new Error(`${Describe(part)} is not an object.`);
    if (part.version !== undefined) CheckVersion(part.version);
    const Behavior = ClassFor(part.type, classes);
    if (Behavior?._schema.standsBeside) return ReadSettings(part, Behavior, file);
    throw new Error(`type ${Describe(part.type)} is not one that this kit can put beside; upgrade babylonjs-billboard-kit.`);
}

function ReadSettings(part: EntryPart, Behavior: BehaviorClass, file?: FileContext): Reading {
    const schema = Behavior._schema;
    const reading: Reading = { Behavior, options: {}, references: [], carried: {} };
    for (const [name, json] of Object.entries(part)) {
        if (ENTRY_KEYS.includes(name) || NEVER_KEPT.includes(name)) continue;
        const setting = schema.names.includes(name) ? schema.settings[name] : null;
        if (!setting) {
            reading.carried[name] = json;
        } else if (IsFile(setting) && json !== null) {
            reading.carried[name] = IsEmbeddedFile(json) ? WithData(json, file) : json;
        } else if (setting.kind === "place" && IsReference(json)) {
            reading.references.push([name, json]);
            reading.carried[name] = json;
        } else {
            reading.options[name] = FromJson(name, setting, json, file);
        }
    }
    Merge(schema, schema.defaults, reading.options);
    return reading;
}

function IsReference(json: unknown): json is Reference {
    return IsPlainObject(json) && typeof json.node === "string";
}

/** The value for a saved form, which is still to be checked. */
export function FromJson(name: string, setting: Setting, json: unknown, file?: FileContext): unknown {
    switch (setting.kind) {
        case "boolean":
        case "choice":
            return json;
        case "number":
            return json === "Infinity" ? Infinity : json;
        case "color":
        case "custom":
            return setting.fromJson && json !== null ? setting.fromJson(json, file) : json;
        case "offset":
            return Vector2.FromArray(NumbersOf(name, json, 2));
        default:
            if (setting.default === null && json === null) return null;
            return Vector3.FromArray(NumbersOf(name, json, 3));
    }
}

function NumbersOf(name: string, json: unknown, length: number): number[] {
    if (Array.isArray(json) && json.length === length && json.every(Number.isFinite)) return json as number[];
    throw new Error(`${name} ${Describe(json)} is not a vector; use an array of ${length} numbers.`);
}
