import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsHeld } from "../runtime/adapter/containers.js";
import { DefineLayer, Hold, Release } from "../runtime/adapter/layers.js";
import { BillboardOf, IsBone, IsInstance, IsMesh } from "../runtime/adapter/nodes.js";
import { CopyBehavior, RecentCopies, SettleCopies } from "./copies.js";
import { AddEntries, type SavedNode } from "./save.js";

let cloneDepth = 0;
/** An instance is copied by its source's `createInstance`, which must then not copy the source's behaviour. */
let isCopyingInstance = false;
/** The instances that are kept only because their source is a billboard. */
const guarded = new WeakSet<InstancedMesh>();
/** The container mesh that each recent clone was made from. */
const origins = new WeakMap<Mesh, Mesh>();

/** Whether Babylon is copying a node's properties one by one. */
export function IsCloning(): boolean {
    return cloneDepth > 0;
}

function Copy<T extends Node | null>(original: Node, copy: () => T): T {
    cloneDepth++;
    isCopyingInstance = IsInstance(original);
    try {
        const result = copy();
        if (result) CopyBehavior(original, result);
        return result;
    } finally {
        cloneDepth--;
        isCopyingInstance = false;
    }
}

const NodeLayer = DefineLayer<TransformNode, Node>(
    (Base) =>
        class extends Base {
            override serialize(into?: SavedNode): unknown {
                SettleCopies();
                const saved = super.serialize(into) as SavedNode | undefined;
                // Some mesh classes fill in their argument and return nothing.
                AddEntries(this, (saved ?? into) as SavedNode);
                return saved;
            }

            override clone(...args: Parameters<TransformNode["clone"]>): TransformNode | null {
                const copy = Copy(this, () => super.clone(...args));
                if (copy && IsMesh(this) && this.instances.length > 0 && IsHeld(this)) AwaitInstances(copy as Mesh, this);
                return copy;
            }
        }
);

const InstancingLayer = DefineLayer<Mesh, Node>(
    (Base) =>
        class extends Base {
            override createInstance(name: string): InstancedMesh {
                if (IsInstance(this)) return Copy(HeldInstance(this.sourceMesh, name) ?? this, () => super.createInstance(name));
                const isCopyOfInstance = isCopyingInstance;
                isCopyingInstance = false;
                const original = isCopyOfInstance ? null : (HeldInstance(this, name) ?? this);
                const instance = super.createInstance(name);
                if (BillboardOf(this)) Guard(instance, true);
                if (original) CopyBehavior(original, instance);
                return instance;
            }
        }
);

/** A container copies one of its instances by asking the source, or its copy, for a new one of the same name. */
function HeldInstance(source: Mesh, name: string): InstancedMesh | undefined {
    const origin = origins.get(source) ?? source;
    return IsHeld(origin) ? RecentCopies(source.getScene()).nextHeldInstance(origin, name) : undefined;
}

function AwaitInstances(clone: Mesh, original: Mesh): void {
    origins.set(clone, original);
    Hold(clone, InstancingLayer);
    RecentCopies(clone.getScene()).cleanUps.push(() => {
        origins.delete(clone);
        Release(clone, InstancingLayer);
    });
}

/** Makes Babylon's own save and copy calls on a node include the kit's data. Calls with `on` and without pair up. */
export function Keep(node: Node, on: boolean): void {
    if (IsBone(node)) return;
    const change = on ? Hold : Release;
    change(node, NodeLayer);
    if (IsMesh(node) || IsInstance(node)) change(node, InstancingLayer);
    if (IsInstance(node)) Keep(node.sourceMesh, on);
}

/** Keeps the plain instances of a billboard mesh, whose copies would otherwise take the mesh's behaviour. */
export function GuardInstances(mesh: Mesh, on: boolean): void {
    for (const instance of mesh.instances) Guard(instance, on);
}

function Guard(instance: InstancedMesh, on: boolean): void {
    if (guarded.has(instance) === on) return;
    if (on) guarded.add(instance);
    else guarded.delete(instance);
    (on ? Hold : Release)(instance, NodeLayer);
    (on ? Hold : Release)(instance, InstancingLayer);
}
