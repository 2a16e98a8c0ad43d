import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { RemoveNow } from "../../babylon/observers.js";
import { SideTable } from "../../babylon/state.js";
import { IsNode } from "../../settings/check.js";
import type { Schema, Values } from "../../settings/schema.js";
import type { SettingsStore } from "../../settings/store.js";

interface Watch {
    readonly stores: Set<SettingsStore>;
    readonly observer: Observer<Node>;
}

/** One observer for each node that is pointed at, however many behaviours point at it. */
const watches = new SideTable<Node, Watch>("referrers");

export function IsReferenced(node: Node): boolean {
    return watches.get(node) !== undefined;
}

/** Whether the behaviours that point at the node all stand beside. */
export function IsReferencedOnlyFromBeside(node: Node): boolean {
    return [...(watches.get(node)?.stores ?? [])].every((store) => store.schema.standsBeside);
}

/** The nodes that a set of values points at. */
export function NodesIn({ places }: Schema, values: Values): Node[] {
    const nodes: Node[] = [];
    for (const name of places) {
        const place = values[name];
        if (IsNode(place) && !nodes.includes(place)) nodes.push(place);
    }
    return nodes;
}

/** Unsets the store's settings that point at `node` once it is disposed. */
export function Watch(node: Node, store: SettingsStore): void {
    const watch =
        watches.get(node) ??
        watches.set(node, { stores: new Set<SettingsStore>(), observer: node.onDisposeObservable.add(OnDisposed) });
    watch.stores.add(store);
}

function OnDisposed(node: Node): void {
    watches.get(node)?.stores.forEach(DropDisposed);
}

export function Unwatch(node: Node, store: SettingsStore): void {
    const watch = watches.get(node);
    if (!watch) return;
    watch.stores.delete(store);
    if (watch.stores.size > 0) return;
    RemoveNow(node.onDisposeObservable, watch.observer);
    watches.set(node, undefined);
}

export function DropDisposed(store: SettingsStore): void {
    for (const name of store.schema.places) {
        const place = store.values[name];
        if (IsNode(place) && place.isDisposed()) store.setUnasked({ [name]: null });
    }
}
