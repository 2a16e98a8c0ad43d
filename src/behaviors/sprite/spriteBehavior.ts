import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import { RequestFrame } from "../../babylon/frames.js";
import { IsMesh } from "../../babylon/nodes.js";
import { Unwrap } from "../../babylon/state.js";
import { ThinMatricesOf } from "../../babylon/thinInstances.js";
import { FeatureLoader } from "../../core/featureLoader.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import { BillboardBehavior } from "../billboard/billboardBehavior.js";
import { BillboardOf, type Billboard } from "../../facing/runtime/billboard.js";
import { Describe } from "../../settings/check.js";
import type { Values } from "../../settings/schema.js";
import type { SettingsStore } from "../../settings/store.js";
import type { Drawing } from "./clips/clip.js";
import { Player } from "./player.js";
import { IndexOfClip, SpriteSchema } from "./settings.js";
import type { SheetContent } from "./sheet/content.js";
import { ThinClips } from "./thinClips.js";
import type { PlaybackSettings, SpriteOptions, SpriteSettings } from "./types.js";

/** @internal */
export const SpriteFeatures = new FeatureLoader<SpriteSettings>({
    loss: "Sprite: sheets are not shown",
    load: async () => (await import("./features.js")).ChooseSpriteFeatures,
    withholds: () => true,
});

export interface SpriteBehavior extends PlaybackSettings {
    /** @internal */
    readonly _store: SettingsStore<SpriteSettings>;
}

/**
 * A billboard that plays a sheet's clips in its mesh's UV square, in whatever material the mesh has. The node's rotation is
 * the character's heading, and each viewer gets the drawing of the side that it sees. Every option is also a live property.
 *
 * @example
 * material.diffuseTexture = sheet.texture;
 * plane.addBehavior(new SpriteBehavior({ sheet, clip: "walk" }));
 */
export class SpriteBehavior extends BillboardBehavior {
    /** @internal */
    static override readonly _schema = SpriteSchema;
    /** @internal */
    readonly _player = new Player();

    /** @throws if an option is unknown or invalid, or the sheet has no such clip */
    constructor(options: SpriteOptions = {}) {
        super(options);
        this._player.play(this._store.values, this._store.values.time);
    }

    /** The name of the frame that the main view shows. `null` with no sheet. */
    get frame(): string | null {
        const drawing = this.drawing;
        return drawing === null ? null : (this.sheet?.frameNames[drawing >> 1] ?? null);
    }

    /** Whether that frame stands in, mirrored, for a side that was not drawn. */
    get isMirrored(): boolean {
        return (this.drawing ?? 0) % 2 === 1;
    }

    /** Fires with the clip's name when it reaches its end. One that loops for ever has none. */
    get onClipEndObservable(): Observable<string> {
        return this.events.clipEnded;
    }

    /** Fires with the new `frame`, before it is drawn, and also for those that a long frame of the scene passes over. */
    get onFrameChangedObservable(): Observable<string> {
        return this.events.frameChanged;
    }

    override set(options: SpriteOptions): this {
        super.set(options);
        // The store sees no change in the time that it was last given.
        if (options.time !== undefined) this._seek(options.time);
        return this;
    }

    /**
     * Gives one of the mesh's thin instances a clip of its own, which plays at the behaviour's `speed`.
     * @param clip `null` has it follow the behaviour again
     * @param time seconds into that clip
     * @throws if there is no such instance or clip
     */
    setThinInstanceClip(index: number, clip: string | null, time = 0): void {
        const { _player: player, _store: store, attachedNode: node } = Unwrap(this);
        try {
            if (!player.sheet) throw new Error("it has no sheet yet, so a thin instance can have no clip.");
            CheckThinInstance(node, index, time);
            player.thinClips ??= new ThinClips(player.sheet._content.catalogue);
            player.thinClips.set(index, clip === null ? -1 : IndexOfClip(player.sheet, clip), time - player.playhead.elapsed);
            RequestFrame(player.sheet._scene);
        } catch (cause) {
            const { message } = cause as Error;
            if (!node || !BillboardOf(node)?.runtime.clock.running) throw new Error(store.message(message), { cause });
            store.warnOnce("setThinInstanceClip", message);
        }
    }

    /** @internal */
    _seek(time: number): void {
        const { _player: player, _store: store, attachedNode } = Unwrap(this);
        player.playhead.seek(time);
        player.play(store.values, time);
        if (attachedNode) RequestFrame(attachedNode.getScene());
    }

    /** @internal */
    _shownIn(content: SheetContent): { drawing: Drawing; isFlipped: boolean } | null {
        const { drawing } = this;
        if (drawing === null || this.sheet?._content !== content) return null;
        return { drawing, isFlipped: this._player.mainView?.isFlipped ?? false };
    }

    /** @internal */
    _beforeSave(): void {
        const { _player: player, _store: store } = Unwrap(this);
        const { time, elapsed } = player.playhead;
        if (time !== store.poll().time) store.values = { ...store.values, time };
        if (player.thinClips) store.carried = { ...store.carried, thinClips: player.thinClips.write(elapsed) };
    }

    /** @internal */
    override _copy(): SpriteBehavior {
        this._beforeSave();
        const copy = super._copy() as SpriteBehavior;
        copy._player.play(copy._store.values, copy._store.values.time);
        return copy;
    }

    /** @internal */
    override _onSettingsChanged(before: Values<SpriteSettings>): void {
        const { _player: player, _store: store } = Unwrap(this);
        const { values } = store;
        if (values.time !== before.time) this._seek(values.time);
        else if (values.clip !== before.clip) this._seek(0);
        else if (values.sheet !== before.sheet || values.speed !== before.speed || values.loop !== before.loop)
            player.play(values, player.playhead.time);
        super._onSettingsChanged(before);
    }

    /** @internal */
    override _chooseFeatures(billboard: Billboard<SpriteSettings>): void {
        SpriteFeatures.choose(billboard);
    }

    private get drawing(): Drawing | null {
        const { _player: player } = Unwrap(this);
        if (!player.clip) return null;
        const { sequence } = player.clip.views[0];
        return player.mainView?.drawingForMainView() ?? sequence.drawingOf(sequence.stepAt(player.playhead.time, player.loop));
    }

    private get events() {
        const { _player: player, attachedNode } = Unwrap(this);
        const isFirst = player.events === null;
        const events = player.startEvents();
        if (isFirst && attachedNode) BillboardOf(attachedNode)?.configure();
        return events;
    }
}

DefineSettings(SpriteBehavior);

// The store has the time that was last set, and the playhead the time that it is.
const storedTime = Object.getOwnPropertyDescriptor(SpriteBehavior.prototype, "time") as PropertyDescriptor;
Object.defineProperty(SpriteBehavior.prototype, "time", {
    get(this: SpriteBehavior) {
        return this._player.playhead.time;
    },
    set(this: SpriteBehavior, time: number) {
        storedTime.set?.call(this, time);
        if (Number.isFinite(time)) this._seek(time);
    },
});

function CheckThinInstance(node: TransformNode | null, index: number, time: number): void {
    const count = node && IsMesh(node) ? (ThinMatricesOf(node)?.length ?? 0) / 16 : 0;
    if (!Number.isInteger(index) || index < 0 || index >= count)
        throw new Error(
            `there is no thin instance ${Describe(index)}; the mesh has room for ${count}. Give it its matrices first.`
        );
    if (!Number.isFinite(time)) throw new Error(`time ${Describe(time)} is not allowed; use a finite number.`);
}
