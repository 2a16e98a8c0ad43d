import type { Scene } from "@babylonjs/core/scene.js";
import { Unproxied } from "../../../babylon/state.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { ArePlacedAlike, ContentOf, KeyOf } from "../model/likeness.js";
import type { Model } from "../model/model.js";
import { BakeNow, PaceFor, WaitForTextures } from "./bake.js";
import type { BakePlan } from "./photograph.js";
import { InTurn } from "./queue.js";

/** A behaviour that waits for a bake. */
export interface BakeUser {
    readonly model: Model | null;
    onBaked(): void;
    warn(text: string): void;
    /** @param warns whether it is the one of several users that warns, if the app observes no errors */
    fail(cause: Error, warns: boolean): void;
}

/** The bakes of one scene. */
export class SceneBakes {
    private readonly byKey = new Map<string, SharedBake>();

    constructor(private readonly scene: Scene) {}

    hold(model: Model, plan: BakePlan, user: BakeUser): SharedBake {
        const key = `${JSON.stringify(plan)} ${KeyOf(model)}`;
        const known = this.byKey.get(key);
        const bake = known ?? new SharedBake(key, plan, this.scene, this.byKey);
        this.byKey.set(key, bake);
        const triesAgain = bake.error !== null && !bake.users.has(user);
        bake.users.add(user);
        if (!known || triesAgain) bake.start();
        return bake;
    }

    release(bake: SharedBake, user: BakeUser): void {
        bake.users.delete(user);
        if (bake.users.size > 0) return;
        bake.cancel();
        this.byKey.delete(bake.key);
    }

    /** Bakes again for all that have the same atlas. */
    restart(bake: SharedBake): void {
        const others = [...this.byKey.values()].filter((other) => other !== bake && other.atlas && other.atlas === bake.atlas);
        for (const each of [bake, ...others]) each.start();
    }
}

/** One bake, for all the copies of a model. The bake is cancelled when its last user leaves. */
export class SharedBake extends Unproxied {
    /** The last atlas that was finished, which stays in use during another bake. */
    atlas: ImpostorAtlas | null = null;
    error: Error | null = null;
    progress = 0;
    /** Settles when the bake that is under way ends, however it does. */
    done = Promise.resolve();
    readonly users = new Set<BakeUser>();
    /** What `atlas` shows, unless another bake is under way. */
    private content: string | null = null;
    private controller = new AbortController();

    constructor(
        readonly key: string,
        private readonly plan: BakePlan,
        private readonly scene: Scene,
        private readonly siblings: ReadonlyMap<string, SharedBake>
    ) {
        super();
    }

    /** Any copy will do, and the first may be gone by the time of the bake. */
    private get firstUser(): BakeUser {
        return this.users.values().next().value as BakeUser;
    }

    start(): void {
        this.cancel();
        this.controller = new AbortController();
        this.progress = 0;
        this.error = null;
        this.content = null;
        this.done = this.run(this.controller.signal);
    }

    cancel(): void {
        this.controller.abort();
    }

    private async run(signal: AbortSignal): Promise<void> {
        try {
            await WaitForTextures(this.firstUser.model as Model, PaceFor(this.scene, signal));
            await InTurn(this.scene.getEngine(), signal, () => this.findAtlas(signal));
        } catch (error) {
            if (signal.aborted) return;
            this.error = error as Error;
        }
        const users = [...this.users];
        const { error } = this;
        for (const user of users) user.onBaked();
        if (error) for (const user of users) user.fail(error, user === users[0]);
    }

    private findTwin(model: Model, content: string): SharedBake | undefined {
        for (const other of this.siblings.values())
            if (other.content === content && ArePlacedAlike(model, other.firstUser.model as Model)) return other;
        return undefined;
    }

    /** Takes the atlas of a model that looks the same, or else bakes. */
    private async findAtlas(signal: AbortSignal): Promise<void> {
        const { plan, scene, firstUser } = this;
        const model = firstUser.model as Model;
        const onProgress = (progress: number) => {
            if (!signal.aborted && progress < 1) this.progress = progress;
        };
        let atlas: ImpostorAtlas;
        let content: string;
        try {
            content = JSON.stringify(plan) + (await ContentOf(model, PaceFor(scene, signal)));
            const twin = this.findTwin(model, content)?.atlas;
            atlas = twin ?? (await BakeNow(model, plan, scene, { signal, onProgress }));
            if (!twin) for (const note of atlas.notes) firstUser.warn(note);
        } catch (error) {
            if (signal.aborted || this.users.has(firstUser)) throw error;
            return this.findAtlas(signal);
        }
        signal.throwIfAborted();
        this.atlas = atlas;
        this.content = content;
        this.progress = 1;
    }
}
