import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { GLTFLoader } from "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import type { IGLTFLoaderExtension } from "@babylonjs/loaders/glTF/2.0/glTFLoaderExtension.js";
import { registerGLTFExtension, unregisterGLTFExtension } from "@babylonjs/loaders/glTF/2.0/glTFLoaderExtensionRegistry.js";
import type { INode } from "@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js";
import { BehaviorTypes } from "../behaviors/behaviorTypes.js";
import { ReadEntry, type Entry } from "../persistence/entry.js";
import { HasEntry, WithoutEntry } from "../persistence/metadata.js";
import { Revive, type Saved } from "../persistence/revive.js";
import { IsPlainObject } from "../settings/store.js";
import { EntryFromExtension, NAME, ParseExtension } from "./extension.js";
import { Convert } from "./handedness.js";

/**
 * Makes Babylon's glTF loader turn `KHR_billboard` nodes into `BillboardBehavior`s. Call it before loading; calling
 * it twice is harmless.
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

    constructor(private readonly loader: GLTFLoader) {}

    loadNodeAsync(pointer: string, source: INode, assign: (node: TransformNode) => void): Promise<TransformNode> | null {
        if (source.extensions?.[NAME] === undefined && !HasEntry(source.extras)) return null;
        return this.loader.loadNodeAsync(pointer, source, (node) => {
            this.found.push({ pointer, source, node });
            assign(node);
        });
    }

    /** Not sooner: the loader makes instances of shared meshes, which would copy the behaviour of their source. */
    onReady(): void {
        const saved = this.found.splice(0).flatMap(({ pointer, source, node }): Saved[] => {
            const entry = this.entryOf(pointer, source, node);
            if (!entry) return [];
            const primitives = source.extensions?.EXT_mesh_gpu_instancing ? (source._primitiveBabylonMeshes ?? []) : [];
            if (primitives.length < 2 || entry.type !== undefined || entry.thinInstances === "whole") return [[node, entry]];
            // Each primitive has the instances, and to them the glTF node is a parent, whose scale must stay.
            const inheritScale = entry.inheritScale !== false || !node.scaling.equals(Vector3.OneReadOnly);
            return primitives.map((primitive) => [primitive, { ...entry, inheritScale }]);
        });
        Revive(this.loader.babylonScene, saved, BehaviorTypes);
    }

    dispose(): void {
        this.found.length = 0;
    }

    /** The extension's meaning, with the kit's extras over it. */
    private entryOf(pointer: string, source: INode, node: TransformNode): Entry | null {
        const warn = (at: string, problem: string) => Logger.Warn(`Billboard on "${node.name}": ${pointer}${at}: ${problem}.`);
        const json: unknown = source.extensions?.[NAME];
        const extension =
            json === undefined ? null : ParseExtension(json, (at, problem) => warn(`/extensions/${NAME}${at}`, problem));
        let entry = extension && EntryFromExtension(extension);

        if (HasEntry(source.extras)) {
            const extras = source.extras.billboardKit;
            try {
                // Checked alone first, so that the extension's own version cannot stand in for a missing one.
                ReadEntry(IsPlainObject(extras) ? { version: extras.version } : extras, BehaviorTypes);
                const { authored, ...merged } = { ...entry, ...(extras as Entry) };
                ReadEntry(merged, BehaviorTypes);
                entry = merged;
                RestoreAuthored(node, authored);
                DropFromMetadata(node);
            } catch (error) {
                warn("/extras/billboardKit", `it is kept but not used, because ${(error as Error).message.replace(/\.$/, "")}`);
            }
        }
        const isMirrored = !this.loader.babylonScene.useRightHandedSystem && this.loader.parent.customRootNode === undefined;
        return entry && Convert(entry, isMirrored, false);
    }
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
function DropFromMetadata(node: TransformNode): void {
    const gltf = (node.metadata as { gltf?: { extras?: unknown } } | null)?.gltf;
    if (gltf && HasEntry(gltf.extras)) gltf.extras = WithoutEntry(gltf.extras) ?? undefined;
}
