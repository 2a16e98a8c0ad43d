import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { AtEndOfTask, ViewsOf } from "../../../babylon/frameGraphs.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { CanDrawAfterPostProcesses, WhenPictureIsFinished } from "../../../babylon/postProcesses.js";
import { RecordAgain } from "../../../babylon/snapshots.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { IsScreenshot } from "../../../facing/viewers/projectionReader.js";
import { RigOf } from "../../../facing/viewers/viewerReader.js";
import { FinishOrder } from "../../../rendering/order.js";
import type { PlacedLabel } from "../../label/views/placedLabel.js";
import type { View } from "../../label/views/view.js";
import { NO_BAR, type ItemTable } from "../runtime/itemTable.js";
import type { Fonts } from "../text/fonts.js";
import type { Icons } from "../text/icons.js";
import { QuadBatch } from "./quadBatch.js";
import { Pictures, type LabelPictures } from "./pictures.js";
import { TextRenderer } from "./renderer.js";

/** Text is painted for a pixel ratio that is rounded to this, so that resizing a window does not paint it all again. */
const RATIO_STEPS = 40;
/** A rig's eyes see text between its pixels, so it is painted with this many texels for each. */
const RIG_DENSITY = 2;

/** The quads of one view: those that are drawn before its post-processes, and after. */
interface ViewBatches {
    readonly before: QuadBatch;
    readonly after: QuadBatch;
    /** The layout that they were made for. */
    run: number;
    recorded: unknown[];
}

/** Draws the text of a scene's views. */
export class SceneDrawing {
    readonly pictures: Pictures;
    private readonly renderer: TextRenderer;
    /** By slot, for the labels that have been shown. */
    private readonly bySlot = new Map<number, LabelPictures>();
    private readonly batches = new Map<View, ViewBatches>();
    private readonly subscriptions = new Subscriptions();
    private readonly stopFinishing: () => void;
    /** What takes its draws out of a frame graph's tasks again. */
    private readonly graphExits: (() => void)[] = [];
    private readonly graphBuilds = new Subscriptions();

    constructor(
        private readonly runtime: SceneRuntime,
        private readonly table: ItemTable,
        fonts: Fonts,
        icons: Icons
    ) {
        const { scene } = runtime;
        const engine = scene.getEngine();
        this.pictures = new Pictures(scene, fonts, icons);
        this.renderer = new TextRenderer(scene);
        this.stopFinishing = WhenPictureIsFinished(scene, FinishOrder.text, (eye) => this.draw(eye, "after", false));
        this.subscriptions.add(scene.onAfterDrawPhaseObservable, () => {
            const { activeCamera, frameGraph, imageProcessingConfiguration } = scene;
            if (activeCamera && !frameGraph) this.draw(activeCamera, "before", imageProcessingConfiguration.applyByPostProcess);
        });
        this.subscriptions.add(scene.onAfterRenderTargetsRenderObservable, () => this.joinFrameGraph());
        this.subscriptions.add(engine.onContextRestoredObservable, () => {
            this.renderer.dropBuffers();
            this.pictures.atlas.rebuild();
            RequestFrame(scene);
        });
    }

    get isCompiling(): boolean {
        return this.renderer.isCompiling;
    }

    /** @returns whether the label can be drawn in this frame */
    prepare(view: View, placedLabel: PlacedLabel): boolean {
        const { table } = this;
        const look = table.styleOf(placedLabel.slot);
        const hasBar = table.barOf(placedLabel.slot, look) !== NO_BAR;
        const { screen, camera } = view;
        const { atlas } = this.pictures;
        const density = DensityOf(camera);
        const scale = Math.max(Math.round(screen.ratioY * RATIO_STEPS) / RATIO_STEPS, 1 / RATIO_STEPS) * density;
        atlas.viewTexels = Math.max(atlas.viewTexels, screen.deviceWidth * screen.deviceHeight * density * density);
        const before = this.bySlot.get(placedLabel.slot) ?? null;
        const isUrgent = placedLabel.opacity > 0 || IsScreenshot(camera.outputRenderTarget);
        const pictures = this.pictures.for(table.texts[placedLabel.slot], look, hasBar, scale, before, isUrgent);
        if (pictures && pictures !== before) this.bySlot.set(placedLabel.slot, pictures);
        if (this.pictures.isBehind) view.wake();
        return pictures !== null;
    }

    /** Makes a view's quads, if it has been laid out since they were made. */
    update(view: View): void {
        const engine = this.runtime.scene.getEngine();
        let batches = this.batches.get(view);
        if (!batches) {
            batches = {
                before: new QuadBatch(engine, view.screen),
                after: new QuadBatch(engine, view.screen),
                run: -1,
                recorded: [],
            };
            this.batches.set(view, batches);
        }
        this.pictures.atlas.flush();
        if (batches.run === view.layout.table.run) return;
        batches.run = view.layout.table.run;
        this.fill(view, batches);
        if (this.bySlot.size > 4 * view.placedLabels.length + 1000) this.dropUnshown();

        const recorded = [batches.before.drawnCount, batches.after.drawnCount, this.pictures.atlas.texture];
        if (recorded.some((each, index) => each !== batches.recorded[index])) this.recordAgain();
        batches.recorded = recorded;
    }

    forgetSlot(slot: number): void {
        this.bySlot.delete(slot);
    }

    forgetViewsBut(views: readonly View[]): void {
        for (const [view, { before, after }] of this.batches) {
            if (views.includes(view)) continue;
            for (const batch of [before, after]) {
                this.renderer.forget(batch);
                batch.dispose();
            }
            this.batches.delete(view);
        }
    }

    dispose(): void {
        this.subscriptions.clear();
        this.stopFinishing();
        this.leaveFrameGraph();
        this.forgetViewsBut([]);
        this.renderer.dropBuffers();
        this.pictures.atlas.dispose();
        this.recordAgain();
    }

    /** Leaders lie under all text, and a higher priority over a lower. */
    private fill({ placedLabels, camera }: View, { before, after }: ViewBatches): void {
        const density = DensityOf(camera);
        const canWait = CanDrawAfterPostProcesses(camera);
        before.clear();
        after.clear();
        for (const areLeaders of [true, false]) {
            for (let index = placedLabels.length - 1; index >= 0; index--) {
                const placedLabel = placedLabels[index];
                const pictures = placedLabel.opacity > 0 && this.bySlot.get(placedLabel.slot);
                if (!pictures || !pictures.isWhole) continue;
                const batch = canWait && pictures.look.values.afterPostProcesses ? after : before;
                if (areLeaders) batch.addLeader(placedLabel, pictures, density);
                else batch.addLabel(placedLabel, pictures, density, this.table.barOf(placedLabel.slot, pictures.look));
            }
        }
    }

    /** Their pictures are found again by key while the atlas has them. */
    private dropUnshown(): void {
        const views = [...this.batches.keys()];
        for (const slot of this.bySlot.keys()) if (!views.some((view) => view.placedLabelOf(slot))) this.bySlot.delete(slot);
    }

    private recordAgain(): void {
        const { scene } = this.runtime;
        RecordAgain(scene.getEngine());
        if (scene.getEngine().snapshotRendering) RequestFrame(scene);
    }

    /** @param isLinear a post-process will take the picture for linear */
    private draw(eye: Camera, which: "before" | "after", isLinear: boolean): void {
        const { scene, clock } = this.runtime;
        const { texture } = this.pictures.atlas;
        if (!texture) return;
        for (const [view, batches] of this.batches) {
            if (view.frame !== clock.frame || view.camera.uniqueId !== RigOf(eye).uniqueId || batches[which].count === 0)
                continue;
            if (which === "after" || scene.frameGraph) scene.getEngine().setViewport(eye.viewport);
            if (!this.renderer.draw(batches[which], texture, { screen: view.screen, eye, isLinear })) RequestFrame(scene);
            scene.resetCachedMaterial();
        }
    }

    /** A graph may be another in each frame, and a screenshot builds it again and runs it between frames. */
    private joinFrameGraph(): void {
        const { scene, passes } = this.runtime;
        this.leaveFrameGraph();
        if (!scene.frameGraph) return;
        this.graphBuilds.add(scene.frameGraph.onBuildObservable, () => this.joinFrameGraph());
        for (const { camera, drawn, finished } of ViewsOf(scene.frameGraph)) {
            const eyes = camera.rigCameras.length > 0 ? camera.rigCameras : [camera];
            const drawBefore = () => {
                passes.announce(camera);
                for (const eye of eyes) this.draw(eye, "before", drawn.disableImageProcessing);
            };
            const drawAfter = () => eyes.forEach((eye) => this.draw(eye, "after", false));
            this.graphExits.unshift(AtEndOfTask(drawn, drawBefore));
            this.graphExits.unshift(AtEndOfTask(finished, drawAfter));
        }
    }

    private leaveFrameGraph(): void {
        this.graphBuilds.clear();
        for (const exit of this.graphExits.splice(0)) exit();
    }
}

function DensityOf(camera: Camera): number {
    return camera.rigCameras.length > 0 ? RIG_DENSITY : 1;
}
