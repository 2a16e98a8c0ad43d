import type { Scene } from "@babylonjs/core/scene.js";
import { frameRequests } from "../../babylon/frames.js";
import type { Subscriptions } from "../../babylon/observers.js";
import { Clock } from "../viewer.js";

/** The step of Babylon's own animations under `useConstantAnimationDeltaTime`. */
const CONSTANT_STEP = 16;
/** An app that has drawn nothing for more milliseconds than this, though it could have, has rested. */
const SHORTEST_REST = 250;

/**
 * A scene's time. An engine frame counts once, whether the scene is drawn in it for several views or not at all.
 * After a rest, turns and fades take one usual step, unless one was under way. Clips keep real time, and find the rest in `gap`.
 */
export class FrameClock extends Clock {
    /** Milliseconds of engine frames since the scene was last drawn, or null if there were none. */
    private pending: number | null = null;
    private countedFrameId = -1;
    private isSupplied = false;
    private lastTick = performance.now();
    /** The engine frames since the scene was last drawn. */
    private pendingCount = 0;
    /** When the last frame ended, whether it asked for another, and whether the scene has been paused since it began. */
    private lastEnd = this.lastTick;
    private wasChanging = false;
    private wasPaused = false;

    constructor(
        private readonly scene: Scene,
        subscriptions: Subscriptions
    ) {
        super();
        const engine = scene.getEngine();
        subscriptions.add(engine.onBeginFrameObservable, () => {
            this.pending = (this.pending ?? 0) + engine.getDeltaTime();
            this.pendingCount++;
            this.wasPaused ||= scene.animationTimeScale === 0;
            this.countedFrameId = engine.frameId;
        });
    }

    /** Starts a frame of the scene. */
    tick(): void {
        const now = performance.now();
        const { animationTimeScale } = this.scene;
        const elapsed = this.elapsed(now);
        const isIdle = this.pendingCount > 1 || (!this.isSupplied && now - this.lastEnd > SHORTEST_REST);
        const step = isIdle && elapsed > SHORTEST_REST ? CONSTANT_STEP : elapsed;
        const played = SecondsOf((this.wasPaused ? step : elapsed) * animationTimeScale);
        this.seconds += SecondsOf(this.wasChanging ? elapsed : step);
        this.playedSeconds += played;
        this.playedStep = SecondsOf(step * animationTimeScale);
        this.gap.restedSeconds = played - this.playedStep;
        this.wasPaused = animationTimeScale === 0;
        this.pending = null;
        this.pendingCount = 0;
        this.lastTick = now;
        this.frame++;
        this.running = true;
        this.isEasing = false;
    }

    /** Ends a frame of the scene. */
    end(): void {
        const { scene } = this;
        this.running = false;
        this.gap = { restedSeconds: 0 };
        this.lastEnd = performance.now();
        this.wasChanging = this.isEasing || frameRequests.get(scene) === scene.getFrameId();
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

function SecondsOf(milliseconds: number): number {
    return milliseconds > 0 && milliseconds < Infinity ? milliseconds / 1000 : 0;
}
