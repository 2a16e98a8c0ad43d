import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../babylon/frames.js";
import { RunAppCodeSoon } from "../babylon/appCode.js";
import { HoldReadiness } from "../babylon/readiness.js";
import { Unproxied } from "../babylon/state.js";
import type { Lazy } from "./lazy.js";

/** Milliseconds before a behaviour that asks again starts another attempt. A tween asks in every frame. */
const RETRY_DELAY = 1000;

/** What a behaviour waits for under one topic. */
interface Attempt {
    readonly lazy: Lazy<unknown>;
    readonly start: () => void;
    readonly lead: (text: string) => string;
    /** Lets the scene be ready. It is null unless the attempt is under way. */
    releaseScene: (() => void) | null;
    error: Error | null;
    failedAt: number;
}

/** A behaviour, as the code that loads things for it sees it. */
export interface Loader {
    readonly _loads: Loads;
    _need<Value>(lazy: Lazy<Value>, topic: string): Value | undefined;
    _stopNeeding(topic: string): void;
}

/**
 * What one behaviour is waiting for, and what has failed: its code, its files, an icon. The scene is not ready while any attempt
 * is under way. A failure goes to `onErrorObservable`, or is one warning if nothing observes that.
 */
export class Loads extends Unproxied {
    readonly onErrorObservable = new Observable<Error>();
    private readonly attempts = new Map<string, Attempt>();

    get isPending(): boolean {
        return [...this.attempts.values()].some(({ releaseScene }) => releaseScene !== null);
    }

    /** Why something that is needed is missing. */
    get error(): Error | null {
        return [...this.attempts.values()].find(({ error }) => error)?.error ?? null;
    }

    errorOf(topic: string): Error | null {
        return this.attempts.get(topic)?.error ?? null;
    }

    /**
     * Starts to load a value, in place of any other of this topic. Asking again is harmless.
     * @param onSettled called when an attempt has ended, with the value or with nothing
     * @param lead puts the behaviour's name before the sentence about a failure
     * @returns the value if it is there already, in which case `onSettled` is not called
     */
    need<Value>(
        topic: string,
        lazy: Lazy<Value>,
        scene: Scene,
        onSettled: (value?: Value) => void,
        lead = (text: string) => text
    ): Value | undefined {
        const last = this.attempts.get(topic);
        if (last?.lazy === lazy && lazy.value === undefined) {
            if (Date.now() - last.failedAt >= RETRY_DELAY) last.start();
            return undefined;
        }
        this.cancel(topic);
        if (lazy.value !== undefined) return lazy.value;

        const start = () => void this.run(topic, attempt, scene, onSettled as (value?: unknown) => void);
        const attempt: Attempt = { lazy, start, lead, releaseScene: null, error: null, failedAt: 0 };
        this.attempts.set(topic, attempt);
        start();
        return undefined;
    }

    retryFailed(): void {
        for (const { start } of [...this.attempts.values()]) start();
    }

    cancel(topic: string): void {
        const attempt = this.attempts.get(topic);
        if (!attempt) return;
        this.attempts.delete(topic);
        attempt.lazy.retries.delete(attempt.start);
        ReleaseScene(attempt);
    }

    cancelAll(): void {
        for (const topic of [...this.attempts.keys()]) this.cancel(topic);
    }

    /** Tells the app of a failure. @param warn called in the observers' stead if there are none */
    report(error: Error, warn: () => void): void {
        if (!this.onErrorObservable.hasObservers()) return warn();
        RunAppCodeSoon(() => this.onErrorObservable.notifyObservers(error));
    }

    private async run(topic: string, attempt: Attempt, scene: Scene, onSettled: (value?: unknown) => void): Promise<void> {
        const { lazy } = attempt;
        if (attempt.releaseScene) return;
        attempt.releaseScene = HoldReadiness(scene);
        const [outcome] = await Promise.allSettled([lazy.loadAsync()]);
        if (this.attempts.get(topic) !== attempt) return;

        ReleaseScene(attempt);
        RequestFrame(scene);
        if (outcome.status === "fulfilled") {
            this.cancel(topic);
            onSettled(outcome.value);
            return;
        }
        const cause = outcome.reason as Error;
        const error = new Error(attempt.lead(lazy.explain(cause)), { cause });
        attempt.error = error;
        attempt.failedAt = Date.now();
        lazy.retries.add(attempt.start);
        onSettled();
        this.report(error, () => lazy.warnOnce(error.message));
    }
}

function ReleaseScene(attempt: Attempt): void {
    attempt.releaseScene?.();
    attempt.releaseScene = null;
}
