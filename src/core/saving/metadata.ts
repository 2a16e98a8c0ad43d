import { IsPlainObject } from "../../settings/check.js";
import type { Entry } from "./entry.js";

// Clones share their metadata object, which is the user's. So these functions make new objects, and edit none.

export function HasEntry(metadata: unknown): metadata is { billboardKit: unknown } {
    return IsPlainObject(metadata) && Object.hasOwn(metadata, "billboardKit");
}

/** The user's metadata with an entry added, or inside the entry if it has no room for one. */
export function WithEntry(metadata: unknown, entry: Entry): object {
    if (metadata === null || metadata === undefined) return { billboardKit: entry };
    // An empty object would be taken for no metadata at all when the entry is removed again.
    const hasRoom = IsPlainObject(metadata) && typeof metadata.toJSON !== "function" && Object.keys(metadata).length > 0;
    return hasRoom ? { ...metadata, billboardKit: entry } : { billboardKit: { ...entry, userMetadata: metadata } };
}

/** The user's metadata as it was before `WithEntry`. */
export function WithoutEntry(metadata: unknown): unknown {
    if (!HasEntry(metadata)) return metadata;
    const { billboardKit: entry, ...rest } = metadata;
    const wrapped = IsPlainObject(entry) && Object.hasOwn(entry, "userMetadata") ? entry.userMetadata : null;
    if (Object.keys(rest).length === 0) return wrapped;
    // Plain Babylon let someone add keys beside the wrapped value. Both are the user's.
    return wrapped === null || (IsPlainObject(wrapped) && Object.keys(wrapped).length === 0)
        ? rest
        : { userMetadata: wrapped, ...rest };
}

/** Metadata that may have an entry, with another in its place, or with none. */
export function ReplaceEntry(metadata: unknown, entry: Entry | null): unknown {
    if (!entry) return WithoutEntry(metadata);
    if (!HasEntry(metadata)) return WithEntry(metadata, entry);
    const before = metadata.billboardKit;
    const wraps = IsPlainObject(before) && Object.hasOwn(before, "userMetadata");
    return { ...metadata, billboardKit: wraps ? { ...entry, userMetadata: before.userMetadata } : entry };
}
