import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsTransformNode } from "../../babylon/nodes.js";
import { SideTable } from "../../babylon/state.js";
import { Describe } from "../../settings/check.js";
import type { FileContext } from "../../settings/setting.js";
import { HoldCopyOverrides } from "./copyCalls.js";
import { ENTRY_KEYS, HasDecidingPart, HasOwnContent, IsEntry, JoinParts, type Entry } from "./entry.js";
import { ClaimKey, KeyIn } from "./keys.js";
import { Linker } from "./links.js";
import { ByAge } from "./matching.js";
import { MaterialFinder } from "./materialFinder.js";
import { HasEntry, ReplaceEntry, WithEntry } from "./metadata.js";
import { CheckEntry, ReadBesidePart, ReadDecidingPart, type Reading } from "./reading.js";
import { RivalOn, type BehaviorClass } from "./savedBehavior.js";
import { SourcesOf, type SourceFile } from "./sourceFile.js";

export type Saved = readonly [node: Node, entry: unknown];

/** An entry, split into the parts that can be used and the rest. */
interface Outcome {
    readings: Reading[];
    unread: Entry | null;
}

const refused = new SideTable<Node, true>("refused");

/** Whether the user has been warned of what is left in the node's metadata. */
export function WasRefused(node: Node): boolean {
    return refused.get(node) === true;
}

/**
 * Turns entries that came into a scene together into behaviours. What cannot be read is left in the node's metadata.
 * @param source the file of all the entries, if the caller has it
 */
export function Revive(scene: Scene, given: readonly Saved[], classes: readonly BehaviorClass[], source?: SourceFile): void {
    const saved = given.filter(([node]) => !node.isDisposed()).sort((a, b) => ByAge(a[0], b[0]));
    if (saved.length === 0) return;
    const linker = new Linker(scene);
    const sourceOf = source ? () => source : SourcesOf(scene, saved);
    const materials = new MaterialFinder(scene);
    const found: [node: Node, key: string | null, outcome: Outcome, rootUrl: string | null][] = [];
    for (const [node, entry] of saved) {
        const key = KeyIn(entry);
        const file = sourceOf(entry);
        const outcome = Read(node, entry, classes, {
            embedded: file.embedded,
            materialsNamed: (name) => materials.named(name, file),
            warn: (problem) => Logger.Warn(`Billboard on "${node.name}": ${problem}`),
        });
        if (key !== null) {
            linker.noteArrival(key, node);
            // With no behaviour to do so, the node must see to it that its key is saved again.
            if (ClaimKey(node, key) && outcome?.readings.length === 0) HoldCopyOverrides(node);
        }
        for (const alias of AliasesIn(entry)) linker.noteArrival(alias, node);
        if (outcome) found.push([node, key, outcome, file.rootUrl]);
        // A glTF node and a container's instance have their entries from elsewhere.
        else if (!HasEntry(node.metadata)) node.metadata = WithEntry(node.metadata, entry as Entry);
    }
    for (const [node, key, { readings, unread }, rootUrl] of found) {
        node.metadata = ReplaceEntry(node.metadata, null);
        for (const reading of readings) {
            materials.addToScene(reading);
            Attach(node as TransformNode, key, reading, linker, rootUrl);
        }
        if (unread) node.metadata = ReplaceEntry(node.metadata, unread);
    }
    linker.finish();
}

function AliasesIn(entry: unknown): string[] {
    return IsEntry(entry) && Array.isArray(entry.aliases) ? entry.aliases.filter((alias) => typeof alias === "string") : [];
}

/** @returns null if no part can be used, so that the entry stays as it is */
function Read(node: Node, entry: unknown, classes: readonly BehaviorClass[], file: FileContext): Outcome | null {
    try {
        CheckEntry(entry);
    } catch (error) {
        Refuse(node, "the saved entry", error);
        return null;
    }
    const readings: Reading[] = [];
    const tryToRead = (what: string, read: () => Reading | null): boolean => {
        try {
            const reading = read();
            if (!reading) return true;
            CheckFits(node, reading, readings);
            readings.push(reading);
            return true;
        } catch (error) {
            Refuse(node, what, error);
            return false;
        }
    };
    const isDecidingRead = tryToRead("the saved entry", () => ReadDecidingPart(entry, classes, file));
    const unreadBeside = [];
    for (const [index, part] of (entry.beside ?? []).entries()) {
        if (!tryToRead(`the saved beside[${index}]`, () => ReadBesidePart(part, classes, file))) unreadBeside.push(part);
    }
    const unread = JoinParts(isDecidingRead ? UnknownKeysOf(entry) : entry, unreadBeside);
    if (unread && readings.length === 0 && !isDecidingRead) return null;
    return { readings, unread };
}

/** A deciding behaviour carries its entry's unknown keys. For any other entry, they stay in the metadata. */
function UnknownKeysOf(entry: Entry): Entry | null {
    if (HasDecidingPart(entry) || !HasOwnContent(entry)) return null;
    const unknown = Object.entries(entry).filter(([name]) => !ENTRY_KEYS.includes(name));
    return { version: entry.version, type: entry.type, ...Object.fromEntries(unknown) };
}

function CheckFits(node: Node, { Behavior }: Reading, earlier: readonly Reading[]): void {
    if (!IsTransformNode(node)) throw new Error(`a ${node.getClassName()} cannot be a billboard.`);
    if (earlier.some((other) => other.Behavior === Behavior))
        throw new Error(`type ${Describe(Behavior._schema.type)} is there twice; a node has one of each.`);
}

function Refuse(node: Node, what: string, cause: unknown): void {
    refused.set(node, true);
    Logger.Warn(`Billboard on "${node.name}": ${what} is kept but not used, because ${(cause as Error).message}`);
}

function Attach(node: TransformNode, key: string | null, reading: Reading, linker: Linker, rootUrl: string | null): void {
    const { Behavior, options, carried, pivot } = reading;
    // What the program has added since comes first.
    if (RivalOn(node, Behavior._schema)) return;
    if (pivot) node.setPivotPoint(pivot);

    const open = [];
    for (const [name, reference] of reading.references) {
        const candidates = linker.candidatesFor(reference);
        if (candidates.length === 1) {
            // As an option like any other, it spares the behaviour a second set-up.
            options[name] = candidates[0];
            delete carried[name];
        } else {
            open.push({ name, reference });
        }
    }
    const behavior = new (Behavior._published ?? Behavior)(options);
    const store = behavior._kitStore;
    if (Object.keys(carried).length > 0) store.carried = carried;
    store.rootUrl = rootUrl;
    node.addBehavior(behavior, true);
    for (const { name, reference } of open) linker.postpone({ node, store, name, reference }, key);
}
