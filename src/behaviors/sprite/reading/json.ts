import { IsPlainObject } from "../../../settings/check.js";

type Entry = [key: string, value: unknown];

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;
const asWritten = new WeakMap<object, Entry[]>();

/** JSON whose keys are read in lower case. `EntriesOf` has them as they were written. */
export function ParseJson(text: string): unknown {
    try {
        JSON.parse(text);
        // `JSON.parse` sorts keys that are numbers, and keeps one of those that repeat. Numbering each key stops both.
        let keys = 0;
        const numbered = text.replace(STRING, (token, colon?: string) => (colon ? `"${keys++} ${token.slice(1)}` : token));
        return JSON.parse(numbered, (_key, value: unknown) => (IsPlainObject(value) ? WithoutNumbers(value) : value));
    } catch (cause) {
        throw new Error(`its JSON is damaged or cut short (${(cause as Error).message}).`, { cause });
    }
}

/** An object's entries in the file's order, with those that repeat. */
export function EntriesOf(object: object): Entry[] {
    return asWritten.get(object) ?? [];
}

function WithoutNumbers(numbered: object): object {
    const entries = Object.entries(numbered).map(([key, value]): Entry => [key.slice(key.indexOf(" ") + 1), value]);
    const object = Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));
    asWritten.set(object, entries);
    return object;
}
