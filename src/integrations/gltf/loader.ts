import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { GLTFLoader } from "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import type { IGLTFLoaderExtension } from "@babylonjs/loaders/glTF/2.0/glTFLoaderExtension.js";
import { registerGLTFExtension, unregisterGLTFExtension } from "@babylonjs/loaders/glTF/2.0/glTFLoaderExtensionRegistry.js";
import type { INode } from "@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js";
import { FolderOf } from "../../babylon/sceneFiles.js";
import { BehaviorClasses } from "../../behaviors/list.js";
import { IsEntry, JoinParts, type Entry, type Reference } from "../../core/saving/entry.js";
import { ReferenceTo } from "../../core/saving/keys.js";
import { HasEntry, ReplaceEntry, WithoutEntry } from "../../core/saving/metadata.js";
import { CheckEntry, ReadBesidePart, ReadDecidingPart } from "../../core/saving/reading.js";
import { Revive, type Saved } from "../../core/saving/revive.js";
import { EntriesIn, SourceFile } from "../../core/saving/sourceFile.js";
import { IsPlainObject } from "../../settings/check.js";
import { Bare } from "../../settings/spelling.js";
import { EntryFromProperty, PropertyKeyIn } from "./customProperty.js";
import { EntryFromExtension, NAME, ParseExtension } from "./extension.js";
import { Convert } from "./handedness.js";

/**
 * Makes Babylon's glTF loader give behaviours to nodes that have `KHR_billboard`, the kit's extras, or a custom property
 * named `billboard`. Call it before loading; calling it twice is harmless.
 */
export function RegisterBillboardLoader(): void {
    unregisterGLTFExtension(NAME);
    // Registered for every file, because one may hold the kit's extras without listing the extension.
    registerGLTFExtension(NAME, false, (loader) => new BillboardLoaderExtension(loader));
}

class BillboardLoaderExtension implements IGLTFLoaderExtension {
    readonly name = NAME;
    enabled = true;
    private readonly found: { pointer: string; source: INode; node: TransformNode }[] = [];
    private nodeNames: NodeNames | undefined;

    constructor(private readonly loader: GLTFLoader) {}

    loadNodeAsync(pointer: string, source: INode, assign: (node: TransformNode) => void): Promise<TransformNode> | null {
        if (source.extensions?.[NAME] === undefined && !HasEntry(source.extras) && !PropertyKeyIn(source.extras)) return null;
        return this.loader.loadNodeAsync(pointer, source, (node) => {
            this.found.push({ pointer, source, node });
            assign(node);
        });
    }

    /** Not sooner: the loader makes instances of shared meshes, which would copy the behaviour of their source. */
    onReady(): void {
        const { babylonScene: scene, gltf, rootUrl } = this.loader;
        const found = this.found.splice(0).filter(({ node }) => !node.isDisposed());
        const saved = found.flatMap(({ pointer, source, node }): Saved[] => {
            const entry = this.entryOf(pointer, source, node);
            return entry ? SpreadOverPrimitives(entry, source, node) : [];
        });
        // The nodes that were left out or disposed of may have the data of the files that the others need.
        const entries = EntriesIn((gltf.nodes ?? []).map(({ extras }) => ({ metadata: extras as unknown })));
        Revive(scene, saved, BehaviorClasses, new SourceFile(FolderOf(rootUrl ?? ""), [], entries));
    }

    dispose(): void {
        this.found.length = 0;
        this.nodeNames = undefined;
    }

    /** The kit's extras over the extension's meaning. Without such extras, the custom property comes before the extension. */
    private entryOf(pointer: string, source: INode, node: TransformNode): Entry | null {
        const warn = (at: string, problem: string) => Logger.Warn(`Billboard on "${node.name}": ${pointer}${at}: ${problem}.`);
        const json: unknown = source.extensions?.[NAME];
        let entry: Entry | null = null;
        if (json !== undefined)
            entry = EntryFromExtension(ParseExtension(json, (at, problem) => warn(`/extensions/${NAME}${at}`, problem)));

        const key = HasEntry(source.extras) ? "billboardKit" : PropertyKeyIn(source.extras);
        if (key !== undefined) {
            const value = (source.extras as Record<string, unknown>)[key];
            try {
                entry = key === "billboardKit" ? ReadExtras(value, entry, node) : this.readProperty(value);
                DropFromMetadata(node, key);
            } catch (error) {
                warn(`/extras/${key}`, `it is kept but not used, because ${(error as Error).message.replace(/\.$/, "")}`);
                if (entry && key === "billboardKit" && IsEntry(value)) entry = WithSoundPartsOf(value, entry, node);
            }
        }
        const isMirrored = !this.loader.babylonScene.useRightHandedSystem && this.loader.parent.customRootNode === undefined;
        return entry && Convert(entry, Schemas(), { world: isMirrored, model: false });
    }

    private readProperty(value: unknown): Entry {
        const entry = EntryFromProperty(value, { schemas: Schemas(), findNode: (name) => this.findNode(name) });
        ReadDecidingPart(entry, BehaviorClasses);
        for (const part of entry.beside ?? []) ReadBesidePart(part, BehaviorClasses);
        return entry;
    }

    private findNode(typed: string): Reference | undefined {
        this.nodeNames ??= IndexNames(this.loader.gltf.nodes ?? []);
        const node = this.nodeNames.exact.get(typed) ?? this.nodeNames.bare.get(Bare(typed));
        return node && ReferenceTo(node);
    }
}

/** The first node of a file that has each name, as that is spelled and however a person may type it. */
interface NodeNames {
    readonly exact: Map<string, TransformNode>;
    readonly bare: Map<string, TransformNode>;
}

function IndexNames(sources: readonly INode[]): NodeNames {
    const names: NodeNames = { exact: new Map(), bare: new Map() };
    for (const { name, _babylonTransformNode: node } of sources.toReversed()) {
        if (!node || typeof name !== "string") continue;
        names.exact.set(name, node);
        names.bare.set(Bare(name), node);
    }
    return names;
}

const Schemas = () => BehaviorClasses.map((Behavior) => Behavior._schema);

/** @throws if the extension must serve instead of the extras. Any other damaged part is for `Revive` to refuse, alone. */
function ReadExtras(extras: unknown, fromExtension: Entry | null, node: TransformNode): Entry {
    // Checked alone, so that the extension's own version cannot stand in for a missing one.
    CheckEntry(extras);
    const { authored, ...entry } = { ...fromExtension, ...extras };
    if (fromExtension) ReadDecidingPart(entry, BehaviorClasses);
    RestoreAuthored(node, authored);
    return entry;
}

/** The extension takes the place of a damaged deciding part. What stands beside still works, and others may refer to the node. */
function WithSoundPartsOf(extras: Entry, fromExtension: Entry, node: TransformNode): Entry {
    const { beside, key, aliases, ...damaged } = extras;
    const gltf = (node.metadata as { gltf?: { extras?: unknown } } | null)?.gltf;
    if (gltf) gltf.extras = ReplaceEntry(gltf.extras, damaged);
    return { ...fromExtension, beside, key, aliases };
}

/** Where each of several primitives has the node's instances, each must turn them. */
function SpreadOverPrimitives(entry: Entry, source: INode, node: TransformNode): Saved[] {
    const primitives = source.extensions?.EXT_mesh_gpu_instancing ? (source._primitiveBabylonMeshes ?? []) : [];
    if (primitives.length < 2 || entry.type !== undefined || entry.thinInstances === "whole") return [[node, entry]];
    // To the primitives the glTF node is a parent, whose scale must stay.
    const inheritScale = entry.inheritScale !== false || !node.scaling.equals(Vector3.OneReadOnly);
    const saved = primitives.map((primitive): Saved => [primitive, JoinParts({ ...entry, inheritScale }, [])]);
    const beside = JoinParts(null, entry.beside ?? []);
    if (beside) saved.push([node, beside]);
    return saved;
}

/** What the exporter had to change or leave out for other viewers. */
function RestoreAuthored(node: TransformNode, authored: unknown): void {
    const read = (value: unknown) =>
        Array.isArray(value) && value.length === 3 && value.every(Number.isFinite) ? Vector3.FromArray(value) : null;
    if (!IsPlainObject(authored)) return;
    node.scaling = read(authored.scale) ?? node.scaling;
    const pivot = read(authored.pivot);
    if (pivot) node.setPivotPoint(pivot);
}

/** Babylon copies extras to metadata and exports them again, which would bring a removed behaviour back. */
function DropFromMetadata(node: TransformNode, key: string): void {
    const gltf = (node.metadata as { gltf?: { extras?: unknown } } | null)?.gltf;
    if (!gltf || !IsPlainObject(gltf.extras)) return;
    if (HasEntry(gltf.extras)) {
        gltf.extras = WithoutEntry(gltf.extras) ?? undefined;
        return;
    }
    const others = Object.entries(gltf.extras).filter(([name]) => name !== key);
    gltf.extras = others.length > 0 ? Object.fromEntries(others) : undefined;
}
