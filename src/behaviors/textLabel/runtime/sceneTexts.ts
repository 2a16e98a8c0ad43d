import { RequestFramesWhile } from "../../../babylon/frames.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { SceneService, ServiceOf } from "../../../facing/runtime/sceneService.js";
import { IsScreenshot } from "../../../facing/viewers/projectionReader.js";
import type { Candidate } from "../../label/layout/candidate.js";
import { SceneLabels } from "../../label/views/sceneLabels.js";
import type { Source, View } from "../../label/views/view.js";
import { SceneDrawing } from "../drawing/sceneDrawing.js";
import { Fonts } from "../text/fonts.js";
import { Icons } from "../text/icons.js";
import { ItemTable } from "./itemTable.js";
import { Pointers } from "./pointers.js";

/** The labels of sets that may be measured in one frame. */
const MEASURES_A_FRAME = 500;

/** What the text labels of one scene share: fonts, icons, one table and one atlas. */
export class SceneTexts extends SceneService<Source> {
    static readonly serviceName = "texts";
    readonly fonts: Fonts;
    readonly table: ItemTable;
    /** Null on an engine that shows nothing. */
    readonly drawing: SceneDrawing | null;
    readonly icons: Icons;
    /** A member joins that service first, so that its observers come before this one's. */
    private readonly labels = ServiceOf(this.runtime.scene, SceneLabels) as SceneLabels;
    private readonly pointers: Pointers;
    private measuresLeft = MEASURES_A_FRAME;
    private readonly stopWatchingFonts: () => void;

    constructor(runtime: SceneRuntime) {
        super(runtime);
        const { scene } = runtime;
        const { labels } = this;
        this.fonts = new Fonts(scene.getEngine(), () => this.takeUpFonts());
        this.icons = new Icons(scene, this.fonts.ruler.pen !== null, () => labels.wake());
        this.table = new ItemTable(this.fonts);
        this.drawing = this.fonts.ruler.pen && new SceneDrawing(runtime, this.table, this.fonts, this.icons);
        this.pointers = new Pointers(scene, labels, this.table);
        this.stopWatchingFonts = RequestFramesWhile(scene, () => this.fonts.areOutdated);
        this.subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, () => this.fonts.poll());
        this.subscriptions.add(runtime.onBeforeCameraObservable, (viewer) => {
            const view = labels.viewOf(viewer);
            if (view) this.drawing?.update(view);
        });
        this.subscriptions.add(labels.onShrunkObservable, (count) => this.table.shrink(count));
        this.subscriptions.add(scene.onAfterRenderObservable, () => this.afterFrame());
    }

    protected override dispose(): void {
        this.pointers.dispose();
        this.drawing?.dispose();
        this.fonts.dispose();
        this.stopWatchingFonts();
    }

    isReady(): boolean {
        return !this.drawing?.isCompiling;
    }

    takeSlot(source: Source): number {
        const slot = this.labels.takeSlot(source);
        this.table.reserve(slot + 1);
        return slot;
    }

    giveBack(slot: number): void {
        this.table.erase(slot);
        this.drawing?.forgetSlot(slot);
        this.labels.giveBack(slot);
    }

    /** @returns false if this frame has measured enough. A screenshot has no next frame. */
    measure({ camera }: View, slot: number, result: Candidate): boolean {
        if (this.measuresLeft <= 0 && !IsScreenshot(camera.outputRenderTarget)) return false;
        this.measuresLeft--;
        this.table.measure(slot);
        this.table.readSize(slot, result);
        return true;
    }

    private takeUpFonts(): void {
        this.table.forgetSizes();
        this.drawing?.pictures.atlas.dropPen();
        this.labels.wake();
    }

    private afterFrame(): void {
        this.measuresLeft = MEASURES_A_FRAME;
        this.drawing?.pictures.beginFrame();
        this.drawing?.forgetViewsBut(this.labels.views);
        this.pointers.afterFrame();
    }
}
