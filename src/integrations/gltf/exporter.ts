import type { Material } from "@babylonjs/core/Materials/material.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import { GLTFExporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";
import type { IGLTFExporterExtensionV2 } from "@babylonjs/serializers/glTF/2.0/glTFExporterExtension.js";
import { HasPivot, IsAbstractMesh } from "../../babylon/nodes.js";
import { BehaviorClasses } from "../../behaviors/list.js";
import { SettleCopies } from "../../core/saving/copies.js";
import { ENTRY_KEYS, HasDecidingPart, IsEntry, PLAIN, REFERENCE, type Entry } from "../../core/saving/entry.js";
import { FlipX } from "../../core/saving/handedness.js";
import { HasEntry, ReplaceEntry, WithEntry, WithoutEntry } from "../../core/saving/metadata.js";
import { IsReferenced, IsReferencedOnlyFromBeside } from "../../core/saving/references.js";
import { DropRepeatedData, EntryFor } from "../../core/saving/save.js";
import { BehaviorOf, BehaviorsOf } from "../../core/saving/savedBehavior.js";
import { BillboardOf } from "../../facing/runtime/billboard.js";
import type { EmbeddedFile } from "../../settings/check.js";
import type { SettingsStore } from "../../settings/store.js";
import { Aliases } from "./aliases.js";
import { AsBillboard, Express, Obstacle, WithOwnDefaults } from "./express.js";
import { NAME } from "./extension.js";
import { Convert } from "./handedness.js";
import { KeepStillMatt, Stills, type GltfMaterial } from "./stills.js";

type GltfNode = Parameters<NonNullable<IGLTFExporterExtensionV2["postExportNodeAsync"]>>[1];

/**
 * Makes `GLTF2Export` write billboards as `KHR_billboard`, with what that cannot express in the node's `extras`. Call
 * it before exporting; calling it twice is harmless.
 */
export function RegisterBillboardExporter(): void {
    GLTFExporter.UnregisterExtension(NAME);
    // Early, because the lights extension ends the chain for a light that it folds into its parent.
    GLTFExporter.RegisterExtension(NAME, (exporter) => new BillboardExporterExtension(exporter), 1);
}

class BillboardExporterExtension implements IGLTFExporterExtensionV2 {
    readonly name = NAME;
    readonly required = false;
    enabled = true;
    wasUsed = false;
    private readonly savedFiles = new Set<string>();
    private readonly stills: Stills;
    private readonly aliases: Aliases;

    constructor(exporter: GLTFExporter) {
        this.stills = new Stills(exporter);
        SettleCopies(exporter._babylonScene);
        this.aliases = new Aliases(exporter);
        if (exporter._babylonScene.rootNodes.some(MayBeFoldedAway)) exporter.options.removeNoopRootNodes = false;
    }

    /** Unlike `onExporting`, this is called though the extension was not used. */
    preGenerateBinaryAsync(): Promise<void> {
        this.aliases.write();
        return Promise.resolve();
    }

    dispose(): void {}

    postExportMaterialAsync(_pointer: string, output: GltfMaterial, material: Material): Promise<GltfMaterial> {
        KeepStillMatt(output, material);
        return Promise.resolve(output);
    }

    async postExportNodeAsync(
        _pointer: string,
        output: GltfNode,
        node: Node,
        exported: Map<Node, number>,
        flipsModel: boolean
    ): Promise<GltfNode> {
        this.aliases.noteOutput(node, output, exported);
        const files: EmbeddedFile[] = [];
        const saved = SavedEntryOf(node, files);
        if (!saved) return output;
        DropRepeatedData(files, this.savedFiles);
        if (output.mesh !== undefined) output.mesh = await this.stills.meshFor(node, output.mesh);

        const schemas = BehaviorClasses.map((Behavior) => Behavior._schema);
        const flips = { world: !node.getScene().useRightHandedSystem, model: flipsModel };
        const entry = IsEntry(saved) ? Convert(saved, schemas, flips) : saved;
        const store = BehaviorOf(node)?._kitStore;
        const extras = store ? this.express(entry, store, node as TransformNode, output, flipsModel) : entry;

        // The loader has left extras that it could not read, and the behaviour adds nothing to the extension.
        if (HasEntry(output.extras) && !(extras && DecidesMore(extras))) {
            const unread = output.extras.billboardKit;
            if (IsEntry(unread)) output.extras = ReplaceEntry(output.extras, { ...extras, type: undefined, ...unread });
            if (IsEntry(unread) || !extras) return output;
        }
        const own = WithoutEntry(output.extras);
        output.extras = extras ? WithEntry(own, extras) : own;
        if (output.extras === null || output.extras === undefined) delete output.extras;
        return output;
    }

    /** Writes what the extension can say of the deciding behaviour. @returns what is left for the extras */
    private express(
        entry: Entry,
        store: SettingsStore,
        node: TransformNode,
        output: GltfNode,
        flipsModel: boolean
    ): Entry | null {
        const asBillboard = store.schema.isBillboardElsewhere ? AsBillboard(entry, store.schema) : entry;
        const obstacle = Obstacle(asBillboard);
        const authored: Record<string, unknown> = {};
        let extras: Entry | null = entry;
        if (obstacle) {
            Logger.Warn(
                store.message(`${NAME} cannot express ${obstacle}, so it is saved in extras and only this kit will read it.`)
            );
        } else if (store.values.enabled) {
            const expression = Express(asBillboard);
            extras = asBillboard === entry ? expression.extras : WithOwnDefaults(entry, store.schema, expression);
            output.extensions = { ...output.extensions, [NAME]: expression.extension };
            this.wasUsed = true;
            if (store.values.inheritScale && BakeParentScale(node, output)) authored.scale = node.scaling.asArray();
        }
        if (HasPivot(node)) {
            const pivot = node.getPivotPoint().asArray();
            authored.pivot = flipsModel ? FlipX(pivot) : pivot;
        }
        return Object.keys(authored).length > 0 ? { version: entry.version, ...extras, authored } : extras;
    }
}

function SavedEntryOf(node: Node, files?: EmbeddedFile[]): Entry | null {
    if (BehaviorsOf(node).length > 0) return EntryFor(node, files);
    if (IsReferenced(node)) {
        const entry = EntryFor(node);
        // Release 0.1.0 exports a reference again only if a behaviour that it knows points at the node.
        return entry?.type === REFERENCE && IsReferencedOnlyFromBeside(node) ? { ...entry, type: PLAIN } : entry;
    }
    // What this version cannot read, or has not been asked to, is still in the metadata.
    const metadata: unknown = node.metadata;
    return HasEntry(metadata) ? (metadata.billboardKit as Entry) : null;
}

/** Whether extras say more of how the node is shown than the extension does. */
function DecidesMore(extras: Entry): boolean {
    if (extras.type !== undefined) return HasDecidingPart(extras);
    return Object.keys(extras).some((name) => name !== "authored" && !ENTRY_KEYS.includes(name));
}

/** The exporter drops a root with no geometry whose world matrix, at that moment, only changes handedness. */
function MayBeFoldedAway(root: Node): boolean {
    if (!SavedEntryOf(root) || (IsAbstractMesh(root) && root.getTotalVertices() > 0)) return false;
    return root.getScene().useRightHandedSystem || root.getWorldMatrix().determinant() < 0;
}

/** The extension drops the parents' scale, so the node must carry it. @returns whether there was any */
function BakeParentScale(node: TransformNode, output: GltfNode): boolean {
    const size = SizeOf(ShapeOf(node));
    const scale = node.scaling.asArray().map((own, axis) => (own < 0 ? -size[axis] : size[axis]));
    if (Vector3.FromArray(scale).equalsWithEpsilon(node.scaling, 1e-6 * Math.max(...size))) return false;
    output.scale = scale;
    return true;
}

/** A node's world matrix as far as lengths go, whichever way the billboards at and above it are turned. */
function ShapeOf(node: Node | null): Matrix {
    if (!(node instanceof TransformNode)) return Matrix.Identity();
    const values = BillboardOf(node)?.store.values;
    const own = Matrix.Compose(
        node.scaling,
        node.rotationQuaternion ?? Quaternion.FromEulerVector(node.rotation),
        Vector3.ZeroReadOnly
    );
    const shape = values?.enabled && !values.inheritScale ? own : own.multiply(ShapeOf(node.parent));
    const [x, y, z] = SizeOf(shape);
    return values?.enabled ? Matrix.Scaling(x, y, z) : shape;
}

function SizeOf({ m }: Matrix): number[] {
    return [0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2]));
}
