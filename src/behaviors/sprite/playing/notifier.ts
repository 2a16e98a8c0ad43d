import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { RequestPlayback } from "../../../facing/runtime/playback.js";
import { FrameOf, type Clip, type Sequence } from "../clips/clip.js";
import type { SpriteSettings } from "../types.js";
import { SpriteOf, type Sprite } from "./sprite.js";

/** Tells a sprite's observers of its frames and its end, whether or not it is in view. */
export class Notifier implements Feature {
    private readonly sprite: Sprite;
    private lastClip: Clip | null = null;
    private lastTime = 0;
    private lastSeeks = -1;
    private lastFrame = -1;
    private hadEnded: boolean;

    constructor({ node }: Billboard<SpriteSettings>) {
        this.sprite = SpriteOf(node) as Sprite;
        const { clip, playhead } = this.sprite.player;
        this.hadEnded = playhead.hasEnded;
        this.noteTime();
        if (clip) this.lastFrame = FrameOf(this.sprite.drawingForMainView());
    }

    updateBeforeDrawing(): void {
        const { sprite, lastTime } = this;
        const { runtime, values } = sprite.poser;
        const { clip, playhead, events, sheet } = sprite.player;
        if (!clip || !sheet || !events || !runtime.clock.running) return;
        const { time, seeks, hasEnded } = playhead;
        const isUnbroken = clip === this.lastClip && seeks === this.lastSeeks;
        const endsNow = hasEnded && !(this.hadEnded && (isUnbroken || values.speed === 0));
        this.hadEnded = hasEnded;
        this.noteTime();
        if (values.speed !== 0 && !hasEnded) RequestPlayback(runtime.scene);

        for (const frame of this.framesBetween(sprite.sequenceFor(sprite.mainViewer()), isUnbroken ? lastTime : time, time)) {
            if (frame === this.lastFrame) continue;
            this.lastFrame = frame;
            events.frameChanged.notifyObservers(sheet.frameNames[frame]);
            // An observer has started something else.
            if (playhead.seeks !== seeks) return;
        }
        if (endsNow) events.clipEnded.notifyObservers(clip.name);
    }

    private noteTime(): void {
        const { clip, playhead } = this.sprite.player;
        this.lastClip = clip;
        this.lastTime = playhead.time;
        this.lastSeeks = playhead.seeks;
    }

    /** The frames after the first time and up to the second, of one cycle at most. If both times are in one step, that step's frame. */
    private framesBetween(sequence: Sequence, from: number, to: number): number[] {
        const { loop } = this.sprite.player;
        const last = sequence.stepAt(to, loop);
        const passed = last - sequence.stepAt(from, loop);
        const count = Math.min(Math.max(Math.abs(passed), 1), sequence.steps.length);
        return Array.from({ length: count }, (_, index) =>
            FrameOf(sequence.drawingOf(last - Math.sign(passed) * (count - 1 - index)))
        );
    }
}
