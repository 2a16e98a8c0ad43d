import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import { AimArrow, CreateArrow, ShownAnchorOf } from "../../core/editing/arrows.js";
import { Vec } from "../../facing/vec.js";
import { SpriteOf } from "./playing/sprite.js";

/** An arrow for the way that a sprite's character looks, which its card does not show. */
export class HeadingGuide {
    private readonly arrow: Mesh;
    private readonly subscriptions = new Subscriptions();

    constructor(node: TransformNode, layer: Scene) {
        this.arrow = CreateArrow("sprite heading", new Color3(1, 0.3, 0.9), layer);
        this.subscriptions.add(layer.onBeforeAnimationsObservable, () => {
            const heading = SpriteOf(node)?.readHeading(new Vec());
            this.arrow.setEnabled(heading !== undefined);
            if (heading) AimArrow(this.arrow, ShownAnchorOf(node), new Vector3(heading.x, heading.y, heading.z));
        });
    }

    dispose(): void {
        this.subscriptions.clear();
        this.arrow.dispose(false, true);
    }
}
