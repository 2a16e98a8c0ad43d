import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IGizmoService } from "@babylonjs/inspector";
import { Subscriptions } from "../babylon/observers.js";
import { Guides } from "./guides.js";
import { LabelGuide } from "./labelGuide.js";

/** Shows the guides of the selected billboard, in the Inspector's utility layer. */
export class Viewport implements IDisposable {
    private readonly subscriptions = new Subscriptions();
    private readonly layer: ReturnType<IGizmoService["getUtilityLayer"]>;
    private readonly guides: Guides;
    private readonly labelGuide = new LabelGuide();

    constructor(node: TransformNode, gizmos: IGizmoService) {
        this.layer = gizmos.getUtilityLayer(node.getScene());
        const { utilityLayerScene } = this.layer.value;
        this.guides = new Guides(utilityLayerScene);
        // Not before rendering: that is when gizmos work, and nodes show their authored transforms.
        this.subscriptions.add(utilityLayerScene.onBeforeAnimationsObservable, () => this.guides.show(node));
        this.subscriptions.add(node.getScene().onAfterRenderObservable, () => this.labelGuide.show(node));
    }

    dispose(): void {
        this.subscriptions.clear();
        this.guides.dispose();
        this.labelGuide.dispose();
        this.layer.dispose();
    }
}
