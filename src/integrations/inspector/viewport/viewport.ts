import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IGizmoService } from "@babylonjs/inspector";
import { RequestFrame } from "../../../babylon/frames.js";
import { InspectedOn } from "../edits/inspected.js";
import type { Pane } from "../pane.js";
import { Handle } from "./handle.js";
import { HandlesOf } from "./handleKinds.js";

/** Shows the guides and handles of the selected node's behaviours. It holds the Inspector's utility layer only while there are any. */
export class Viewport {
    private node: TransformNode | null = null;
    private layer: ReturnType<IGizmoService["getUtilityLayer"]> | null = null;
    /** The guides by their classes, and the handles by their ids. */
    private readonly shown = new Map<unknown, IDisposable>();

    constructor(
        private readonly pane: Pane,
        private readonly gizmos: IGizmoService
    ) {}

    /** Whatever is still wanted stays, because a handle may be in the middle of a drag. */
    update(): void {
        const { pane, shown } = this;
        const node = pane.node?.isDisposed() ? null : pane.node;
        const wanted = node ? this.wantedFor(node) : new Map<unknown, () => IDisposable>();
        for (const [key, each] of shown) {
            if (node === this.node && wanted.has(key)) continue;
            each.dispose();
            shown.delete(key);
            RequestFrame(pane.editor.scene);
        }
        this.node = node;
        for (const [key, create] of wanted) {
            if (shown.has(key)) continue;
            shown.set(key, create());
            RequestFrame(pane.editor.scene);
        }
        if (shown.size > 0) return;
        this.layer?.dispose();
        this.layer = null;
    }

    private wantedFor(node: TransformNode): Map<unknown, () => IDisposable> {
        const wanted = new Map<unknown, () => IDisposable>();
        const layer = () => {
            this.layer ??= this.gizmos.getUtilityLayer(node.getScene());
            return this.layer.value;
        };
        for (const inspected of InspectedOn(node)) {
            for (const Guide of inspected.definition.guides ?? [])
                wanted.set(Guide, () => new Guide(node, layer().utilityLayerScene));
            for (const { id, name, kind, isOn } of HandlesOf(inspected, node, this.pane))
                if (isOn) wanted.set(id, () => new Handle(kind, node, inspected.definition, name, this.pane, layer()));
        }
        return wanted;
    }
}
