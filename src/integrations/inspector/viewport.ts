import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IGizmoService } from "@babylonjs/inspector";
import type { GuideClass } from "../../core/editing/behaviorDefinition.js";
import { InspectedOn } from "./inspected.js";

/** Shows the guides of the selected node's behaviours. It holds the Inspector's utility layer only while there are any. */
export class Viewport {
    private node: TransformNode | null = null;
    private classes: GuideClass[] = [];
    private held: IDisposable[] = [];

    constructor(private readonly gizmos: IGizmoService) {}

    show(node: TransformNode | null): void {
        const classes = node ? [...new Set(InspectedOn(node).flatMap(({ definition }) => definition.guides ?? []))] : [];
        const isSame = classes.length === this.classes.length && classes.every((Guide) => this.classes.includes(Guide));
        if (node === this.node && isSame) return;
        for (const each of this.held.splice(0)) each.dispose();
        this.node = node;
        this.classes = classes;
        if (!node || classes.length === 0) return;
        const layer = this.gizmos.getUtilityLayer(node.getScene());
        this.held = [...classes.map((Guide) => new Guide(node, layer.value.utilityLayerScene)), layer];
    }
}
