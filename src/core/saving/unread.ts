import type { Node } from "@babylonjs/core/node.js";
import type { Schema } from "../../settings/schema.js";
import { HasOwnContent, IsEntry, JoinParts, TypeOf, type Entry } from "./entry.js";
import { HasEntry, ReplaceEntry } from "./metadata.js";

// What a file held for a node stays in its metadata until it is revived: for good, if this version cannot read it.

export interface Unread {
    deciding: Entry | null;
    beside: unknown[];
}

/**
 * The parts in the node's metadata.
 * @param isDecided whether the node has a deciding behaviour, which takes the place of a saved one
 */
export function UnreadParts({ metadata }: Node, isDecided: boolean): Unread {
    if (!HasEntry(metadata)) return { deciding: null, beside: [] };
    const entry = metadata.billboardKit;
    // An entry that cannot be taken apart is kept whole, like a part of an unknown type.
    if (!IsEntry(entry)) return { deciding: null, beside: isDecided ? [] : [entry] };
    return { deciding: HasOwnContent(entry) && !isDecided ? entry : null, beside: entry.beside ?? [] };
}

/** A behaviour replaces its saved rival, which must not come back once the behaviour is removed. */
export function DropUnreadRival(node: Node, schema: Schema): void {
    const metadata: unknown = node.metadata;
    if (!HasEntry(metadata)) return;
    const entry = metadata.billboardKit;
    const { deciding, beside } = UnreadParts(node, !schema.standsBeside);
    const others = beside.filter((part) => TypeOf(part) !== schema.type);
    if (schema.standsBeside && others.length === beside.length) return;
    const rest = JoinParts(deciding, others);
    if (rest && IsEntry(entry) && entry.key !== undefined) rest.key = entry.key;
    node.metadata = ReplaceEntry(metadata, rest);
}
