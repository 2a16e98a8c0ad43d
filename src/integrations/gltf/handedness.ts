import { Describes, IsEntry, type Entry, type EntryPart } from "../../core/saving/entry.js";
import { FlipX } from "../../core/saving/handedness.js";
import { IsPlainObject } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";
import type { Space } from "../../settings/setting.js";

/**
 * Which spaces change handedness. World directions and points change with the scene; model directions change only
 * with the geometry, which the exporter converts and the loader does not.
 */
export type Flips = Record<Space, boolean>;

/** The entry in the other handedness. A part that none of the schemas describes stays as it is. */
export function Convert(entry: Entry, schemas: readonly Schema[], flips: Flips): Entry {
    const converted = ConvertPart(entry, schemas, flips);
    if (IsEntry(entry) && entry.beside)
        converted.beside = entry.beside.map((part) => (IsPlainObject(part) ? ConvertPart(part, schemas, flips) : part));
    return converted;
}

function ConvertPart<Given extends EntryPart>(part: Given, schemas: readonly Schema[], flips: Flips): Given {
    const schema = schemas.find((each) => Describes(each, part.type));
    const changes: EntryPart = {};
    for (const [name, setting] of Object.entries(schema?.settings ?? {})) {
        const spaces = typeof setting.space === "function" ? setting.space(part) : setting.space;
        for (const space of [spaces ?? []].flat()) {
            if (!flips[space] || !(name in part)) continue;
            const json = changes[name] ?? part[name];
            changes[name] = setting.kind === "custom" && setting.mirror ? setting.mirror(json, space) : FlipX(json);
        }
    }
    return { ...part, ...changes };
}
