import { WithData } from "../../core/saving/carried.js";
import type { EntryPart } from "../../core/saving/entry.js";
import { HashOf } from "../../core/saving/hash.js";
import { IsEmbeddedFile, IsPlainObject, type EmbeddedFile } from "../../settings/check.js";
import type { FileContext } from "../../settings/setting.js";

// An icon that has no lasting address is saved as an embedded file, whose data is a `data:` URL. Its loaded value is that URL.

/** The value of an embedded icon whose data is missing starts with this, and goes on with the id. */
export const MISSING_ICON = "embedded:";
/** A shorter `data:` URL is saved as it is. */
const SHORTEST_EMBEDDED = 256;

/** The ids of the icons of the save that is under way, by their data. */
const ids = new Map<string, string>();

/** Embeds the icons of a part and of its items. @param blobs the content of each `blob:` URL that has been read */
export function EmbedIcons(part: EntryPart, blobs: ReadonlyMap<string, string> | null, files: EmbeddedFile[]): void {
    const items: unknown[] = Array.isArray(part.items) ? part.items : [];
    for (const saved of [part, ...items]) {
        if (!IsPlainObject(saved) || typeof saved.icon !== "string") continue;
        const url = blobs?.get(saved.icon) ?? saved.icon;
        const file = FileFor(url);
        saved.icon = file ?? url;
        if (file) files.push(file);
    }
}

export function IconFromJson(json: unknown, file?: FileContext): unknown {
    return IsEmbeddedFile(json) ? (WithData(json, file).data ?? MISSING_ICON + json.id) : json;
}

function FileFor(url: string): EmbeddedFile | null {
    if (url.startsWith(MISSING_ICON)) return { id: url.slice(MISSING_ICON.length) };
    if (url.length < SHORTEST_EMBEDDED || !url.startsWith("data:")) return null;
    if (ids.size === 0) queueMicrotask(() => ids.clear());
    const id = ids.get(url) ?? HashOf(url);
    ids.set(url, id);
    return { id, data: url };
}
