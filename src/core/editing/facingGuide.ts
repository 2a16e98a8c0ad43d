import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import { BillboardOf } from "../../facing/runtime/billboard.js";
import type { FacingValues } from "../../settings/facingTypes.js";
import { AimArrow, CreateArrow, ShownAnchorOf } from "./arrows.js";

export const AXIS_COLOR = new Color3(1, 0.75, 0.1);

/** Arrows for a billboard's axis and front. They live in a utility layer, so they are never saved or picked. */
export class FacingGuide {
    private readonly axis: Mesh;
    private readonly front: Mesh;
    private readonly subscriptions = new Subscriptions();

    constructor(
        node: TransformNode,
        private readonly layer: Scene
    ) {
        this.axis = CreateArrow("billboard axis", AXIS_COLOR, layer);
        this.front = CreateArrow("billboard front", new Color3(0.1, 0.9, 1), layer);
        // Not before rendering: that is when gizmos work, and nodes show their authored transforms.
        this.subscriptions.add(layer.onBeforeAnimationsObservable, () => this.show(node));
    }

    dispose(): void {
        this.subscriptions.clear();
        for (const arrow of [this.axis, this.front]) arrow.dispose(false, true);
    }

    private show(node: TransformNode): void {
        const values = BillboardOf(node)?.poser.values;
        const camera = this.layer.activeCamera;
        for (const arrow of [this.axis, this.front]) arrow.setEnabled(Boolean(camera && values?.enabled));
        if (!camera || !values?.enabled) return;

        const anchor = ShownAnchorOf(node);
        AimArrow(this.axis, anchor, WorldAxisOf(node, values));
        AimArrow(this.front, anchor, node.getDirection(values.front));
    }
}

function WorldAxisOf(node: TransformNode, { mode, axis, up }: FacingValues): Vector3 {
    if (mode === "axial") return node.getDirection(axis);
    return mode === "velocity" ? node.getDirection(up) : axis;
}
