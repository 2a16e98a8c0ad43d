import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsBone, IsHeld, IsInstance, IsMesh, IsOutOfScene, SceneOf } from "../../babylon/nodes.js";
import { DefineClonedOverrides, DefineCopyOverrides, DefineSkeletonOverrides } from "../../babylon/overrides/copy.js";
import { Hold, Release } from "../../babylon/overrideSet.js";
import { SideTable, Unwrap } from "../../babylon/state.js";
import { CopyBehaviors, RecentCopies, SettleCopies } from "./copies.js";
import { REFERENCE, VERSION } from "./entry.js";
import { SkeletonKeyOf } from "./keys.js";
import { ReplaceEntry } from "./metadata.js";
import { AddEntries, type SavedNode } from "./save.js";
import { BehaviorsOf } from "./savedBehavior.js";

/** The node that Babylon is copying in each scene. */
const beingCopied = new SideTable<Scene, Node>("beingCopied");
/** The instances that have these overrides only because their source has a behaviour. */
const guarded = new SideTable<InstancedMesh, true>("guarded");
/** The container mesh that each recent clone was made from. */
const origins = new SideTable<Mesh, Mesh>("origin");

/** Whether Babylon is copying the node's properties one by one. */
export function IsBeingCopied(node: Node): boolean {
    return beingCopied.get(SceneOf(node)) === Unwrap(node);
}

/** @param original the node whose behaviours the copy gets */
function Copy<T extends Node | null>(node: Node, original: Node, copy: () => T): T {
    const scene = SceneOf(node);
    const outer = beingCopied.get(scene);
    beingCopied.set(scene, node);
    try {
        const result = copy();
        if (result) CopyBehaviors(original, Unwrap(result));
        return result;
    } finally {
        beingCopied.set(scene, outer);
    }
}

function Serialize(node: Node, serialize: () => SavedNode | undefined, into?: SavedNode): unknown {
    SettleCopies(SceneOf(node));
    const saved = serialize();
    // Some mesh classes fill in their argument and return nothing.
    AddEntries(node, (saved ?? into) as SavedNode);
    return saved;
}

function Clone(node: Node, clone: () => Node | null): Node | null {
    const copy = Copy(node, node, clone);
    if (copy && IsMesh(node) && node.instances.length > 0 && IsHeld(node)) AwaitInstances(copy as Mesh, node);
    return copy;
}

function CreateInstance(node: Mesh | InstancedMesh, create: () => InstancedMesh, name: string): InstancedMesh {
    if (IsInstance(node)) return Copy(node, HeldInstance(node.sourceMesh, name) ?? node, create);
    // An instance is copied by its source's `createInstance`, which must then not copy the source's behaviour.
    const copied = beingCopied.get(SceneOf(node));
    const original = copied && IsInstance(copied) ? null : (HeldInstance(node, name) ?? node);
    const instance = create();
    if (BehaviorsOf(node).length > 0) Guard(instance, true);
    if (original) CopyBehaviors(original, Unwrap(instance));
    return instance;
}

const CopyOverrides = DefineCopyOverrides({ serialize: Serialize, clone: Clone, createInstance: CreateInstance });

const ConstructorOverrides = DefineClonedOverrides((source, copy) => {
    if (!IsBeingCopied(source)) CopyBehaviors(source, copy);
});

/** Skeletons repeat their names, so one that has a bone pointed at is saved with a key. Its clone's bones are that bone's copies. */
const SkeletonOverrides = DefineSkeletonOverrides({
    serialize(skeleton, saved) {
        saved.metadata = ReplaceEntry(skeleton.metadata, { version: VERSION, type: REFERENCE, key: SkeletonKeyOf(skeleton) });
    },
    clone({ bones }, copy) {
        bones.forEach((bone, index) => CopyBehaviors(bone, copy.bones[index]));
    },
});

/** A container copies one of its instances by asking the source, or its copy, for a new one of the same name. */
function HeldInstance(source: Mesh, name: string): InstancedMesh | undefined {
    const origin = origins.get(source) ?? source;
    if (!IsHeld(origin)) return undefined;
    const recent = RecentCopies(SceneOf(source));
    if (name === `instance of ${origin.name}`) recent.instanced.add(origin);
    // Every loaded node has a container. In the scene, only the name that a container gives the source's copy tells its calls from the app's.
    const isByContainer = origin !== source || IsOutOfScene(origin) || recent.instanced.has(origin);
    return isByContainer ? recent.nextHeldInstance(origin, name) : undefined;
}

function AwaitInstances(clone: Mesh, original: Mesh): void {
    origins.set(clone, original);
    Hold(clone, CopyOverrides);
    RecentCopies(SceneOf(clone)).cleanUps.push(() => {
        origins.set(clone, undefined);
        Release(clone, CopyOverrides);
    });
}

/** Makes Babylon's own save and copy calls on a node include the kit's data, until it is released as often. */
export function HoldCopyOverrides(node: Node): void {
    ChangeCopyOverrides(node, Hold);
}

export function ReleaseCopyOverrides(node: Node): void {
    ChangeCopyOverrides(node, Release);
}

function ChangeCopyOverrides(node: Node, change: typeof Hold): void {
    if (IsBone(node)) return change(node.getSkeleton(), SkeletonOverrides);
    change(node, CopyOverrides);
    if (IsMesh(node)) change(node.onClonedObservable, ConstructorOverrides);
    if (IsInstance(node)) change(node.sourceMesh, CopyOverrides);
}

/** Covers the plain instances of a mesh with a behaviour, whose copies would otherwise take the mesh's. */
export function GuardInstances(mesh: Mesh, on: boolean): void {
    for (const instance of mesh.instances) Guard(instance, on);
}

function Guard(instance: InstancedMesh, on: boolean): void {
    if (Boolean(guarded.get(instance)) === on) return;
    guarded.set(instance, on || undefined);
    if (on) Hold(instance, CopyOverrides);
    else Release(instance, CopyOverrides);
}
