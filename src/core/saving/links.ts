import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../babylon/state.js";
import type { PlaceSetting } from "../../settings/setting.js";
import type { SettingsStore } from "../../settings/store.js";
import type { Reference } from "./entry.js";
import { NodesKnownAs } from "./keys.js";
import { Append, Kinship } from "./matching.js";

/** A saved reference of a revived behaviour. */
export interface Link {
    node: Node;
    store: SettingsStore;
    name: string;
    reference: Reference;
}

interface Waiting {
    store: WeakRef<SettingsStore>;
    name: string;
}

/** References whose nodes were missing, by key. A later file may bring them. */
const dangling = new SideTable<Scene, Map<string, Waiting[]>>("dangling");

/** Finds the nodes that saved references mean, among those that came into a scene together and those that it had. */
export class Linker {
    private readonly arrivals = new Map<string, Node[]>();
    /** The copies of each saved reference that several nodes answer to, oldest first. */
    private readonly ambiguous = new Map<string, Link[]>();

    constructor(private readonly scene: Scene) {}

    noteArrival(key: string, node: Node): void {
        Append(this.arrivals, key, node);
    }

    candidatesFor({ node: key }: Reference): Node[] {
        return this.arrivals.get(key) ?? NodesKnownAs(this.scene, key);
    }

    /**
     * Takes a link that no node answers to, or several.
     * @param key the saved key of the node that refers
     */
    postpone(link: Link, key: string | null): void {
        const { node, store, name, reference } = link;
        if (this.candidatesFor(reference).length === 0) this.dangle(link);
        else Append(this.ambiguous, JSON.stringify([store.schema.type, name, reference.node, key ?? node.uniqueId]), link);
    }

    finish(): void {
        this.resolveAmbiguous();
        this.resolveDangling();
    }

    private dangle({ store, name, reference }: Link): void {
        const { whenMissing } = store.schema.settings[name] as PlaceSetting;
        const label = typeof reference.name === "string" ? reference.name : reference.node;
        Logger.Warn(store.message(`its ${name} "${label}" is not in the scene, so ${whenMissing}; the reference is kept.`));
        const waiting = dangling.get(this.scene) ?? new Map<string, Waiting[]>();
        dangling.set(this.scene, waiting);
        Append(waiting, reference.node, { store: new WeakRef(store), name });
    }

    private resolveAmbiguous(): void {
        const kinships = new Map<string, Kinship>();
        for (const copies of this.ambiguous.values()) {
            const [{ reference }] = copies;
            const candidates = this.candidatesFor(reference);
            const kinship = kinships.get(reference.node) ?? new Kinship(candidates);
            kinships.set(reference.node, kinship);
            copies.forEach(({ node, store, name }, rank) => {
                // Copies of a file arrive one after the other, so the n-th last referrer goes with the n-th last target.
                const inOrder = candidates[Math.max(0, candidates.length - copies.length + rank)];
                store.set({ [name]: kinship.closestTo(node) ?? inOrder });
            });
        }
    }

    private resolveDangling(): void {
        const waiting = dangling.get(this.scene);
        if (!waiting) return;
        for (const [key, nodes] of this.arrivals) {
            for (const { store: weakStore, name } of waiting.get(key) ?? []) {
                const store = weakStore.deref();
                if (store?.carried?.[name]) store.set({ [name]: nodes[0] });
            }
            waiting.delete(key);
        }
    }
}
