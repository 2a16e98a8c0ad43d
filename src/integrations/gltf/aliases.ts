import type { Node } from "@babylonjs/core/node.js";
import type { GLTFExporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";
import { IsTransformNode } from "../../babylon/nodes.js";
import { Append } from "../../babylon/state.js";
import { IsEntry, PLAIN, VERSION } from "../../core/saving/entry.js";
import { KeyOf, ReferenceTo } from "../../core/saving/keys.js";
import { HasEntry, ReplaceEntry } from "../../core/saving/metadata.js";
import { IsReferenced } from "../../core/saving/references.js";
import { AliasOfBone } from "../../core/saving/savedBones.js";
import { NAME } from "./extension.js";

interface Output {
    extras?: unknown;
    extensions?: Record<string, unknown>;
}

/**
 * Keeps the references to what gets no glTF node of its own. A bone becomes the node that it is linked to, and the exporter may
 * fold a light or a camera into its parent. That node then answers to the key of what it stands for.
 */
export class Aliases {
    private readonly byNode = new Map<Node, string[]>();
    private readonly outputs = new Map<Node, Output>();
    private readonly mayBeFolded: Node[];
    private exported: ReadonlyMap<Node, number> = new Map();

    constructor(exporter: GLTFExporter) {
        const { skeletons, lights, cameras } = exporter._babylonScene;
        for (const bone of skeletons.flatMap(({ bones }) => bones).filter(IsReferenced)) {
            const joint = bone.getTransformNode();
            if (joint) Append(this.byNode, joint, AliasOfBone(ReferenceTo(bone)));
        }
        const isWanted = (node: Node) => IsReferenced(node) && exporter.options.shouldExportNode(node);
        this.mayBeFolded = [...lights, ...cameras].filter(isWanted);
    }

    /** @param exported the nodes that have a glTF node, which grows as the export goes on */
    noteOutput(node: Node, output: Output, exported: ReadonlyMap<Node, number>): void {
        this.exported = exported;
        if (IsTransformNode(node)) this.outputs.set(node, output);
    }

    /** Call it once every node has been exported. */
    write(): void {
        for (const node of this.mayBeFolded) {
            if (node.parent && !this.exported.has(node)) Append(this.byNode, node.parent, KeyOf(node));
        }
        for (const [node, aliases] of this.byNode) {
            const output = this.outputs.get(node);
            if (!output) continue;
            const blank = output.extensions?.[NAME] ? { version: VERSION } : { version: VERSION, type: PLAIN };
            const entry = HasEntry(output.extras) ? output.extras.billboardKit : blank;
            if (IsEntry(entry)) output.extras = ReplaceEntry(output.extras, { ...entry, aliases });
        }
    }
}
