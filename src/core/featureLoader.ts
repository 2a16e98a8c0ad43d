import { Logger } from "@babylonjs/core/Misc/logger.js";
import { RequestFrame } from "../babylon/frames.js";
import { BillboardOf, type Billboard } from "../facing/runtime/billboard.js";
import type { SceneRuntime } from "../facing/runtime/sceneRuntime.js";
import type { FacingSettings } from "../settings/facingTypes.js";

export type FeatureChooser<Settings extends FacingSettings> = (billboard: Billboard<Settings>) => void;

/** Features whose code an app may not have downloaded. */
export interface FeatureSource<Settings extends FacingSettings> {
    /** The start of the warning if the code does not load: what is then missing. */
    readonly loss: string;
    load(): Promise<FeatureChooser<Settings>>;
    /** Left out, every billboard that asks needs the code. */
    isNeededBy?(billboard: Billboard): boolean;
    /** Whether the node is not drawn while the code loads, like a mesh whose shaders are loading. */
    withholds?(billboard: Billboard): boolean;
}

/** Fetches the code of features when it is first needed, as Babylon does its shaders. `scene.whenReadyAsync` waits for it. */
export class FeatureLoader<Settings extends FacingSettings = FacingSettings> {
    private chooser: FeatureChooser<Settings> | undefined;
    private readonly watched = new WeakSet<SceneRuntime>();
    private readonly waiting = new Set<SceneRuntime>();

    constructor(private readonly source: FeatureSource<Settings>) {}

    /** For builds that have the code at hand. */
    provide(chooser: FeatureChooser<Settings>): void {
        this.chooser = chooser;
    }

    /** Chooses the billboard's features now, or has it configured again once their code is there. */
    choose(billboard: Billboard<Settings>): void {
        const { runtime, poser } = billboard;
        if (this.chooser) {
            poser.isWithheld = false;
            this.chooser(billboard);
            return;
        }
        poser.isWithheld = this.source.withholds?.(billboard) ?? false;
        if (!this.watched.has(runtime)) {
            this.watched.add(runtime);
            runtime.scene.addIsReadyCheck({ isReady: () => this.isReady(runtime) });
        }
        this.request(billboard);
    }

    /** It looks at every billboard, because nothing announces that a mesh has become a level of detail. */
    private isReady(runtime: SceneRuntime): boolean {
        if (this.chooser) return true;
        for (const node of runtime.billboards.keys()) this.request(BillboardOf(node));
        return !this.waiting.has(runtime);
    }

    private request(billboard: Billboard | undefined): void {
        if (!billboard || this.source.isNeededBy?.(billboard) === false) return;
        const isFirst = this.waiting.size === 0;
        this.waiting.add(billboard.runtime);
        if (isFirst) void this.load();
    }

    private async load(): Promise<void> {
        try {
            this.chooser = await this.source.load();
        } catch (error) {
            this.chooser ??= () => {};
            Logger.Warn(`${this.source.loss}, because their code did not load (${String(error)}).`);
        }
        for (const runtime of this.waiting) {
            for (const node of runtime.billboards.keys()) BillboardOf(node)?.configure();
            RequestFrame(runtime.scene);
        }
        this.waiting.clear();
    }
}
