import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { SetPassStep, type PassStep, type QueuedPass } from "../../../babylon/renderQueues.js";
import { RecordAgain } from "../../../babylon/snapshots.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import { SceneRuntime, type Participant } from "../../../facing/runtime/sceneRuntime.js";
import type { TrailSettings } from "../types.js";
import { Batch } from "./batch.js";
import { ChoiceOf } from "./passChoice.js";
import type { Emitter, Loss, Ribbon } from "./ribbon.js";

const ofScenes = new SideTable<Scene, SceneTrails>("trails");

/** A ribbon, and the batch that it is in. */
export interface Placed {
    readonly batch: Batch;
    readonly ribbon: Ribbon;
}

/**
 * The trails of one scene. A batch lasts as long as its material, so that its mesh stays in the user's lists and its shaders stay
 * compiled from one bullet to the next. Only those that have ribbons take part in frames.
 */
export class SceneTrails extends Unproxied implements PassStep {
    readonly order = 0;
    private readonly batches = new Map<Material | null, { batch: Batch; subscriptions: Subscriptions }>();
    private readonly active = new Map<Batch, Participant>();
    private runtime: SceneRuntime | null = null;
    private updatedFrame = -1;

    static Of(scene: Scene): SceneTrails {
        return ofScenes.get(scene) ?? ofScenes.set(scene, new SceneTrails(scene));
    }

    private constructor(private readonly scene: Scene) {
        super();
    }

    add(emitter: Emitter, material: Material | null, settings: Readonly<TrailSettings>): Placed {
        const batch = this.batches.get(material)?.batch ?? this.createBatch(material);
        const { clock } = this.activate(batch);
        return { batch, ribbon: batch.add(emitter, settings, clock.playedSeconds) };
    }

    /** Brings a batch up to the scene's time, for a change that is made before the frame is drawn. */
    catchUp(batch: Batch): void {
        if (this.runtime) batch.setTime(this.runtime.clock.playedSeconds);
    }

    /** Leaves a ribbon to die away. */
    abandon({ batch, ribbon }: Placed): void {
        batch.abandon(ribbon);
        if (batch.isEmpty) this.deactivate(batch);
    }

    /** For `scene.whenReadyAsync`. */
    isReady(): boolean {
        return [...this.active.keys()].map(({ drawing }) => drawing.isCompiled()).every(Boolean);
    }

    updateBeforeDrawing(): void {
        const { runtime, scene } = this;
        if (!runtime?.clock.running || this.updatedFrame === runtime.clock.frame) return;
        this.updatedFrame = runtime.clock.frame;
        // Until the render id changes, Babylon trusts the matrices and bones of the last frame.
        scene.incrementRenderId();
        let isAnyShown = false;
        for (const batch of this.active.keys()) {
            batch.update(runtime.clock.playedSeconds);
            isAnyShown ||= batch.drawing.isShown;
            if (batch.isEmpty) this.deactivate(batch);
        }
        if (!isAnyShown) return;
        RequestFrame(scene);
        // A recorded draw has the count, the buffer and the time of its own frame.
        RecordAgain(scene.getEngine());
    }

    render(pass: QueuedPass, drawGroups: () => void): void {
        this.runtime?.passes.during(pass.manager, () => this.enter(pass));
        try {
            drawGroups();
        } finally {
            pass.restore();
        }
    }

    private enter(pass: QueuedPass): void {
        const { runtime } = this;
        const viewer = runtime?.viewers.current();
        if (!runtime || !viewer) return;
        const wouldDraw = ChoiceOf(pass, this.scene, viewer === runtime.passes.screenViewer);
        for (const { drawing } of this.active.keys()) drawing.enter(pass, wouldDraw(drawing.mesh), viewer);
    }

    private createBatch(material: Material | null): Batch {
        const batch = new Batch(this.scene, material);
        const subscriptions = new Subscriptions();
        subscriptions.add(this.scene.onDisposeObservable, () => this.disposeBatch(batch, "scene"));
        subscriptions.add(batch.drawing.mesh.onDisposeObservable, () => this.disposeBatch(batch, "mesh"));
        if (material) subscriptions.add(material.onDisposeObservable, () => this.disposeBatch(batch, "material"));
        this.batches.set(material, { batch, subscriptions });
        return batch;
    }

    private disposeBatch(batch: Batch, loss: Loss): void {
        this.batches.get(batch.material)?.subscriptions.clear();
        this.batches.delete(batch.material);
        this.deactivate(batch);
        batch.dispose(loss);
    }

    private activate(batch: Batch): SceneRuntime {
        const { scene, active } = this;
        if (!this.runtime) {
            this.runtime = SceneRuntime.Of(scene) ?? new SceneRuntime(scene);
            this.runtime.updated.add(this);
            this.updatedFrame = -1;
            SetPassStep(scene, this, true);
            scene.addIsReadyCheck(this);
        }
        if (!active.has(batch)) {
            const participant = { node: batch.drawing.mesh, standsBeside: true, detach: () => this.disposeBatch(batch, "scene") };
            active.set(batch, participant);
            this.runtime.add(participant);
        }
        return this.runtime;
    }

    private deactivate(batch: Batch): void {
        const { runtime, active } = this;
        const participant = active.get(batch);
        if (!runtime || !participant) return;
        active.delete(batch);
        if (active.size === 0) {
            SetPassStep(this.scene, this, false);
            this.scene.removeIsReadyCheck(this);
            runtime.updated.delete(this);
            this.runtime = null;
        }
        runtime.remove(participant);
    }
}
