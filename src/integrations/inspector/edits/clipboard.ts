// The clipboard holds what a saved node has in its metadata: `{ "billboardKit": entry }`, with the files that the entry embeds.
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Definitions } from "../../../behaviors/list.js";
import type { BehaviorDefinition } from "../../../core/editing/behaviorDefinition.js";
import { Linker } from "../../../core/saving/links.js";
import { HasEntry } from "../../../core/saving/metadata.js";
import { CheckEntry, ReadBesidePart, ReadDecidingPart, type Reading } from "../../../core/saving/reading.js";
import { EntryFor } from "../../../core/saving/save.js";
import { BehaviorsOf } from "../../../core/saving/savedBehavior.js";
import { SourceFile } from "../../../core/saving/sourceFile.js";
import { IsEmbeddedFile } from "../../../settings/check.js";
import type { Schema } from "../../../settings/schema.js";
import type { CustomSetting, FileContext } from "../../../settings/setting.js";
import type { BehaviorState } from "./snapshot.js";

export interface Pasted {
    /** Behaviours that are on no node, with their files open. */
    models: BehaviorState[];
    /** What could not be used, as sentences. */
    notes: string[];
}

export function SettingsAsText(node: TransformNode): string {
    return JSON.stringify({ billboardKit: { ...EntryFor(node), key: undefined } });
}

/** @throws an error for a person to read, if the text is not ours, is damaged, or names a file that does not open */
export async function ReadSettingsText(text: string, scene: Scene): Promise<Pasted> {
    const notes: string[] = [];
    const readings = ReadParts(ParseEntry(text), scene, notes);
    if (readings.length === 0) throw new Error("The clipboard's settings are of no behaviour.");
    const models = await Promise.all(readings.map((reading) => CreateModel(reading, scene, notes)));
    return { models, notes };
}

function ParseEntry(text: string): unknown {
    try {
        const json: unknown = JSON.parse(text);
        if (HasEntry(json)) return json.billboardKit;
    } catch {
        // Any other text gets the same message.
    }
    throw new Error("The clipboard holds no settings. Press Copy settings on a node that has a behaviour first.");
}

function ReadParts(entry: unknown, scene: Scene, notes: string[]): Reading[] {
    const classes = Definitions.map(({ Behavior }) => Behavior);
    const file: FileContext = {
        embedded: new SourceFile("", [], [entry]).embedded,
        materialsNamed: (name) => scene.materials.filter((material) => material.name === name),
        warn: (problem) => notes.push(problem),
    };
    try {
        CheckEntry(entry);
        const deciding = ReadDecidingPart(entry, classes, file);
        return [...(deciding ? [deciding] : []), ...(entry.beside ?? []).map((part) => ReadBesidePart(part, classes, file))];
    } catch (cause) {
        throw new Error(`The clipboard's settings cannot be used: ${(cause as Error).message}`, { cause });
    }
}

async function CreateModel(
    { Behavior, options, references, carried }: Reading,
    scene: Scene,
    notes: string[]
): Promise<BehaviorState> {
    const definition = Definitions.find((each) => each.Behavior === Behavior) as BehaviorDefinition;
    const { settings, files } = Behavior._schema;
    for (const [name, reference] of references) {
        const place = new Linker(scene).candidatesFor(reference).at(0) ?? scene.getNodeByName(String(reference.name));
        if (place) options[name] = place;
        else notes.push(`${settings[name].label} is left empty, because this scene has no "${reference.name}".`);
    }
    for (const name of files.filter((each) => carried[each])) {
        const inUse = FileInUse(scene, Behavior._schema, name, carried[name]);
        options[name] = inUse ?? (await definition.files?.[name].openSaved?.(carried[name], scene));
    }
    const behavior = new Behavior(options);
    return { behavior, definition, presence: "on", values: behavior._kitStore.values, carried: {} };
}

/** The scene's sheet or atlas that has this saved form. Sharing it keeps one texture and one material for all its nodes. */
function FileInUse(scene: Scene, { type, settings }: Schema, name: string, saved: unknown): unknown {
    const stores = [...scene.transformNodes, ...scene.meshes].flatMap(BehaviorsOf).map(({ _kitStore: store }) => store);
    const files = new Set(stores.filter(({ schema }) => schema.type === type).flatMap(({ values }) => values[name] ?? []));
    // An embedded file's id is a hash of its data.
    const identityOf = (json: unknown) => JSON.stringify(IsEmbeddedFile(json) ? { ...json, data: undefined } : json);
    return [...files].find((file) => identityOf((settings[name] as CustomSetting).toJson?.(file)) === identityOf(saved));
}
