import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import type { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { EditTracks } from "../../babylon/animationGroups.js";
import { IsHeld } from "../../babylon/nodes.js";
import { IsEntry, VERSION, type Entry } from "./entry.js";
import { KeyOf } from "./keys.js";
import { YoungestBefore } from "./matching.js";
import { HasEntry, ReplaceEntry } from "./metadata.js";
import { RivalOn, type SavedBehavior } from "./savedBehavior.js";

// Babylon finds a track's target by its id, among nodes alone. So tracks on behaviours are saved in their group's metadata.

/** A track on a behaviour's setting. */
export interface SavedTrack {
    /** The key of the behaviour's node. */
    node: string;
    type: string;
    /** As Babylon saves an `Animation`. */
    animation: unknown;
}

export interface SavedGroup {
    metadata?: unknown;
    targetedAnimations: { animation: { keys: { values?: number[] }[] } }[];
}

/** The saved tracks that are still in a group's metadata. */
export function UnreadTracksOf({ metadata }: { metadata?: unknown }): unknown[] {
    const entry = HasEntry(metadata) ? metadata.billboardKit : null;
    return IsEntry(entry) && Array.isArray(entry.tracks) ? entry.tracks : [];
}

/** The node of a track's target, if that is an attached behaviour of the kit's. */
function NodeOf(target: Partial<SavedBehavior> | null): Node | null {
    return (target?._kitStore && target.attachedNode) ?? null;
}

/** @param entries those of the saved nodes. One that a track needs gets a key. */
export function SaveTracks(group: AnimationGroup, saved: SavedGroup, entries: ReadonlyMap<Node | null, Entry>): void {
    const tracks: SavedTrack[] = [];
    saved.targetedAnimations = saved.targetedAnimations.filter(({ animation }, index) => {
        const behavior = group.targetedAnimations[index].target as SavedBehavior;
        const node = NodeOf(behavior);
        const entry = entries.get(node);
        if (!node || !entry) return true;
        entry.key = KeyOf(node);
        // Babylon leaves out the values of a track of `Vector2`s.
        const keys = group.targetedAnimations[index].animation.getKeys();
        animation.keys.forEach((key, at) => (key.values ??= (keys[at].value as Partial<Vector2>).asArray?.()));
        tracks.push({ node: entry.key, type: behavior._kitStore.schema.type, animation });
        return false;
    });
    if (tracks.length > 0)
        saved.metadata = ReplaceEntry(group.metadata, { version: VERSION, tracks: [...UnreadTracksOf(group), ...tracks] });
}

/**
 * A container's copy of a group still drives the behaviours of the container's nodes. This gives it those of the nodes' copies.
 * @param copies of each node, oldest first
 */
export function RetargetTracks(group: AnimationGroup, copies: ReadonlyMap<Node | null, readonly Node[]>): void {
    const changes = group.targetedAnimations.flatMap((track) => {
        const behavior = track.target as SavedBehavior;
        const node = NodeOf(behavior);
        const copy = node && IsHeld(node) && YoungestBefore(copies.get(node) ?? [], group);
        const target = copy && RivalOn(copy, behavior._kitStore.schema);
        return target ? [{ track, target }] : [];
    });
    if (changes.length > 0) EditTracks(group, () => changes.forEach(({ track, target }) => (track.target = target)));
}
