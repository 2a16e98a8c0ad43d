import { RunAppCode } from "../../../babylon/appCode.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { RequestPlayback } from "../../../facing/runtime/playback.js";
import { FrameOf, type Clip, type Sequence } from "../clips/clip.js";
import type { SpriteEvents } from "../player.js";
import type { SpriteSettings } from "../types.js";
import { SpriteOf, type Sprite } from "./sprite.js";

/** Tells a sprite's observers of its frames and its end, whether or not it is in view, and ends its single plays. */
export class Notifier implements Feature {
    private readonly sprite: Sprite;
    private lastClip: Clip | null = null;
    private lastTime = 0;
    private lastSeeks = -1;
    private lastStarts = -1;
    private lastFrame = -1;
    private lastIndex = -1;
    private hadEnded = false;
    private wasDisabled = false;
    private isListening = false;
    private isDisposed = false;
    /** The end of a leader's clip that this frame is to tell of. */
    private leadersEnd: { clip: Clip; leader: Sprite; seeks: number } | null = null;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        this.sprite = SpriteOf(billboard.node) as Sprite;
        billboard.runtime.announcers.add(this);
    }

    /** The first observers hear of what comes after the present frame. */
    configure(): void {
        const { sprite } = this;
        if (this.isListening || !sprite.player.events) return;
        const { clip, time, loop, leader } = sprite;
        this.isListening = true;
        this.hadEnded = leader.player.playhead.hasEnded;
        this.noteTime();
        if (!clip) return;
        this.lastFrame = FrameOf(sprite.drawingForMainView());
        // A clip that has yet to be played still has its first frame to announce.
        if (time !== leader.player.playhead.begin || this.isResumed)
            this.lastIndex = clip.lead.indexOf(clip.lead.stepAt(time, loop));
    }

    /** An observer of the leader's may start another clip, or dispose of the leader, before a follower has its turn. */
    beforeAnnouncing(): void {
        const { sprite } = this;
        const { leader } = sprite;
        const { playhead } = leader.player;
        const clip = leader !== sprite && playhead.hasEnded && this.billboard.node.isEnabled() ? sprite.clip : null;
        this.leadersEnd = clip && this.endsNow(clip) ? { clip, leader, seeks: playhead.seeks } : null;
    }

    announce(): void {
        this.tellOvertakenEnd();
        if (this.isDisposed) return;
        const { sprite, billboard } = this;
        const { events, singlePlay, playhead } = sprite.player;
        const { seeks } = playhead;
        const isEnabled = billboard.node.isEnabled();
        const { speed, playhead: shown } = sprite.leader.player;
        if (isEnabled && sprite.clip && speed !== 0 && !shown.hasEnded) RequestPlayback(billboard.runtime.scene);
        const endsNow = isEnabled && events !== null && this.tellFrames(events);
        this.wasDisabled = !isEnabled;

        const isUnchanged = () => !this.isDisposed && playhead.seeks === seeks && sprite.player.singlePlay === singlePlay;
        const hasPlayed = singlePlay !== null && playhead.hasEnded && isUnchanged();
        if (hasPlayed) {
            singlePlay.isOver = true;
            singlePlay.settle(true);
        }
        if (endsNow) RunAppCode(() => events.clipEnded.notifyObservers((this.lastClip as Clip).name));
        // A disabled node keeps its play, for its copies.
        const next = hasPlayed && isEnabled && isUnchanged() ? singlePlay.next : null;
        if (next !== null) RunAppCode(() => (billboard.owner as object as { _playNext(next: string): void })._playNext(next));
    }

    dispose(): void {
        this.isDisposed = true;
        this.billboard.runtime.announcers.delete(this);
    }

    /** Whether the sprite was made in the middle of its clip, as a loaded one is. The frame there has been announced before. */
    private get isResumed(): boolean {
        const { starts, playhead } = this.sprite.leader.player;
        return starts === 0 && playhead.begin !== 0 && this.sprite.leader.player.speed >= 0;
    }

    private endsNow(clip: Clip): boolean {
        const { playhead, speed } = this.sprite.leader.player;
        const isUnbroken = clip === this.lastClip && playhead.seeks === this.lastSeeks;
        return playhead.hasEnded && !(this.hadEnded && (isUnbroken || speed === 0));
    }

    private tellOvertakenEnd(): void {
        const { leadersEnd, sprite } = this;
        this.leadersEnd = null;
        if (!leadersEnd) return;
        const { clip, leader, seeks } = leadersEnd;
        const isOvertaken = sprite.leader !== leader || leader.player.playhead.seeks !== seeks;
        if (isOvertaken) RunAppCode(() => sprite.player.events?.clipEnded.notifyObservers(clip.name));
    }

    /** @returns whether the clip has ended since the last call, and no observer has started something else */
    private tellFrames({ frameChanged, frameIndexChanged }: SpriteEvents): boolean {
        const { sprite } = this;
        const { clip, time, leader } = sprite;
        // The frames that passed while the node was disabled are stale.
        const lastTime = this.wasDisabled ? time : this.lastTime;
        const { playhead, starts } = leader.player;
        const { sheet } = sprite.player;
        if (!clip || !sheet) return false;
        const { seeks, hasEnded, begin } = playhead;
        const isUnbroken = clip === this.lastClip && seeks === this.lastSeeks;
        const endsNow = this.endsNow(clip);
        if (clip !== this.lastClip || starts !== this.lastStarts) this.lastIndex = -1;
        if (!this.lastClip && this.isResumed) this.lastIndex = clip.lead.indexOf(clip.lead.stepAt(begin, sprite.loop));
        this.hadEnded = hasEnded;
        this.noteTime();
        const goesOn = () => !this.isDisposed && playhead.seeks === seeks;

        const { lead } = clip;
        for (const step of this.stepsBetween(lead, isUnbroken ? lastTime : begin, time)) {
            const index = lead.indexOf(step);
            if (index === this.lastIndex || !goesOn()) continue;
            this.lastIndex = index;
            RunAppCode(() => frameIndexChanged.notifyObservers(index));
        }
        if (!goesOn() || !sprite.clip) return false;

        const sequence = frameChanged.hasObservers() ? sprite.sequenceFor(sprite.mainViewer()) : null;
        const steps = sequence ? this.stepsBetween(sequence, isUnbroken ? lastTime : time, time) : [];
        // The step that was last told of may be another frame from the side that is seen now.
        for (const step of steps.length > 1 ? steps.slice(1) : steps) {
            const frame = FrameOf((sequence as Sequence).drawingOf(step));
            if (frame === this.lastFrame || !goesOn()) continue;
            this.lastFrame = frame;
            RunAppCode(() => frameChanged.notifyObservers(sheet.frameNames[frame]));
        }
        return endsNow && goesOn();
    }

    private noteTime(): void {
        const { clip, time, leader } = this.sprite;
        this.lastClip = clip;
        this.lastTime = time;
        this.lastSeeks = leader.player.playhead.seeks;
        this.lastStarts = leader.player.starts;
    }

    /** The steps from that of the first time to that of the second, which are no more than one cycle apart. */
    private stepsBetween(sequence: Sequence, from: number, to: number): number[] {
        const { loop } = this.sprite;
        const last = sequence.stepAt(to, loop);
        const passed = last - sequence.stepAt(from, loop);
        const count = Math.min(Math.abs(passed), sequence.steps.length) + 1;
        return Array.from({ length: count }, (_, index) => last - Math.sign(passed) * (count - 1 - index));
    }
}
