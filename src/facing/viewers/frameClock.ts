import type { Scene } from "@babylonjs/core/scene.js";
import type { Subscriptions } from "../../babylon/observers.js";
import { Clock } from "../viewer.js";

/** The step of Babylon's own animations under `useConstantAnimationDeltaTime`. */
const CONSTANT_STEP = 16;

/** A scene's time. An engine frame counts once, whether the scene is drawn in it for several views or not at all. */
export class FrameClock extends Clock {
    /** Milliseconds of engine frames since the scene was last drawn, or null if there were none. */
    private pending: number | null = null;
    private countedFrameId = -1;
    private isSupplied = false;
    private lastTick = performance.now();

    constructor(
        private readonly scene: Scene,
        subscriptions: Subscriptions
    ) {
        super();
        const engine = scene.getEngine();
        subscriptions.add(engine.onBeginFrameObservable, () => {
            this.pending = (this.pending ?? 0) + engine.getDeltaTime();
            this.countedFrameId = engine.frameId;
        });
    }

    /** Starts a frame of the scene. */
    tick(): void {
        const now = performance.now();
        const elapsed = this.elapsed(now) / 1000;
        const played = elapsed * this.scene.animationTimeScale;
        if (elapsed > 0 && elapsed < Infinity) this.seconds += elapsed;
        if (played > 0 && played < Infinity) this.playedSeconds += played;
        this.pending = null;
        this.lastTick = now;
        this.frame++;
        this.running = true;
        this.isEasing = false;
    }

    private elapsed(now: number): number {
        const { scene, pending } = this;
        const engine = scene.getEngine();
        const isExtra = pending === null && (this.countedFrameId === engine.frameId || engine.activeRenderLoops.length > 0);
        if (isExtra) return 0;
        if (scene.useConstantAnimationDeltaTime) return CONSTANT_STEP;
        // Without `beginFrame` the engine measures nothing, so a delta is either stale or one that the app supplies.
        this.isSupplied ||= Object.hasOwn(engine, "getDeltaTime") || (engine.frameId === 0 && engine.getDeltaTime() > 0);
        return pending ?? (this.isSupplied ? engine.getDeltaTime() : now - this.lastTick);
    }
}
