import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { SideTable } from "../../../babylon/state.js";

const lastInLine = new SideTable<AbstractEngine, Promise<unknown>>("bakeQueue");

/**
 * Runs an engine's bakes one after another. The first is then ready soonest, and only one holds memory at a time.
 * An aborted one rejects at once, even while it waits.
 */
export function InTurn<T>(engine: AbstractEngine, signal: AbortSignal | undefined, bake: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject: (reason: Error) => void) => {
        const giveUp = () => reject(signal?.reason as Error);
        const start = () => {
            signal?.removeEventListener("abort", giveUp);
            signal?.throwIfAborted();
            return bake();
        };
        signal?.addEventListener("abort", giveUp);
        const before = lastInLine.get(engine) ?? Promise.resolve();
        void lastInLine.set(engine, before.then(start).then(resolve, reject));
    });
}
