import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContainerOf } from "../babylon/containers.js";
import { IsInstance, IsTransformNode } from "../babylon/nodes.js";
import { SideTable } from "../babylon/state.js";
import type { SettingsStore } from "../settings/store.js";
import type { PlaceName } from "../settings/table.js";
import { RecentCopies } from "./copies.js";
import { HoldCopyLayers } from "./copyLayers.js";
import { ReadEntry, type Reading, type Reference } from "./entry.js";
import { ClaimKey, KeyIn, NodesKnownAs } from "./keys.js";
import { Append, Kinship } from "./matching.js";
import { HasEntry, WithoutEntry } from "./metadata.js";
import { BehaviorOf, type BehaviorType } from "./savedBehavior.js";

export type Saved = readonly [node: Node, entry: unknown];

interface Link {
    node: Node;
    store: SettingsStore;
    name: PlaceName;
    reference: Reference;
}

interface Waiting {
    store: WeakRef<SettingsStore>;
    name: PlaceName;
}

const refused = new SideTable<Node, true>("refused");
/** References whose nodes were missing, by key. A later file may bring them. */
const dangling = new SideTable<Scene, Map<string, Waiting[]>>("dangling");

/** The entries of nodes that have just come into a scene. */
export function EntriesOf(nodes: readonly Node[]): Saved[] {
    const saved: Saved[] = [];
    const bare = new Map<Mesh, InstancedMesh[]>();
    for (const node of nodes) {
        if (BehaviorOf(node) || refused.get(node) || node.isDisposed()) continue;
        if (HasEntry(node.metadata)) saved.push([node, node.metadata.billboardKit]);
        else if (IsInstance(node) && !ContainerOf(node)) Append(bare, node.sourceMesh, node);
    }
    for (const [source, instances] of bare) InheritEntries(source, instances.sort(ByAge), saved);
    return saved;
}

/**
 * A container's instances are copied without their metadata. The copies are made in a known order, and keep their
 * names unless the caller renames them, which leads back to each one's original.
 */
function InheritEntries(source: Mesh, copies: InstancedMesh[], saved: Saved[]): void {
    const origin = ContainerOf(source) ? source : source.source;
    if (!origin || !ContainerOf(origin)) return;
    const held = RecentCopies(source.getScene()).heldInstancesOf(origin);
    const originals: Node[] = origin === source ? [origin, ...held] : held;
    const byName = new Map<string, Node[]>();
    for (const original of originals) Append(byName, original.name, original);
    const isWholeRounds = copies.length % originals.length === 0;

    copies.forEach((copy, rank) => {
        const namesakes = byName.get(copy.name) ?? [];
        const inOrder = isWholeRounds ? originals[rank % originals.length] : undefined;
        const original = (namesakes.length === 1 ? namesakes[0] : inOrder) ?? namesakes.at(0) ?? origin;
        const metadata: unknown = original.metadata;
        if (HasEntry(metadata)) saved.push([copy, metadata.billboardKit]);
    });
}

/** Turns entries that came into a scene together into behaviours. One that cannot be read is left as it is. */
export function Revive(scene: Scene, saved: readonly Saved[], types: readonly BehaviorType[]): void {
    const arrivals = new Map<string, Node[]>();
    const readings: [node: Node, key: string | null, reading: Reading][] = [];
    for (const [node, entry] of saved.toSorted((a, b) => ByAge(a[0], b[0]))) {
        const key = KeyIn(entry);
        if (key !== null) Append(arrivals, key, node);
        const reading = Read(node, entry, types);
        if (key !== null && ClaimKey(node, key) && reading?.type === null) HoldCopyLayers(node, true);
        if (!reading) continue;
        node.metadata = WithoutEntry(node.metadata);
        readings.push([node, key, reading]);
    }

    const candidatesFor = ({ node: key }: Reference) => arrivals.get(key) ?? NodesKnownAs(scene, key);
    // The copies of each saved reference that several nodes answer to, oldest first.
    const ambiguous = new Map<string, Link[]>();
    for (const [node, key, reading] of readings) {
        const open = reading.references.filter(([name, reference]) => {
            const candidates = candidatesFor(reference);
            if (candidates.length === 1) Settle(reading, name, candidates[0]);
            return candidates.length !== 1;
        });
        const store = Attach(node as TransformNode, reading);
        if (!store) continue;
        for (const [name, reference] of open) {
            const link = { node, store, name, reference };
            if (candidatesFor(reference).length === 0) Dangle(scene, link);
            else Append(ambiguous, JSON.stringify([name, reference.node, key ?? node.uniqueId]), link);
        }
    }
    ResolveAmbiguous(ambiguous.values(), candidatesFor);
    ResolveDangling(scene, arrivals);
}

/** Makes a reference an option like any other, which spares the behaviour a second set-up. */
function Settle(reading: Reading, name: PlaceName, node: Node): void {
    Object.assign(reading.options, { [name]: node });
    const others = Object.entries(reading.carried ?? {}).filter(([key]) => key !== name);
    reading.carried = others.length > 0 ? Object.fromEntries(others) : null;
}

function ResolveAmbiguous(groups: Iterable<Link[]>, candidatesFor: (reference: Reference) => Node[]): void {
    const kinships = new Map<string, Kinship>();
    for (const copies of groups) {
        const [{ reference }] = copies;
        const candidates = candidatesFor(reference);
        const kinship = kinships.get(reference.node) ?? new Kinship(candidates);
        kinships.set(reference.node, kinship);
        copies.forEach(({ node, store, name }, rank) => {
            // Copies of a file arrive one after the other, so the n-th last referrer goes with the n-th last target.
            store.set({ [name]: kinship.closestTo(node) ?? candidates[Math.max(0, candidates.length - copies.length + rank)] });
        });
    }
}

function Read(node: Node, entry: unknown, types: readonly BehaviorType[]): Reading | null {
    try {
        const reading = ReadEntry(entry, types);
        if (reading.type && !IsTransformNode(node)) throw new Error(`a ${node.getClassName()} cannot be a billboard.`);
        return reading;
    } catch (error) {
        refused.set(node, true);
        Logger.Warn(`Billboard on "${node.name}": the saved entry is kept but not used, because ${(error as Error).message}`);
        return null;
    }
}

function Attach(node: TransformNode, { type, options, carried, pivot }: Reading): SettingsStore | null {
    if (!type) return null;
    if (pivot) node.setPivotPoint(pivot);
    const behavior = type.create(options);
    behavior._store.carried = carried;
    node.addBehavior(behavior, true);
    return behavior._store;
}

function Dangle(scene: Scene, { store, name, reference }: Link): void {
    const outcome = name === "target" ? "it faces the camera" : "it draws nothing";
    const label = typeof reference.name === "string" ? reference.name : reference.node;
    Logger.Warn(store.message(`its ${name} "${label}" is not in the scene, so ${outcome}; the reference is kept.`));
    const waiting = dangling.get(scene) ?? new Map<string, Waiting[]>();
    dangling.set(scene, waiting);
    Append(waiting, reference.node, { store: new WeakRef(store), name });
}

function ResolveDangling(scene: Scene, arrivals: Map<string, Node[]>): void {
    const waiting = dangling.get(scene);
    for (const [key, nodes] of waiting ? arrivals : []) {
        for (const { store: weakStore, name } of waiting?.get(key) ?? []) {
            const store = weakStore.deref();
            if (store?.carried?.[name]) store.set({ [name]: nodes[0] });
        }
        waiting?.delete(key);
    }
}

function ByAge(a: Node, b: Node): number {
    return a.uniqueId - b.uniqueId;
}
