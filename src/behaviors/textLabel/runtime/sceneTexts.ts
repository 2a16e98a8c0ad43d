import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import type { Candidate } from "../../label/layout/candidate.js";
import type { SceneLabels } from "../../label/views/sceneLabels.js";
import type { Source, View } from "../../label/views/view.js";
import { RequestFramesWhile } from "../../../facing/runtime/frameChecks.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { IsScreenshot } from "../../../facing/viewers/projectionReader.js";
import { SceneDrawing } from "../drawing/sceneDrawing.js";
import { Fonts } from "../text/fonts.js";
import { Icons } from "../text/icons.js";
import type { LabelItem } from "../types.js";
import { ItemTable } from "./itemTable.js";
import type { Look } from "./look.js";
import { Pointers } from "./pointers.js";

/** The labels of sets that may be measured in one frame. */
const MEASURES_A_FRAME = 500;

const ofScenes = new SideTable<Scene, SceneTexts>("texts");

/** What the text labels of one scene share: fonts, icons, one table and one atlas. */
export class SceneTexts extends Unproxied {
    readonly fonts: Fonts;
    readonly table: ItemTable;
    /** Null on an engine that shows nothing. */
    readonly drawing: SceneDrawing | null;
    private readonly icons: Icons;
    private readonly pointers: Pointers;
    private members = 0;
    private measuresLeft = MEASURES_A_FRAME;
    private readonly stopWatchingFonts: () => void;
    private readonly subscriptions = new Subscriptions();

    /** @param labels its observers must come first */
    static Join(runtime: SceneRuntime, labels: SceneLabels): SceneTexts {
        const texts = ofScenes.get(runtime.scene) ?? new SceneTexts(runtime, labels);
        texts.members++;
        return texts;
    }

    private constructor(
        private readonly runtime: SceneRuntime,
        private readonly labels: SceneLabels
    ) {
        super();
        const { scene } = runtime;
        this.fonts = new Fonts(scene.getEngine(), () => this.takeUpFonts());
        this.icons = new Icons(() => labels.wake());
        this.table = new ItemTable(this.fonts);
        this.drawing = this.fonts.ruler.pen && new SceneDrawing(runtime, this.fonts, this.icons);
        this.pointers = new Pointers(scene, labels, this.table);
        ofScenes.set(scene, this);
        scene.addIsReadyCheck(this);
        this.stopWatchingFonts = RequestFramesWhile(scene, () => this.fonts.areOutdated);
        this.subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, () => this.fonts.poll());
        this.subscriptions.add(runtime.onBeforeCameraObservable, (viewer) => {
            const view = labels.viewOf(viewer);
            if (view) this.drawing?.update(view);
        });
        this.subscriptions.add(scene.onAfterRenderObservable, () => this.afterFrame());
    }

    leave(): void {
        const { scene } = this.runtime;
        this.members--;
        if (this.members > 0) return;
        ofScenes.set(scene, undefined);
        this.subscriptions.clear();
        scene.removeIsReadyCheck(this);
        this.pointers.dispose();
        this.drawing?.dispose();
        this.fonts.dispose();
        this.stopWatchingFonts();
    }

    isReady(): boolean {
        return !this.drawing?.isCompiling && !this.icons.isLoading;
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

    /** A behaviour's own icon starts to load at once. Those of items may be very many, and wait until they are shown. */
    write(slot: number, item: LabelItem, look: Look, source: unknown): void {
        const { icon } = look.values;
        if (this.drawing && icon !== null && icon !== "dot" && item.icon === undefined) this.icons.get(icon);
        this.table.write(slot, item, look, source);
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
