import { Describes, JoinParts, VERSION, type Entry, type EntryPart, type Reference } from "../../core/saving/entry.js";
import { ToJson } from "../../core/saving/writing.js";
import { Describe, IsPlainObject } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";
import { IsSelfChecked, type Setting } from "../../settings/setting.js";
import { AsSpelledIn } from "../../settings/spelling.js";

// A modelling tool's custom properties are flat, and people type them. This reads one: see docs/gltf.md.

const PROPERTY = "billboard";
/** The side of a model that glTF calls its front. */
const FRONT = [0, 0, 1];

export interface Vocabulary {
    schemas: readonly Schema[];
    /** The node of the file that has this name. */
    findNode(name: string): Reference | undefined;
}

/** The key of the property among a node's extras, as it was typed. */
export function PropertyKeyIn(extras: unknown): string | undefined {
    if (!IsPlainObject(extras)) return undefined;
    return Object.keys(extras).find((key) => key.trim().toLowerCase() === PROPERTY);
}

/**
 * What the property means, as an entry in glTF's own space. Its values are yet to be checked.
 * @throws an error that names the cause, if it means nothing
 */
export function EntryFromProperty(value: unknown, vocabulary: Vocabulary): Entry {
    let deciding: Entry | null = null;
    const beside = [];
    const items = ItemsIn(value);
    if (items.length === 0) throw new Error(`it is empty; ${Advice(vocabulary.schemas)}.`);
    for (const item of items) {
        const typed = typeof item === "string" ? SettingsFromWord(item, vocabulary.schemas) : item;
        if (!IsPlainObject(typed))
            throw new Error(`${Describe(item)} is no word; make the property a string, and ${Advice(vocabulary.schemas)}.`);
        const schema = SchemaFor(typed, vocabulary.schemas);
        const part = PartFrom(typed, schema, vocabulary);
        if (schema.standsBeside) beside.push(part);
        else if (deciding) throw new Error("it names two behaviours that decide how the node is shown; keep one.");
        else deciding = { version: VERSION, ...part };
    }
    return JoinParts(deciding, beside) as Entry;
}

/** A word or an object of settings for each behaviour. */
function ItemsIn(value: unknown): unknown[] {
    if (typeof value !== "string") return Array.isArray(value) ? value : [value];
    const text = value.trim();
    if (/^["{[]/.test(text)) return ItemsIn(ParseJson(text));
    return text.split(",").filter((word) => word.trim() !== "");
}

/** A string in JSON, or a word outside one. */
const STRING_OR_WORD = /"(?:[^"\\]|\\.)*"|\b[a-z]+\b/gi;

function ParseJson(text: string): unknown {
    const respelled = text.replace(STRING_OR_WORD, (token) => {
        if (token.startsWith('"')) return token;
        return token.toLowerCase() === "infinity" ? '"Infinity"' : token.toLowerCase();
    });
    try {
        return JSON.parse(respelled);
    } catch (cause) {
        throw new Error(`${text} is not JSON; write it like {"mode": "cylindrical"}, with straight double quotes.`, { cause });
    }
}

function ModesIn(schemas: readonly Schema[]): readonly string[] {
    const mode = schemas.find((schema) => schema.isImplied)?.settings.mode;
    return mode?.kind === "choice" ? mode.choices : [];
}

const TypesIn = (schemas: readonly Schema[]) => schemas.map((schema) => schema.type);

function Advice(schemas: readonly Schema[]): string {
    return `use one of ${[...ModesIn(schemas), ...TypesIn(schemas)].join(", ")}, or settings as JSON`;
}

function SettingsFromWord(typed: string, schemas: readonly Schema[]): EntryPart {
    const modes = ModesIn(schemas);
    const types = TypesIn(schemas);
    const word = AsSpelledIn([...modes, ...types], typed);
    if (modes.includes(word)) return { mode: word };
    if (types.includes(word)) return { type: word };
    throw new Error(`${Describe(typed.trim())} is neither a mode nor a type; ${Advice(schemas)}.`);
}

const IsTypeKey = (key: string) => AsSpelledIn(["type"], key) === "type";

function SchemaFor(typed: Record<string, unknown>, schemas: readonly Schema[]): Schema {
    const given = Object.entries(typed).find(([key]) => IsTypeKey(key))?.[1];
    const type = typeof given === "string" ? AsSpelledIn(TypesIn(schemas), given) : given;
    const schema = schemas.find((each) => Describes(each, type));
    if (!schema) throw new Error(`type ${Describe(given)} is unknown; use one of ${TypesIn(schemas).join(", ")}.`);
    return schema;
}

function PartFrom(typed: Record<string, unknown>, schema: Schema, vocabulary: Vocabulary): EntryPart {
    const part: EntryPart = schema.isImplied ? {} : { type: schema.type };
    if (schema.names.includes("front")) part.front = FRONT;
    const names = schema.names.filter((name) => !schema.files.includes(name));
    const given = new Set<string>();
    for (const [key, value] of Object.entries(typed)) {
        if (IsTypeKey(key)) continue;
        const name = AsSpelledIn(names, key);
        // A saved file's unknown key is from a newer version, but here it is a slip of the hand.
        if (!names.includes(name)) throw new Error(`there is no setting ${Describe(key)}; use one of ${names.join(", ")}.`);
        if (given.has(name)) throw new Error(`${name} is given twice; keep one.`);
        given.add(name);
        part[name] = SavedValue(name, schema.settings[name], value, vocabulary);
    }
    return part;
}

function SavedValue(name: string, setting: Setting, value: unknown, vocabulary: Vocabulary): unknown {
    if (IsSelfChecked(setting) && setting.text) {
        const isWords = Array.isArray(setting.default) && Array.isArray(value) && value.every((item) => typeof item === "string");
        if (isWords) return setting.text.read(value.join(", "));
        if (typeof value === "string") return ToJson(setting, setting.text.read(value));
    }
    if (typeof value !== "string") return value;
    if (setting.kind === "choice") return AsSpelledIn(setting.choices, value);
    if (setting.kind === "number") return AsSpelledIn(["Infinity"], value);
    if (setting.kind !== "place") return value;
    const reference = vocabulary.findNode(value);
    if (!reference) throw new Error(`${name} ${Describe(value)} is no node of this file; use an exported object's name.`);
    return reference;
}
