import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Picker, PickQuery } from "../../babylon/overrides/pick.js";
import { CanDrawAfterPostProcesses, WhenPictureIsFinished } from "../../babylon/postProcesses.js";
import type { PassStep, QueuedPass } from "../../babylon/renderQueues.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import type { Feature, PickStep } from "../../facing/runtime/feature.js";
import { JoinService, SceneService } from "../../facing/runtime/sceneService.js";
import { WithSteadyProjection } from "../../facing/viewers/steadyProjection.js";
import { FinishOrder, PassOrder, PickOrder } from "../order.js";
import { OverlayPass } from "./pass.js";
import { PickTopmost } from "./picking.js";

/** `overlay`. It only keeps its scene's passes and pickers looking for overlays. */
export class OverlayFeature implements Feature {
    private readonly overlays: SceneOverlays;

    constructor({ runtime }: Billboard) {
        this.overlays = JoinService(runtime.scene, SceneOverlays, this);
    }

    dispose(): void {
        this.overlays.leave(this);
    }
}

/** Puts a scene's overlays last in every pass, and first in every pick. */
class SceneOverlays extends SceneService<OverlayFeature> implements PassStep, PickStep {
    static readonly serviceName = "overlays";
    readonly passOrder = PassOrder.overlays;
    readonly pickOrder = PickOrder.overlays;
    /** The pass of the camera that is drawing, if it has overlays left for after its post-processes. */
    private unfinished: OverlayPass | null = null;
    private readonly stopFinishing = WhenPictureIsFinished(this.runtime.scene, FinishOrder.overlays, (camera) =>
        this.finish(camera)
    );

    protected override dispose(): void {
        this.stopFinishing();
    }

    pick(query: PickQuery, next: Picker): PickingInfo[] {
        const viewer = this.runtime.viewers.current();
        return viewer ? PickTopmost(query, next, viewer) : next(query.predicate);
    }

    render(queued: QueuedPass, drawGroups: () => void): void {
        const { passes, viewers, scene } = this.runtime;
        // A shadow map has no order, so overlays cast shadows like any other mesh.
        const pass = passes.during(queued.manager, () => {
            const viewer = passes.shadows.current ? null : viewers.current();
            return viewer ? new OverlayPass(queued, viewer) : undefined;
        });
        const outer = OverlayPass.SetCurrent(scene, pass);
        try {
            drawGroups();
            if (!pass || pass.isEmpty) return;
            const camera = queued.manager === scene.renderingManager ? passes.screenCamera : null;
            const waits = camera !== null && pass.hasAnyAfterPostProcesses && CanDrawAfterPostProcesses(camera);
            if (waits) this.unfinished = pass;
            passes.during(queued.manager, () => pass.draw(scene.getEngine(), waits ? "before" : "all"));
        } finally {
            queued.restore();
            OverlayPass.SetCurrent(scene, outer);
        }
    }

    private finish(camera: Camera): void {
        const { scene } = this.runtime;
        const pass = this.unfinished;
        if (!pass) return;
        this.unfinished = null;
        const engine = scene.getEngine();
        const outer = OverlayPass.SetCurrent(scene, pass);
        try {
            engine.setViewport(camera.viewport);
            scene.resetCachedMaterial();
            WithSteadyProjection(camera, () => pass.draw(engine, "after"));
        } finally {
            OverlayPass.SetCurrent(scene, outer);
        }
    }
}
