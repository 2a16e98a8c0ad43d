import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import { GLTFExporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";
import type { IGLTFExporterExtensionV2 } from "@babylonjs/serializers/glTF/2.0/glTFExporterExtension.js";
import { DropRepeatedAtlas } from "../persistence/atlases.js";
import { SettleCopies } from "../persistence/copies.js";
import { WithEntry, WithoutEntry } from "../persistence/metadata.js";
import { IsReferenced } from "../persistence/references.js";
import { EntryFor } from "../persistence/save.js";
import { HasPivot, IsAbstractMesh } from "../babylon/nodes.js";
import { BehaviorOf } from "../persistence/savedBehavior.js";
import { BillboardOf } from "../runtime/billboard.js";
import { Express, Obstacle } from "./express.js";
import { NAME } from "./extension.js";
import { Convert, FlipX } from "./handedness.js";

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
    private readonly atlases = new Set();

    constructor(exporter: GLTFExporter) {
        SettleCopies(exporter._babylonScene);
        if (exporter._babylonScene.rootNodes.some(MayBeFoldedAway)) exporter.options.removeNoopRootNodes = false;
    }

    dispose(): void {}

    postExportNodeAsync(_pointer: string, output: GltfNode, node: Node, _nodes: unknown, flipsModel: boolean): Promise<GltfNode> {
        const store = BehaviorOf(node)?._store;
        const saved = store || IsReferenced(node) ? EntryFor(node) : null;
        if (!saved) return Promise.resolve(output);

        const entry = Convert(saved, !node.getScene().useRightHandedSystem, flipsModel);
        DropRepeatedAtlas(entry, this.atlases);
        const obstacle = Obstacle(entry);
        const authored: Record<string, unknown> = {};
        let extras: typeof entry | null = entry;
        if (store && obstacle) {
            Logger.Warn(
                store.message(`${NAME} cannot express ${obstacle}, so it is saved in extras and only this kit will read it.`)
            );
        } else if (store?.values.enabled) {
            const expression = Express(entry);
            extras = expression.extras;
            output.extensions = { ...output.extensions, [NAME]: expression.extension };
            this.wasUsed = true;
            if (store.values.inheritScale && BakeParentScale(node as TransformNode, output))
                authored.scale = (node as TransformNode).scaling.asArray();
        }

        if (store && HasPivot(node)) {
            const pivot = node.getPivotPoint().asArray();
            authored.pivot = flipsModel ? FlipX(pivot) : pivot;
        }
        if (Object.keys(authored).length > 0) extras = { version: entry.version, ...extras, authored };
        const own = WithoutEntry(output.extras);
        output.extras = extras ? WithEntry(own, extras) : own;
        if (output.extras === null || output.extras === undefined) delete output.extras;
        return Promise.resolve(output);
    }
}

/** The exporter drops a root with no geometry whose world matrix, at that moment, only changes handedness. */
function MayBeFoldedAway(root: Node): boolean {
    if (!(BehaviorOf(root) || IsReferenced(root)) || (IsAbstractMesh(root) && root.getTotalVertices() > 0)) return false;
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
