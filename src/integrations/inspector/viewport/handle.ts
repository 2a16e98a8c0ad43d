import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import type { LinesMesh } from "@babylonjs/core/Meshes/linesMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { UtilityLayerRenderer } from "@babylonjs/core/Rendering/utilityLayerRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { ShownAnchorOf } from "../../../core/editing/arrows.js";
import type { BehaviorDefinition } from "../../../core/editing/behaviorDefinition.js";
import { Clamp, IsNode, Merge } from "../../../settings/check.js";
import { InspectedOn, type Inspected } from "../edits/inspected.js";
import type { Pane } from "../pane.js";
import { RING_COLOR, type AnyGizmo, type HandleKind, type Stand } from "./handleKinds.js";

const RING_SEGMENTS = 96;

/**
 * A gizmo that edits one setting. It moves a node of its own in the utility layer, which has no parent, so the edited node's parents and
 * the scene's handedness only matter to its kind. Each frame puts that node where the setting says, until a drag takes it over.
 */
export class Handle {
    private readonly grip: TransformNode;
    private readonly gizmo: AnyGizmo;
    private readonly ring: LinesMesh | null;
    private readonly subscriptions = new Subscriptions();
    private readonly id: string;
    private anchor = new Vector3();
    private stand: Stand | null = null;
    private isDragged = false;

    constructor(
        private readonly kind: HandleKind,
        private readonly node: TransformNode,
        private readonly definition: BehaviorDefinition,
        private readonly name: string,
        private readonly pane: Pane,
        private readonly layer: UtilityLayerRenderer
    ) {
        const scene = layer.utilityLayerScene;
        this.id = `${definition.Behavior._schema.type}.${name}`;
        this.grip = new TransformNode(`${this.id} handle`, scene);
        this.ring = kind.hasRing ? CreateRing(`${this.id} ring`, scene) : null;
        this.gizmo = kind.createGizmo(layer);
        this.gizmo.attachedNode = this.grip;

        const drags = "dragBehavior" in this.gizmo ? this.gizmo.dragBehavior : this.gizmo;
        drags.onDragStartObservable.add(() => this.setDragged(true));
        drags.onDragObservable.add(() => this.drag());
        drags.onDragEndObservable.add(() => this.setDragged(false));
        // Nodes show their poses until the layer is about to render. From then on gizmos work, and nodes show their authored transforms.
        this.subscriptions.add(scene.onBeforeAnimationsObservable, () => this.readShown());
        this.subscriptions.add(scene.onBeforeRenderObservable, () => this.place(), true);
    }

    dispose(): void {
        this.subscriptions.clear();
        this.gizmo.dispose();
        this.grip.dispose();
        this.ring?.dispose(false, true);
    }

    private get inspected(): Inspected | undefined {
        return InspectedOn(this.node).find(({ definition }) => definition === this.definition);
    }

    private setDragged(isDragged: boolean): void {
        this.isDragged = isDragged;
        this.pane.endGestures();
    }

    private readShown(): void {
        this.anchor = ShownAnchorOf(this.node);
    }

    private place(): void {
        const { grip, anchor, name, node } = this;
        const store = this.inspected?.behavior._kitStore;
        const camera = this.layer.utilityLayerScene.activeCamera;
        const value = store?.values[name];
        // The pane notices a moment later that the handle is no longer wanted.
        if (!store || !camera || value === null || value === Infinity || IsNode(value)) return;
        this.ring?.position.copyFrom(anchor);
        this.ring?.scaling.setAll(value as number);
        if (this.isDragged) return;

        const subject = {
            setting: store.schema.settings[name],
            value,
            values: store.values,
            turnsNode: !store.schema.standsBeside,
        };
        const stand = this.kind.stand(subject, { camera, anchor, authored: node.computeWorldMatrix(true).clone() });
        if (!Number.isFinite(stand.position.lengthSquared())) return;
        this.stand = stand;
        grip.position.copyFrom(stand.position);
        if (stand.forward)
            grip.rotationQuaternion = Quaternion.FromUnitVectorsToRef(
                Vector3.Forward(),
                stand.forward.normalize(),
                new Quaternion()
            );
        grip.computeWorldMatrix(true);
    }

    /** A drag passes through values that the behaviour would refuse, and leaves the setting at the last good one meanwhile. */
    private drag(): void {
        const { inspected, stand, name } = this;
        if (!inspected || !stand) return;
        const { schema, values } = inspected.behavior._kitStore;
        const value = stand.valueAt(this.grip.position);
        const changes = { [name]: typeof value === "number" ? Clamp(schema, name, value, values) : value };
        try {
            Merge(schema, values, changes);
        } catch {
            return;
        }
        this.pane.change(this.id, schema.settings[name].label, inspected, changes);
    }
}

/** A level circle of radius 1. */
function CreateRing(name: string, layer: Scene): LinesMesh {
    const points = Array.from({ length: RING_SEGMENTS + 1 }, (_, index) => {
        const angle = (2 * Math.PI * index) / RING_SEGMENTS;
        return new Vector3(Math.cos(angle), 0, Math.sin(angle));
    });
    return Object.assign(CreateLines(name, { points }, layer), { color: RING_COLOR, isPickable: false });
}
