import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Unproxied } from "../../babylon/state.js";
import type { Clip, Drawing, Loop } from "./clips/clip.js";
import { Playhead } from "./playhead.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import type { SinglePlay } from "./singlePlay.js";
import { ThinClips } from "./thinClips.js";
import type { PlaybackSettings } from "./types.js";

export interface SpriteEvents {
    readonly clipEnded: Observable<string>;
    readonly frameChanged: Observable<string>;
    readonly frameIndexChanged: Observable<number>;
}

/** Where a sprite is in which clip. */
export interface Playback {
    readonly clip: Clip | null;
    readonly time: number;
    readonly loop: Loop;
}

/** What a sprite on a node shows the main view. A follower's playback is its leader's. */
export interface MainView extends Playback {
    drawingForMainView(): Drawing;
    readonly isFlipped: boolean;
    /** The `clip` of the sprite whose playback it shows. */
    readonly clipSetting: string | null;
    /** Its place among its leader's followers, from 1. 0 if it has no leader. */
    readonly followOrder: number;
}

export function PlayerOf(behavior: object): Player {
    return (behavior as { _clipPlayer: Player })._clipPlayer;
}

/** What a sprite plays, on a node or off it. */
export class Player extends Unproxied implements Playback {
    readonly playhead = new Playhead();
    sheet: SpriteSheet | null = null;
    /** The last sheet that its mesh has shown. */
    dressedFor: SpriteSheet | null = null;
    /** The saved form of the sheet that its loaded mesh was made for, until the mesh has shown a sheet. */
    savedSheet: unknown;
    clip: Clip | null = null;
    clipIndex = 0;
    /** The time that was last assigned, or 0 after a change of clip. */
    startTime = 0;
    /** Those of the single play if there is one, and else the settings. */
    loop: Loop = null;
    speed = 1;
    singlePlay: SinglePlay | null = null;
    /** Counts the times that `playAsync` or its `next` has started a clip, which may be the one that was playing. */
    starts = 0;
    /** The seconds of the scene by which the next clip to start is late, because the last ended between two frames. */
    headStart = 0;
    /** While it follows another sprite, when it began to. Lower ones are earlier. */
    ticket: number | null = null;
    /** The ticket that it was saved or copied with, until it has been drawn with its leader. */
    keptOrder: number | null = null;
    thinClips: ThinClips | null = null;
    mainView: MainView | null = null;
    /** Most sprites have no observers. */
    events: SpriteEvents | null = null;

    get time(): number {
        return this.playhead.time;
    }

    /** Takes up the settings, and goes on from `time`. */
    play(settings: Readonly<PlaybackSettings>, time: number): void {
        const { playhead, thinClips, singlePlay } = this;
        const { sheet, clip: name } = settings;
        const speed = singlePlay?.speed ?? settings.speed;
        const loop = singlePlay ? singlePlay.loop : settings.loop;
        const catalogue = sheet?._content.catalogue;
        this.clipIndex = catalogue?.indexOf(name) ?? 0;
        const clip = catalogue?.all[this.clipIndex] ?? null;
        const length = clip?.lengthFor(loop) ?? Infinity;
        // A clip that stops looping finishes the cycle that it is in.
        const stopsLooping = clip !== null && clip === this.clip && clip.lengthFor(this.loop) === Infinity && length < Infinity;
        playhead.play(stopsLooping ? time - Math.floor(time / length) * length : time, speed, length);
        if (thinClips && catalogue && catalogue !== thinClips.catalogue)
            this.thinClips = ThinClips.Read(thinClips.write(0), catalogue, 0);
        Object.assign(this, { sheet, clip, loop, speed });
    }

    useHeadStart(): void {
        if (this.headStart > 0) this.playhead.advance(this.headStart);
        this.headStart = 0;
    }

    /** Has the settings count again. Call `play` after it. */
    endSinglePlay(): void {
        this.singlePlay?.settle(false);
        this.singlePlay = null;
    }

    startEvents(): SpriteEvents {
        this.events ??= { clipEnded: new Observable(), frameChanged: new Observable(), frameIndexChanged: new Observable() };
        return this.events;
    }
}
