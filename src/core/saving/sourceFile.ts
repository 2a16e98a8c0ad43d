import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContainerOf, IsInstance, IsMesh } from "../../babylon/nodes.js";
import { FolderOfTextures } from "../../babylon/sceneFiles.js";
import { SideTable } from "../../babylon/state.js";
import { IsPlainObject } from "../../settings/check.js";
import { HasEntry } from "./metadata.js";

/** How deep in an entry an embedded file may lie: at an item of a part that stands beside. */
const DEEPEST = 5;

/** What the entries of one saved file share, so that any of them loads whole without the others. */
export class SourceFile {
    /** The data of each embedded file, by its id. */
    readonly embedded = new Map<string, unknown>();

    /**
     * @param rootUrl the file's folder, or null if that is unknown
     * @param entries all of the file's that are at hand
     */
    constructor(
        readonly rootUrl: string | null,
        readonly materials: readonly Material[],
        entries: readonly unknown[]
    ) {
        for (const entry of entries) this.collect(entry, 0);
    }

    private collect(json: unknown, depth: number): void {
        if (typeof json !== "object" || json === null || depth > DEEPEST) return;
        const { id, data } = json as Record<string, unknown>;
        if (typeof id === "string" && data !== undefined && !this.embedded.has(id)) this.embedded.set(id, data);
        for (const value of Object.values(json)) if (value !== data) this.collect(value, depth + 1);
    }
}

/** By entry. Copies of a node share its entry, and a file's data lasts as long as an entry of it that has not been revived. */
const sources = new SideTable<object, SourceFile>("sourceFile");
const isNoted = new SideTable<AssetContainer, true>("containerIsNoted");

export function EntriesIn(nodes: readonly { metadata?: unknown }[]): unknown[] {
    return nodes.flatMap(({ metadata }) => (HasEntry(metadata) ? [metadata.billboardKit] : []));
}

export function NoteSource(entries: readonly unknown[], source: SourceFile): void {
    for (const entry of entries) if (IsPlainObject(entry) && !sources.get(entry)) sources.set(entry, source);
}

/**
 * The file of each entry. Where the kit did not see the file load, this makes do with the container that the loader filled, or else
 * with the entries that have come together.
 */
export function SourcesOf(scene: Scene, saved: readonly (readonly [Node, unknown])[]): (entry: unknown) => SourceFile {
    const knownSourceOf = (entry: unknown) => (IsPlainObject(entry) ? sources.get(entry) : undefined);
    for (const [node, entry] of saved) if (!knownSourceOf(entry)) NoteContainerOf(node);
    let together: SourceFile | undefined;
    return (entry) => {
        const known = knownSourceOf(entry);
        if (known) return known;
        together ??= new SourceFile(
            FolderOfTextures(scene.textures),
            scene.materials,
            saved.map(([, each]) => each)
        );
        return together;
    };
}

function NoteContainerOf(node: Node): void {
    const mesh = IsInstance(node) ? node.sourceMesh : node;
    const container = ContainerOf(mesh) ?? (IsMesh(mesh) && mesh.source ? ContainerOf(mesh.source) : null);
    if (!container || isNoted.get(container)) return;
    isNoted.set(container, true);
    const entries = EntriesIn([...container.meshes, ...container.transformNodes]);
    NoteSource(entries, new SourceFile(FolderOfTextures(container.textures), container.materials, entries));
}
