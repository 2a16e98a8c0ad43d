import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsBone } from "../../babylon/nodes.js";
import { Append, SideTable } from "../../babylon/state.js";
import type { PlaceSetting } from "../../settings/setting.js";
import type { SettingsStore } from "../../settings/store.js";
import type { Reference } from "./entry.js";
import { BONE, OwnerOf } from "./keys.js";
import { Kinship } from "./matching.js";
import { AliasOfBone, SavedBones } from "./savedBones.js";
import { ReviveTracks } from "./savedTracks.js";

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
    /** What each reference to a bone has given. Every arrival is noted before the first is looked for. */
    private readonly foundBones = new Map<string, Node[]>();
    private readonly bones: SavedBones;

    constructor(private readonly scene: Scene) {
        this.bones = new SavedBones(scene);
    }

    noteArrival(key: string, node: Node): void {
        Append(this.arrivals, key, node);
    }

    candidatesFor(reference: Reference): Node[] {
        if (!reference.node.startsWith(BONE)) return this.nodesKnownAs(reference.node);
        const { bones, foundBones } = this;
        const alias = AliasOfBone(reference);
        const find = () => this.arrivals.get(alias)?.map((joint) => bones.linkedTo(joint)) ?? bones.candidatesFor(reference);
        const found = foundBones.get(alias) ?? find();
        foundBones.set(alias, found);
        return found;
    }

    /**
     * Takes a link that no node answers to, or several.
     * @param key the saved key of the node that refers
     */
    postpone(link: Link, key: string | null): void {
        const { node, store, name, reference } = link;
        if (this.candidatesFor(reference).length === 0) this.dangle(link);
        else Append(this.ambiguous, JSON.stringify([store.schema.type, name, reference, key ?? node.uniqueId]), link);
    }

    finish(): void {
        this.resolveAmbiguous();
        this.resolveDangling();
        for (const group of this.scene.animationGroups) ReviveTracks(group, (key) => this.nodesKnownAs(key));
    }

    private nodesKnownAs(key: string): Node[] {
        const owner = OwnerOf(this.scene, key);
        return this.arrivals.get(key) ?? (owner ? [owner] : []);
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
        const kinships = new Map<Node[], Kinship>();
        for (const copies of this.ambiguous.values()) {
            const candidates = this.narrowed(copies);
            const kinship = kinships.get(candidates) ?? new Kinship(candidates);
            kinships.set(candidates, kinship);
            const isDoubtful = candidates.length > copies.length && this.areOfOneFile(candidates);
            copies.forEach(({ node, store, name }, rank) => {
                // Copies of a file arrive one after the other, so the n-th last referrer goes with the n-th last target.
                const inOrder = candidates[Math.max(0, candidates.length - copies.length + rank)];
                const relative = kinship.closestTo(node);
                store.setUnasked({ [name]: relative ?? inOrder });
                if (relative || !isDoubtful) return;
                const text = `${candidates.length} nodes answer to its ${name} "${inOrder.name}", and it takes the last; set it again if that is wrong.`;
                store.warnOnce(name, text);
            });
        }
    }

    /** More nodes than referrers may have one key, if someone has duplicated a node in the file. The saved name then decides. */
    private narrowed(copies: Link[]): Node[] {
        const [{ reference }] = copies;
        const candidates = this.candidatesFor(reference);
        if (candidates.length <= copies.length) return candidates;
        const namesakes = candidates.filter(({ name }) => name === reference.name);
        return namesakes.length > 0 && namesakes.length < candidates.length ? namesakes : candidates;
    }

    /** Bones that answer to one name may be of files that were loaded in turn, and the last is then the right one. */
    private areOfOneFile(candidates: Node[]): boolean {
        const ageOf = (node: Node) => (IsBone(node) ? node.getSkeleton().uniqueId : node.uniqueId);
        const [first, last] = candidates.slice(-2).map(ageOf);
        return !IsBone(candidates[0]) || !this.scene.meshes.some(({ uniqueId }) => uniqueId > first && uniqueId < last);
    }

    private resolveDangling(): void {
        const waiting = dangling.get(this.scene);
        if (!waiting) return;
        for (const [key, links] of waiting) {
            const mayHaveCome = this.arrivals.has(key) || key.startsWith(BONE);
            const left = links.filter((link) => IsStillWaiting(link) && !(mayHaveCome && this.resolve(link)));
            if (left.length > 0) waiting.set(key, left);
            else waiting.delete(key);
        }
    }

    private resolve({ store: weakStore, name }: Waiting): boolean {
        const store = weakStore.deref() as SettingsStore;
        const node = this.candidatesFor(store.carried?.[name] as Reference).at(0);
        if (node) store.setUnasked({ [name]: node });
        return node !== undefined;
    }
}

function IsStillWaiting({ store, name }: Waiting): boolean {
    return store.deref()?.carried?.[name] !== undefined;
}
