import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import { RequestFrame } from "../../babylon/frames.js";
import { IsMesh, IsOutOfScene, ThinMatricesOf } from "../../babylon/nodes.js";
import { Unwrap } from "../../babylon/state.js";
import { DefineSettings } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import { TakeCarried } from "../../core/saving/carried.js";
import type { EntryPart } from "../../core/saving/entry.js";
import { BillboardOf, type Billboard } from "../../facing/runtime/billboard.js";
import { Describe } from "../../settings/check.js";
import type { FacingSettings } from "../../settings/facingTypes.js";
import type { Values } from "../../settings/schema.js";
import type { SettingsStore } from "../../settings/store.js";
import { BillboardBehavior } from "../billboard/billboardBehavior.js";
import type { Drawing } from "./clips/clip.js";
import { Player } from "./player.js";
import { IndexOfClip, SpriteSchema } from "./settings.js";
import type { SheetContent } from "./sheet/content.js";
import { ThinClips } from "./thinClips.js";
import type { PlaybackSettings, SpriteOptions, SpriteSettings } from "./types.js";

/** @internal */
export const SpriteCode = LazyCode(
    "Sprite: sheets are not shown",
    async () => (await import("./features.js")).ChooseSpriteFeatures
);

export interface SpriteBase extends PlaybackSettings {
    /**
     * `"cylindrical"` (default) stands the card along the world direction `axis`, and `"spherical"` leans it back to face a high
     * camera. `"axial"` and `"velocity"` are as for any billboard.
     */
    mode: FacingSettings["mode"];
    /** `"viewPlane"` (default) faces against the view direction, and `"position"` faces where the viewer is. */
    facing: FacingSettings["facing"];
    /** A card that leans back keeps its place on screen, but has the depth of an upright plane through its anchor. Default `true`. */
    uprightDepth: boolean;
    /** How far the normal used for lighting leans toward `axis`, 0 to 1. Default `0.5`. */
    normalBend: number;
    /** @internal */
    readonly _kitStore: SettingsStore<SpriteSettings>;
}

/** `SpriteBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class SpriteBase extends BillboardBehavior {
    /** @internal */
    static override readonly _schema = SpriteSchema;
    /** @internal */
    readonly _clipPlayer = new Player();

    /** @throws if an option is unknown or invalid, or the sheet has no such clip */
    constructor(options: SpriteOptions = {}) {
        super(options);
        const { values } = this._kitStore;
        this._clipPlayer.startTime = values.time;
        this._clipPlayer.play(values, values.time);
    }

    /** The name of the frame that the main view shows. `null` with no sheet. */
    get frame(): string | null {
        const drawing = this._drawing;
        return drawing === null ? null : (this.sheet?.frameNames[drawing >> 1] ?? null);
    }

    /** Whether that frame stands in, mirrored, for a side that was not drawn. */
    get isMirrored(): boolean {
        return (this._drawing ?? 0) % 2 === 1;
    }

    /** Fires with the clip's name when it reaches its end. One that loops for ever has none. */
    get onClipEndObservable(): Observable<string> {
        return this._clipEvents.clipEnded;
    }

    /** Fires with the new `frame`, before it is drawn, and also for those that a long frame of the scene passes over. */
    get onFrameChangedObservable(): Observable<string> {
        return this._clipEvents.frameChanged;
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
        const { _clipPlayer: player, _kitStore: store, attachedNode: node } = Unwrap(this);
        try {
            if (!player.sheet) throw new Error("it has no sheet yet, so a thin instance can have no clip.");
            CheckThinInstance(node, index, time);
            player.thinClips ??= new ThinClips(player.sheet._content.catalogue);
            player.playhead.startAfterRest();
            player.thinClips.set(index, clip === null ? -1 : IndexOfClip(player.sheet, clip), time - player.playhead.elapsed);
            RequestFrame((node as TransformNode).getScene());
        } catch (cause) {
            const { message } = cause as Error;
            if (!node || !BillboardOf(node)?.runtime.clock.running) throw new Error(store.message(message), { cause });
            store.warnOnce("setThinInstanceClip", message);
        }
    }

    /** @internal */
    _seek(time: number): void {
        const { _clipPlayer: player, _kitStore: store, attachedNode } = Unwrap(this);
        player.startTime = time;
        player.playhead.seek(time);
        player.play(store.values, time);
        if (attachedNode) RequestFrame(attachedNode.getScene());
    }

    /** @internal */
    _shownIn(content: SheetContent): { drawing: Drawing; isFlipped: boolean } | null {
        const { _drawing: drawing } = this;
        if (drawing === null || this.sheet?._content !== content) return null;
        return { drawing, isFlipped: this._clipPlayer.mainView?.isFlipped ?? false };
    }

    /** @internal */
    _finishSaving(part: EntryPart): void {
        const { playhead, thinClips, startTime } = Unwrap(this)._clipPlayer;
        const { time } = playhead;
        delete part.time;
        if (time !== 0) part.time = time;
        if (this._isTemplate && startTime !== time) part.startTime = startTime;
        if (thinClips) part.thinClips = thinClips.write(playhead.elapsed);
    }

    /** @internal */
    override _copy(): this {
        const { playhead, thinClips, startTime } = Unwrap(this)._clipPlayer;
        const copy = super._copy();
        const { _kitStore: store, _clipPlayer: player } = copy;
        const time = this._isTemplate ? startTime : playhead.time;
        if (time !== store.values.time) store.values = { ...store.values, time };
        if (thinClips) store.carried = { ...store.carried, thinClips: thinClips.write(playhead.elapsed) };
        player.startTime = startTime;
        player.play(store.values, time);
        return copy;
    }

    /** @internal */
    protected override _startOnNode(node: TransformNode): void {
        const startTime = TakeCarried(this._kitStore, "startTime");
        if (Number.isFinite(startTime)) this._clipPlayer.startTime = startTime as number;
        this._clipPlayer.savedSheet ??= this._kitStore.carried?.sheet;
        super._startOnNode(node);
    }

    /** @internal */
    override _onSettingsChanged(before: Values<SpriteSettings>): void {
        const { _clipPlayer: player, _kitStore: store } = Unwrap(this);
        const { values } = store;
        if (values.time !== before.time) this._seek(values.time);
        else if (values.clip !== before.clip) this._seek(0);
        else if (values.sheet !== before.sheet || values.speed !== before.speed || values.loop !== before.loop)
            player.play(values, player.playhead.time);
        super._onSettingsChanged(before);
    }

    /** @internal */
    override _chooseFeatures(billboard: Billboard<SpriteSettings>): void {
        this._chooseWith(SpriteCode, billboard, true);
    }

    /** Whether its node is put away, to be copied. Its time has run on unseen. @internal */
    private get _isTemplate(): boolean {
        const node = this.attachedNode;
        return node !== null && (!node.isEnabled() || IsOutOfScene(node));
    }

    /** @internal */
    private get _drawing(): Drawing | null {
        const { _clipPlayer: player } = Unwrap(this);
        if (!player.clip) return null;
        const { sequence } = player.clip.views[0];
        return player.mainView?.drawingForMainView() ?? sequence.drawingOf(sequence.stepAt(player.playhead.time, player.loop));
    }

    /** @internal */
    private get _clipEvents() {
        const { _clipPlayer: player, attachedNode } = Unwrap(this);
        const isFirst = player.events === null;
        const events = player.startEvents();
        if (isFirst && attachedNode) BillboardOf(attachedNode)?.configure();
        return events;
    }
}

DefineSettings(SpriteBase);

// The store has the time that was last set, and the playhead the time that it is.
const storedTime = Object.getOwnPropertyDescriptor(SpriteBase.prototype, "time") as PropertyDescriptor;
Object.defineProperty(SpriteBase.prototype, "time", {
    get(this: SpriteBase) {
        return this._clipPlayer.playhead.time;
    },
    set(this: SpriteBase, time: number) {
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
