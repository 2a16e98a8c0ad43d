import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Unproxied } from "../../babylon/state.js";
import type { Clip, Drawing, Loop } from "./clips/clip.js";
import { Playhead } from "./playhead.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import { ThinClips } from "./thinClips.js";
import type { PlaybackSettings } from "./types.js";

export interface SpriteEvents {
    readonly clipEnded: Observable<string>;
    readonly frameChanged: Observable<string>;
}

/** What a sprite on a node shows the main view. */
export interface MainView {
    drawingForMainView(): Drawing;
    readonly isFlipped: boolean;
}

export function PlayerOf(behavior: object): Player {
    return (behavior as { _clipPlayer: Player })._clipPlayer;
}

/** What a sprite plays, on a node or off it. */
export class Player extends Unproxied {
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
    loop: Loop = null;
    thinClips: ThinClips | null = null;
    mainView: MainView | null = null;
    /** Most sprites have no observers. */
    events: SpriteEvents | null = null;

    /** Takes up the settings, and goes on from `time`. */
    play({ sheet, clip: name, speed, loop }: Readonly<PlaybackSettings>, time: number): void {
        const { playhead, thinClips } = this;
        const catalogue = sheet?._content.catalogue;
        this.clipIndex = catalogue?.indexOf(name) ?? 0;
        const clip = catalogue?.all[this.clipIndex] ?? null;
        const length = clip?.lengthFor(loop) ?? Infinity;
        // A clip that stops looping finishes the cycle that it is in.
        const stopsLooping = clip !== null && clip === this.clip && clip.lengthFor(this.loop) === Infinity && length < Infinity;
        playhead.play(stopsLooping ? time - Math.floor(time / length) * length : time, speed, length);
        if (thinClips && catalogue && catalogue !== thinClips.catalogue)
            this.thinClips = ThinClips.Read(thinClips.write(0), catalogue, 0);
        Object.assign(this, { sheet, clip, loop });
    }

    startEvents(): SpriteEvents {
        this.events ??= { clipEnded: new Observable(), frameChanged: new Observable() };
        return this.events;
    }
}
