import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IGizmoService } from "@babylonjs/inspector";
import { BillboardOf } from "../runtime/adapter/nodes.js";
import { Subscriptions } from "../runtime/adapter/observers.js";
import type { Billboard } from "../runtime/billboard.js";
import { Guides } from "./guides.js";

/**
 * What the viewport does for the selected billboard. A gizmo edits a node's world matrix and decomposes the result,
 * so whenever a gizmo layer draws or takes input, the node shows its authored transform. The scene never sees that.
 */
export class Viewport implements IDisposable {
    private readonly subscriptions = new Subscriptions();
    private readonly layers: ReturnType<IGizmoService["getUtilityLayer"]>[];
    private readonly guides: Guides;
    private suspended: Billboard | null = null;

    constructor(
        private readonly node: TransformNode,
        private readonly gizmos: IGizmoService
    ) {
        const scene = node.getScene();
        // The bounding box gizmo has a layer of its own.
        this.layers = [gizmos.getUtilityLayer(scene), gizmos.getUtilityLayer(scene, "keepDepth")];
        this.guides = new Guides(this.layers[0].value.utilityLayerScene);

        for (const { value: layer } of this.layers) {
            const { onBeforeRenderObservable, onAfterRenderObservable, onPointerObservable } = layer.utilityLayerScene;
            this.subscriptions.add(onBeforeRenderObservable, this.suspend, true);
            this.subscriptions.add(onAfterRenderObservable, this.resume);
            this.subscriptions.add(onPointerObservable, this.suspendForEvent, true);
        }
        this.subscriptions.add(
            this.layers[0].value.utilityLayerScene.onBeforeRenderObservable,
            () => this.guides.show(node),
            true
        );
        this.subscriptions.add(scene.onBeforeAnimationsObservable, this.resume, true);
    }

    dispose(): void {
        this.resume();
        this.subscriptions.clear();
        this.guides.dispose();
        for (const layer of this.layers) layer.dispose();
    }

    private readonly suspend = (): void => {
        if (this.suspended || !this.gizmos.gizmoMode) return;
        this.suspended = BillboardOf(this.node) ?? null;
        this.suspended?.suspend();
    };

    private readonly suspendForEvent = (): void => {
        this.suspend();
        void Promise.resolve().then(this.resume);
    };

    private readonly resume = (): void => {
        this.suspended?.resume();
        this.suspended = null;
    };
}
