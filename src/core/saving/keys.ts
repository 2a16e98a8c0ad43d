import type { Bone } from "@babylonjs/core/Bones/bone.js";
import type { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { RandomGUID } from "@babylonjs/core/Misc/guid.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsBone } from "../../babylon/nodes.js";
import { SideTable, WeakValues } from "../../babylon/state.js";
import { IsPlainObject } from "../../settings/check.js";
import type { Reference } from "./entry.js";
import { HasEntry } from "./metadata.js";

// Names and ids repeat, and unique ids are given anew on loading, so references go by random keys of their own.

const keys = new SideTable<Node, string>("key");
const owners = new SideTable<Scene, WeakValues<Node>>("nodesByKey");
const skeletonKeys = new SideTable<Skeleton, string>("skeletonKey");
export const BONE = "bone:";
const IsDisposed = (node: Node) => node.isDisposed();

export function HasKey(node: Node): boolean {
    return keys.get(node) !== undefined;
}

export function KeyOf(node: Node): string {
    // A skeleton saves its bones itself, so they cannot be given keys.
    if (IsBone(node)) return BoneKey(node);
    const saved = HasEntry(node.metadata) ? KeyIn(node.metadata.billboardKit) : null;
    if (!HasKey(node) && (saved === null || !ClaimKey(node, saved))) ClaimKey(node, RandomGUID());
    return keys.get(node) as string;
}

export function ReferenceTo(node: Node): Reference {
    const reference = { node: KeyOf(node), name: node.name };
    return IsBone(node) ? { ...reference, skeleton: SkeletonKeyOf(node.getSkeleton()) } : reference;
}

export function SkeletonKeyOf(skeleton: Skeleton): string {
    return skeletonKeys.get(skeleton) ?? skeletonKeys.set(skeleton, RandomGUID());
}

export function KeyIn(entry: unknown): string | null {
    return IsPlainObject(entry) && typeof entry.key === "string" ? entry.key : null;
}

/** Lets a node go by a key, unless another in its scene already does, as when a file is loaded twice. */
export function ClaimKey(node: Node, key: string): boolean {
    const scene = node.getScene();
    if (OwnerOf(scene, key)) return false;
    keys.set(node, key);
    const known = owners.get(scene) ?? owners.set(scene, new WeakValues<Node>(IsDisposed));
    known.set(key, node);
    return true;
}

/** The node of a scene that goes by a key. */
export function OwnerOf(scene: Scene, key: string): Node | null {
    return owners.get(scene)?.get(key) ?? null;
}

export function BoneKey(bone: Bone): string {
    return `${BONE}${bone.getSkeleton().name}/${bone.name}`;
}
