import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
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
import type { ColorValue } from "../../settings/valueTypes.js";
import { BillboardBehavior } from "../billboard/billboardBehavior.js";
import type { Drawing, Loop } from "./clips/clip.js";
import { Player, type Playback } from "./player.js";
import { IndexOfClip, SpriteSchema } from "./settings.js";
import type { SheetContent } from "./sheet/content.js";
import { SinglePlay } from "./singlePlay.js";
import { ThinClips } from "./thinClips.js";
import type { PlaybackSettings, SpriteOptions, SpritePlayOptions, SpriteSettings } from "./types.js";

/** @internal */
export const SpriteCode = LazyCode(
    "Sprite: sheets are not shown",
    async () => (await import("./features.js")).ChooseSpriteFeatures
);

export interface SpriteBase extends Omit<PlaybackSettings, "color" | "flashColor"> {
    /** Multiplies this sprite alone, and its alpha fades it. It is copied in, and may be edited in place. Default white. */
    get color(): Color4;
    set color(color: ColorValue);
    /** Covers the lit picture by its alpha, for a hit. It is copied in, and may be edited in place. Default clear white. */
    get flashColor(): Color4;
    set flashColor(color: ColorValue);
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

    /** The place of the present frame in the clip, from 0. It is the same from every side. */
    get frameIndex(): number {
        const { clip, time, loop } = this._playback;
        return clip ? clip.lead.indexOf(clip.lead.stepAt(time, loop)) : 0;
    }

    /** The frames in one pass through the clip, with those of a ping-pong's way back. 0 with no sheet. */
    get frameCount(): number {
        return this._playback.clip?.lead.steps.length ?? 0;
    }

    /** The seconds of one pass through the clip, at a `speed` of 1. 0 with no sheet. */
    get duration(): number {
        return this._playback.clip?.lead.cycle ?? 0;
    }

    /** Fires with each new `frameIndex`, from a clip's first, and with those that a long frame passes over. Turning fires nothing. */
    get onFrameIndexChangedObservable(): Observable<number> {
        return this._clipEvents.frameIndexChanged;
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
        // A clip with a time starts afresh, as for a sprite from a pool.
        if (options.clip !== undefined && options.time !== undefined) Unwrap(this)._clipPlayer.endSinglePlay();
        // The store sees no change in the time that it was last given.
        if (options.time !== undefined) this._seek(options.time);
        return this;
    }

    /**
     * Starts a clip at 0, even the one that is playing. It plays once unless `loop` says otherwise, and then goes on to `next`. The
     * options last for that play alone, and the `loop` and `speed` settings read as before.
     * @returns `true` at the clip's end, and `false` if another clip or the behaviour's removal comes first
     * @throws if an option is invalid, or the sheet has no such clip; nothing is then changed
     * @example if (await sprite.playAsync("attack", { next: "idle" })) combo++;
     */
    async playAsync(clip: string | null, options: SpritePlayOptions = {}): Promise<boolean> {
        const self = Unwrap(this);
        const { _clipPlayer: player, _kitStore: store } = self;
        const play = self._checkPlay(clip, options);
        const outcome = new Promise<boolean>((resolve) => (play.resolve = resolve));
        player.endSinglePlay();
        player.singlePlay = play;
        player.starts++;
        if (clip === store.values.clip) {
            self._seek(0);
            self._configurePlayback();
        } else {
            store.set({ clip });
        }
        return outcome;
    }

    /**
     * Gives one of the mesh's thin instances a clip of its own, which plays at the behaviour's `speed`.
     * @param clip `null` has it follow the behaviour again
     * @param time seconds into that clip
     * @param loop for ever, once, or with `null` as often as the file says. Default: as the behaviour's `loop`.
     * @throws if there is no such instance or clip
     */
    setThinInstanceClip(index: number, clip: string | null, time = 0, loop?: boolean | null): void {
        const { _clipPlayer: player, attachedNode: node } = Unwrap(this);
        try {
            if (!player.sheet) throw new Error("it has no sheet yet, so a thin instance can have no clip.");
            CheckThinInstance(node, index, time, loop);
            player.thinClips ??= new ThinClips(player.sheet._content.catalogue);
            player.playhead.startAfterRest();
            player.thinClips.set(
                index,
                clip === null ? -1 : IndexOfClip(player.sheet, clip),
                time - player.playhead.elapsed,
                loop
            );
            RequestFrame((node as TransformNode).getScene());
        } catch (cause) {
            this._refuseCall("setThinInstanceClip", cause as Error);
        }
    }

    /** @internal */
    _seek(time: number): void {
        const { _clipPlayer: player, _kitStore: store, attachedNode } = Unwrap(this);
        if (player.singlePlay?.isOver) player.endSinglePlay();
        player.startTime = time;
        player.playhead.seek(time);
        player.play(store.values, time);
        player.useHeadStart();
        if (attachedNode) RequestFrame(attachedNode.getScene());
    }

    /** Goes on to the `next` of a play that has ended, as far into it as the end is past. @internal */
    _playNext(next: string): void {
        const { _clipPlayer: player, _kitStore: store } = this;
        const seconds = player.playhead.overshoot / Math.abs(player.speed || 1);
        player.endSinglePlay();
        player.starts++;
        player.headStart = seconds;
        // A saved play may name a clip that its sheet has since lost.
        const clip = store.values.sheet?._content.catalogue.indexOf(next) === -1 ? null : next;
        if (clip === store.values.clip) this._seek(0);
        else store.set({ clip });
    }

    /** @internal */
    _shownIn(content: SheetContent): { drawing: Drawing; isFlipped: boolean } | null {
        const { _drawing: drawing } = this;
        if (drawing === null || this.sheet?._content !== content) return null;
        return { drawing, isFlipped: this._clipPlayer.mainView?.isFlipped ?? false };
    }

    /** @internal */
    _finishSaving(part: EntryPart): void {
        const { playhead, thinClips, startTime, singlePlay, mainView, keptOrder } = Unwrap(this)._clipPlayer;
        const { time } = playhead;
        const followOrder = keptOrder ?? mainView?.followOrder;
        if (singlePlay) part.play = singlePlay.toJSON();
        if (followOrder) part.followOrder = followOrder;
        delete part.time;
        if (time !== 0) part.time = time;
        if (this._isTemplate && startTime !== time) part.startTime = startTime;
        if (thinClips) part.thinClips = thinClips.write(playhead.elapsed);
    }

    /** @internal */
    override _copy(): this {
        const { playhead, thinClips, startTime, singlePlay, ticket, keptOrder, dressedFor } = Unwrap(this)._clipPlayer;
        const copy = super._copy();
        const { _kitStore: store, _clipPlayer: player } = copy;
        const time = this._isTemplate ? startTime : playhead.time;
        if (time !== store.values.time) store.values = { ...store.values, time };
        if (thinClips) store.carried = { ...store.carried, thinClips: thinClips.write(playhead.elapsed) };
        player.startTime = startTime;
        player.singlePlay = singlePlay && new SinglePlay(singlePlay.clip, singlePlay.toJSON());
        player.keptOrder = keptOrder ?? ticket;
        player.dressedFor = dressedFor;
        player.play(store.values, time);
        return copy;
    }

    /** @internal */
    protected override _startOnNode(node: TransformNode): void {
        const { _clipPlayer: player, _kitStore: store } = this;
        const [startTime, followOrder, play] = ["startTime", "followOrder", "play"].map((name) => TakeCarried(store, name));
        if (Number.isFinite(startTime)) player.startTime = startTime as number;
        if (Number.isFinite(followOrder)) player.keptOrder = followOrder as number;
        if (play !== undefined) this._resumePlay(play);
        player.savedSheet ??= store.carried?.sheet;
        super._startOnNode(node);
    }

    /** @internal */
    protected override _stopOnNode(node: TransformNode): void {
        super._stopOnNode(node);
        this._clipPlayer.singlePlay?.settle(false);
    }

    /** @internal */
    override _onSettingsChanged(before: Values<SpriteSettings>): void {
        const { _clipPlayer: player, _kitStore: store } = Unwrap(this);
        const { values } = store;
        const { singlePlay } = player;
        if (singlePlay && (values.clip !== singlePlay.clip || (singlePlay.isOver && values.loop !== before.loop)))
            player.endSinglePlay();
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

    /** @internal */
    private _checkPlay(clip: string | null, options: unknown): SinglePlay {
        const { _kitStore: store } = this;
        try {
            if (clip !== null && typeof clip !== "string") throw new Error(`clip ${Describe(clip)} is not a name; use a string.`);
            const play = new SinglePlay(clip, options);
            const { sheet } = store.values;
            if (sheet) for (const name of [clip, play.next]) IndexOfClip(sheet, name);
            return play;
        } catch (cause) {
            throw new Error(store.message((cause as Error).message), { cause });
        }
    }

    /** @internal */
    private _resumePlay(saved: unknown): void {
        const { _clipPlayer: player, _kitStore: store } = this;
        try {
            player.singlePlay = new SinglePlay(store.values.clip, saved);
            player.play(store.values, store.values.time);
        } catch (error) {
            store.warnOnce("play", `its saved play is not used: ${(error as Error).message}`);
        }
    }

    /** Has the features follow a change that is no change of settings. @internal */
    private _configurePlayback(): void {
        if (this.attachedNode) BillboardOf(this.attachedNode)?.configure();
    }

    /** @internal */
    private get _playback(): Playback {
        const { _clipPlayer: player } = Unwrap(this);
        return player.mainView ?? player;
    }

    /** Whether its node is put away, to be copied. Its time has run on unseen. @internal */
    private get _isTemplate(): boolean {
        const node = this.attachedNode;
        return node !== null && (!node.isEnabled() || IsOutOfScene(node));
    }

    /** @internal */
    private get _drawing(): Drawing | null {
        const { _clipPlayer: player } = Unwrap(this);
        const { clip } = this._playback;
        if (!clip) return null;
        const { sequence } = clip.views[0];
        return player.mainView?.drawingForMainView() ?? sequence.drawingOf(sequence.stepAt(player.playhead.time, player.loop));
    }

    /** @internal */
    private get _clipEvents() {
        const self = Unwrap(this);
        const { _clipPlayer: player } = self;
        const isFirst = player.events === null;
        const events = player.startEvents();
        if (isFirst) self._configurePlayback();
        return events;
    }
}

DefineSettings(SpriteBase);

// The store has the time that was last set, and the playhead the time that it is.
const storedTime = Object.getOwnPropertyDescriptor(SpriteBase.prototype, "time") as PropertyDescriptor;
Object.defineProperty(SpriteBase.prototype, "time", {
    get(this: SpriteBase) {
        const { mainView, playhead } = this._clipPlayer;
        return mainView?.time ?? playhead.time;
    },
    set(this: SpriteBase, time: number) {
        storedTime.set?.call(this, time);
        if (Number.isFinite(time)) this._seek(time);
    },
});

// A follower shows its leader's clip. This replaces the getter, and keeps the setter.
Object.defineProperty(SpriteBase.prototype, "clip", {
    get(this: SpriteBase) {
        const { mainView } = this._clipPlayer;
        return mainView ? mainView.clipSetting : this._kitStore.values.clip;
    },
});

function CheckThinInstance(node: TransformNode | null, index: number, time: number, loop?: Loop): void {
    const count = node && IsMesh(node) ? (ThinMatricesOf(node)?.length ?? 0) / 16 : 0;
    if (!Number.isInteger(index) || index < 0 || index >= count)
        throw new Error(
            `there is no thin instance ${Describe(index)}; the mesh has room for ${count}. Give it its matrices first.`
        );
    if (!Number.isFinite(time)) throw new Error(`time ${Describe(time)} is not allowed; use a finite number.`);
    if (typeof (loop ?? true) !== "boolean") throw new Error(`loop ${Describe(loop)} is not allowed; use true, false or null.`);
}
