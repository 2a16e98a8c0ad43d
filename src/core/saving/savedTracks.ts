import { Animation } from "@babylonjs/core/Animations/animation.js";
import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import { EditTracks } from "../../babylon/animationGroups.js";
import { SideTable } from "../../babylon/state.js";
import { Describe, IsPlainObject } from "../../settings/check.js";
import { VERSION } from "./entry.js";
import { UnreadTracksOf, type SavedTrack } from "./keyframes.js";
import { YoungestBefore } from "./matching.js";
import { ReplaceEntry } from "./metadata.js";
import { BehaviorsOf } from "./savedBehavior.js";

const hasWarned = new SideTable<AnimationGroup, true>("warnedOfTracks");

/**
 * Gives a loaded group its tracks on behaviours. A track whose behaviour is not there stays in the metadata, for a later file or save.
 * @param nodesKnownAs gives the nodes that a key may mean, oldest first
 */
export function ReviveTracks(group: AnimationGroup, nodesKnownAs: (key: string) => readonly Node[]): void {
    const revived: [Animation, object][] = [];
    const problems: string[] = [];
    const unread = UnreadTracksOf(group).filter((track) => {
        try {
            revived.push(ReadTrack(track, group, nodesKnownAs));
            return false;
        } catch (error) {
            problems.push((error as Error).message);
            return true;
        }
    });
    if (problems.length > 0 && !hasWarned.get(group)) {
        hasWarned.set(group, true);
        Logger.Warn(`Billboard: a track of animation group "${group.name}" is kept but not used, because ${problems[0]}`);
    }
    if (revived.length === 0) return;
    group.metadata = ReplaceEntry(group.metadata, unread.length > 0 ? { version: VERSION, tracks: unread } : null);
    EditTracks(group, () => {
        for (const [animation, behavior] of revived) group.addTargetedAnimation(animation, behavior);
    });
}

/** @throws an error that names the cause */
function ReadTrack(json: unknown, group: AnimationGroup, nodesKnownAs: (key: string) => readonly Node[]): [Animation, object] {
    const track = (IsPlainObject(json) ? json : {}) as Partial<SavedTrack>;
    const { keys, property } = IsPlainObject(track.animation) ? track.animation : {};
    if (typeof track.node !== "string" || typeof property !== "string" || !Array.isArray(keys) || keys.length === 0)
        throw new Error("it is damaged.");
    // A file and a container make their groups after their nodes, which tells the copies of one node apart.
    const candidates = nodesKnownAs(track.node);
    const node = YoungestBefore(candidates, group) ?? candidates.at(0);
    const behavior = node && BehaviorsOf(node).find(({ _kitStore: store }) => store.schema.type === track.type);
    if (!behavior) throw new Error(`its ${Describe(track.type)} is not in the scene.`);
    // Babylon would throw as the group starts.
    const value = property
        .split(".")
        .reduce<unknown>((owner, name) => (owner as Record<string, unknown> | null)?.[name], behavior);
    if (value === undefined) throw new Error(`${behavior.name} has no setting ${Describe(property)}.`);
    return [ParseAnimation(track.animation), behavior];
}

/** Babylon reads the values of a track of `Vector2`s as `Vector3`s. */
function ParseAnimation(json: unknown): Animation {
    const animation = Animation.Parse(json);
    if (animation.dataType !== Animation.ANIMATIONTYPE_VECTOR2) return animation;
    for (const key of animation.getKeys()) key.value = new Vector2().copyFrom(key.value as Vector2);
    return animation;
}
