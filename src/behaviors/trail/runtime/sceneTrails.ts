import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { AsOnePass } from "../../../babylon/own/sceneDefines.js";
import type { PassStep, QueuedPass } from "../../../babylon/renderQueues.js";
import { RecordAgain } from "../../../babylon/snapshots.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import { RequestPlayback } from "../../../facing/runtime/playback.js";
import { JoinService, SceneService, ServiceOf } from "../../../facing/runtime/sceneService.js";
import { PassOrder } from "../../../rendering/order.js";
import type { TrailSettings } from "../types.js";
import { TrailBatch } from "./batch.js";
import { BlendedThings } from "./blendedThings.js";
import { ChoiceOf } from "./passChoice.js";
import type { Emitter, Loss, Ribbon } from "./ribbon.js";

/** A ribbon, and the batch that it is in. */
export interface Placed {
    readonly batch: TrailBatch;
    readonly ribbon: Ribbon;
}

export const trailsOfNodes = new SideTable<Node, { beforeAimEnds(): void }>("trailOfNode");

/** Has the batches that have ribbons take part in a scene's frames. */
class ActiveBatches extends SceneService<TrailBatch> implements PassStep {
    static readonly serviceName = "trails";
    readonly passOrder = PassOrder.trails;
    updatedFrame = -1;

    isReady(): boolean {
        return [...this.members].map(({ drawing }) => drawing.isCompiled()).every(Boolean);
    }

    updateBeforeDrawing(): void {
        const { runtime } = this;
        const { scene } = runtime;
        if (!runtime.clock.running || this.updatedFrame === runtime.clock.frame) return;
        this.updatedFrame = runtime.clock.frame;
        // Until the render id changes, Babylon trusts the matrices and bones of the last frame.
        scene.incrementRenderId();
        runtime.withAims(() => {
            for (const batch of this.members) batch.update(runtime.clock);
        });
        let isAnyShown = false;
        for (const batch of this.members) {
            isAnyShown ||= batch.drawing.isShown;
            if (batch.isEmpty) this.leave(batch);
        }
        if (!isAnyShown) return;
        RequestPlayback(scene);
        // A recorded draw has the count, the buffer and the time of its own frame.
        RecordAgain(scene.getEngine());
    }

    beforeAimEnds(node: Node): void {
        for (const each of [node, ...node.getDescendants()]) trailsOfNodes.get(each)?.beforeAimEnds();
    }

    render(pass: QueuedPass, drawGroups: () => void): void {
        this.runtime.passes.during(pass.manager, () => this.enter(pass));
        try {
            drawGroups();
        } finally {
            pass.restore();
        }
    }

    private enter(pass: QueuedPass): void {
        const { runtime } = this;
        const viewer = runtime.viewers.current();
        if (!viewer) return;
        const wouldDraw = ChoiceOf(pass, runtime.scene, viewer === runtime.passes.screenViewer);
        const { activeCamera, useOrderIndependentTransparency } = runtime.scene;
        const isSorted = activeCamera && !pass.hasOwnShaders && !useOrderIndependentTransparency;
        let isAnyShown = false;
        for (const { drawing } of this.members) isAnyShown ||= drawing.isShown;
        const blended = isSorted && isAnyShown ? new BlendedThings(pass, activeCamera.globalPosition) : null;
        AsOnePass(() => {
            for (const { drawing } of this.members) drawing.enter(pass, wouldDraw(drawing.mesh), viewer, blended);
        });
    }
}

const ofScenes = new SideTable<Scene, SceneTrails>("trails");

/**
 * The batches of one scene's trails. A batch lasts as long as its material, so that its mesh stays in the user's lists and its
 * shaders stay compiled from one bullet to the next.
 */
export class SceneTrails extends Unproxied {
    private readonly batches = new Map<Material | null, { batch: TrailBatch; subscriptions: Subscriptions }>();

    static Of(scene: Scene): SceneTrails {
        return ofScenes.get(scene) ?? ofScenes.set(scene, new SceneTrails(scene));
    }

    private constructor(private readonly scene: Scene) {
        super();
        scene.onDisposeObservable.add(() => {
            for (const { batch } of [...this.batches.values()]) this.disposeBatch(batch, "scene");
        });
    }

    private get active(): ActiveBatches | undefined {
        return ServiceOf(this.scene, ActiveBatches);
    }

    add(emitter: Emitter, material: Material | null, settings: Readonly<TrailSettings>): Placed {
        const batch = this.batches.get(material)?.batch ?? this.createBatch(material);
        const { clock } = JoinService(this.scene, ActiveBatches, batch).runtime;
        return { batch, ribbon: batch.add(emitter, settings, clock.playedSeconds) };
    }

    /**
     * Brings a batch up to the scene's time, for a change that is made before the frame is drawn.
     * @returns the seconds of the frame under way, if the trails have yet to be laid for it
     */
    catchUp(batch: TrailBatch): number {
        const { active } = this;
        if (!active) return 0;
        const { clock } = active.runtime;
        batch.setTime(clock.playedSeconds);
        return clock.running && active.updatedFrame !== clock.frame ? clock.playedStep : 0;
    }

    /** Leaves a ribbon to die away. */
    abandon({ batch, ribbon }: Placed): void {
        batch.abandon(ribbon);
        if (batch.isEmpty) this.active?.leave(batch);
    }

    private createBatch(material: Material | null): TrailBatch {
        const batch = new TrailBatch(this.scene, material);
        const subscriptions = new Subscriptions();
        subscriptions.add(batch.drawing.mesh.onDisposeObservable, () => this.disposeBatch(batch, "mesh"));
        if (material) subscriptions.add(material.onDisposeObservable, () => this.disposeBatch(batch, "material"));
        this.batches.set(material, { batch, subscriptions });
        return batch;
    }

    private disposeBatch(batch: TrailBatch, loss: Loss): void {
        this.batches.get(batch.material)?.subscriptions.clear();
        this.batches.delete(batch.material);
        this.active?.leave(batch);
        batch.dispose(loss);
    }
}
