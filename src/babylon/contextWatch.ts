import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Subscriptions } from "./observers.js";
import { SideTable } from "./state.js";

interface Watchers {
    readonly all: Set<ContextWatch>;
    readonly subscriptions: Subscriptions;
}

const ofEngines = new SideTable<AbstractEngine, Watchers>("contextWatches");

/** For a loss that came before anything of the kit's observed the engine. */
export function IsContextLost(engine: AbstractEngine): boolean {
    return !engine.isWebGPU && engine.getRenderingCanvas()?.getContext("webgl2")?.isContextLost() === true;
}

/**
 * Tells its owner when an engine's lost context is restored. All of an engine's watches share one observer, because adding or removing
 * an observer costs by the length of the list, and a scene may have a batch for each of thousands of materials.
 */
export class ContextWatch {
    constructor(
        private readonly engine: AbstractEngine,
        private readonly onRestored: () => void
    ) {}

    start(): void {
        const { engine } = this;
        const watchers = ofEngines.get(engine) ?? ofEngines.set(engine, { all: new Set(), subscriptions: new Subscriptions() });
        const { all, subscriptions } = watchers;
        if (all.size === 0)
            subscriptions.add(engine.onContextRestoredObservable, () => {
                for (const watch of [...all]) if (all.has(watch)) watch.onRestored();
            });
        all.add(this);
    }

    stop(): void {
        const watchers = ofEngines.get(this.engine);
        if (watchers?.all.delete(this) && watchers.all.size === 0) watchers.subscriptions.clear();
    }
}
