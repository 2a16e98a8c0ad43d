// A project keeps its assets as they came, and notes what was edited. This is the kit's note: the saved entry of each edited node.
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsBone, IsTransformNode, SourceOf } from "../../../babylon/nodes.js";
import { EnableBillboards } from "../../../behaviors/enableBillboards.js";
import { BehaviorClasses, Definitions } from "../../../behaviors/list.js";
import { HasReplacedMaterial, ReplaceMaterial } from "../../../core/editing/ownMaterial.js";
import { REFERENCE, VERSION } from "../../../core/saving/entry.js";
import { KeyIn, OwnerOf } from "../../../core/saving/keys.js";
import { NodesIn } from "../../../core/saving/references.js";
import { Revive, type Saved } from "../../../core/saving/revive.js";
import { EntryFor } from "../../../core/saving/save.js";
import { BehaviorOf, BehaviorsOf } from "../../../core/saving/savedBehavior.js";
import { SourceFile } from "../../../core/saving/sourceFile.js";
import { IsEmbeddedFile, IsPlainObject } from "../../../settings/check.js";
import { Namesakes, type Description } from "./namesakes.js";
import { AddedTraitsOf, NoteAddition } from "./operations.js";
import type { SceneEditor } from "./sceneEditor.js";
import { TakeOff } from "./snapshot.js";
import { ReadTraits, WriteTraits, type Traits } from "./traits.js";

/** One node. An asset's node has no key in the asset, so it is found by its description. */
interface NodeRecord extends Description {
    entry: object;
    traits?: Traits;
    /** The id of the material that a behaviour gave its mesh. */
    material?: string;
}

const FILE_SETTINGS = new Set(Definitions.flatMap(({ files }) => Object.keys(files ?? {})));

/** As text, with the data of each embedded file where that file is first met. @param seen the ids of the files that are written */
export function WithFilesOnce(json: unknown, seen: Set<string>): string {
    return JSON.stringify(json, (key, value: unknown) => {
        if (!FILE_SETTINGS.has(key) || !IsEmbeddedFile(value) || value.data === undefined) return value;
        if (seen.has(value.id)) return { ...value, data: undefined };
        seen.add(value.id);
        return value;
    });
}

/** The record of some nodes, and of all that their behaviours point at. */
export function WriteRecord(scene: Scene, edited: Iterable<Node>): string {
    const nodes = new Set(edited);
    for (const node of nodes)
        for (const { _kitStore: store } of BehaviorsOf(node))
            for (const other of NodesIn(store.schema, store.values)) if (!IsBone(other)) nodes.add(other);

    const records = new Namesakes(scene).describe(nodes).map(([node, description]) => RecordOf(node, description));
    return WithFilesOnce({ version: VERSION, nodes: records }, new Set());
}

function RecordOf(node: Node, description: Description): NodeRecord {
    const entry = EntryFor(node) ?? { version: VERSION, type: REFERENCE };
    const record: NodeRecord = { ...description, entry };
    if (!IsTransformNode(node)) return record;
    const traits = AddedTraitsOf(node);
    const source = SourceOf(node);
    if (Object.keys(traits).length > 0) record.traits = traits;
    if (source && HasReplacedMaterial(source)) record.material = source.material?.id;
    return record;
}

/** Gives the nodes of a loaded project the behaviours of its record, in place of those that their assets gave them. */
export function ReadRecord(text: string, editor: SceneEditor): void {
    const { scene } = editor;
    EnableBillboards(scene);
    const records = ParseRecord(text);
    const namesakes = new Namesakes(scene);
    const found = new Map<Node, NodeRecord>();
    for (const record of records) {
        const node = OwnerOf(scene, KeyIn(record.entry) ?? "") ?? namesakes.find(record);
        if (node) found.set(node, record);
        else Logger.Warn(`Billboards: the project has settings for "${record.name}", which is not in the scene.`);
    }

    const traitsBefore = new Map<TransformNode, Traits>();
    for (const [node, record] of found) {
        if (!IsTransformNode(node)) continue;
        traitsBefore.set(node, ReadTraits(node));
        Prepare(node, record);
        editor.markEdited(node);
    }
    const saved = [...found].map(([node, { entry }]): Saved => [node, entry]);
    const entries = records.map(({ entry }) => entry);
    Revive(scene, saved, BehaviorClasses, new SourceFile("", scene.materials, entries));
    for (const [node, before] of traitsBefore) {
        const behavior = BehaviorOf(node);
        if (behavior) NoteAddition(node, behavior, before);
    }
}

function Prepare(node: TransformNode, { traits = {}, material: id }: NodeRecord): void {
    for (const behavior of BehaviorsOf(node)) TakeOff(node, behavior);
    WriteTraits(node, traits);
    const source = SourceOf(node);
    const material = id === undefined || source?.material?.id === id ? null : node.getScene().getLastMaterialById(id);
    if (source && material) ReplaceMaterial(source, material, true);
}

function ParseRecord(text: string): NodeRecord[] {
    const json: unknown = JSON.parse(text);
    if (!IsPlainObject(json) || !Array.isArray(json.nodes)) throw new Error("it has no list of nodes.");
    if (json.version !== VERSION) throw new Error(`it is of version ${String(json.version)}; upgrade babylonjs-billboard-kit.`);
    const records = json.nodes as unknown[];
    const damaged = records.findIndex((record) => !IsNodeRecord(record));
    if (damaged >= 0) throw new Error(`its node ${damaged} is damaged.`);
    return records as NodeRecord[];
}

function IsNodeRecord(json: unknown): boolean {
    if (!IsPlainObject(json) || typeof json.name !== "string" || !IsPlainObject(json.entry)) return false;
    if (!Array.isArray(json.rank)) return false;
    const { billboardMode = 0, ...vectors } = (json.traits ?? {}) as Traits;
    const isVector = ([name, value]: [string, unknown]) =>
        Array.isArray(value) && value.length === (name === "rotationQuaternion" ? 4 : 3) && value.every(Number.isFinite);
    const given = Object.entries(vectors).filter(([, value]) => value !== null);
    return Number.isInteger(billboardMode) && given.every(isVector);
}
