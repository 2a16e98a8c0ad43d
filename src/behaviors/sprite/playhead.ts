import type { Clock, Gap } from "../../facing/viewer.js";

/** A sprite's time. It is worked out from the scene's clock when it is read, so playing costs a frame nothing. */
export class Playhead {
    /** Counts the jumps in `time`. */
    seeks = 0;
    /** The time from which it was last played. */
    begin = 0;
    private clock: Clock | null = null;
    /** The clock's seconds, and `elapsed`, when the speed last changed. */
    private since = 0;
    private elapsedThen = 0;
    /** The gap between frames in which that was, if it was in one. */
    private gap: Gap | null = null;
    /** `time` less `elapsed`. */
    private offset = 0;
    private speed = 1;
    length = Infinity;

    /** The seconds that it has played, at whatever speeds. It never jumps or ends. */
    get elapsed(): number {
        const { clock, gap } = this;
        if (!clock) return this.elapsedThen;
        return this.elapsedThen + (clock.playedSeconds - this.since - (gap?.restedSeconds ?? 0)) * this.speed;
    }

    get time(): number {
        const time = this.offset + this.elapsed;
        return this.length === Infinity ? time : Math.min(Math.max(time, 0), this.length);
    }

    /** The seconds that have been played since the clip ended. */
    get overshoot(): number {
        return Math.abs(this.offset + this.elapsed - this.time);
    }

    get hasEnded(): boolean {
        return this.length < Infinity && this.time === (this.speed < 0 ? 0 : this.length);
    }

    seek(time: number): void {
        this.offset = time - this.elapsed;
        this.seeks++;
    }

    /** Plays some seconds of the scene at once. */
    advance(seconds: number): void {
        this.offset += seconds * this.speed;
    }

    /** @param clock null stops it */
    follow(clock: Clock | null): void {
        this.elapsedThen = this.elapsed;
        this.since = clock?.playedSeconds ?? 0;
        this.gap = clock?.currentGap ?? null;
        this.clock = clock;
    }

    /** If the app is resting, the time of that rest is not played. */
    startAfterRest(): void {
        this.follow(this.clock);
    }

    /** Goes on from `time`. A clip that has an end, and is played backward from its start, starts from that end. */
    play(time: number, speed: number, length: number): void {
        this.startAfterRest();
        this.speed = speed;
        this.length = length;
        this.begin = time === 0 && speed < 0 && length < Infinity ? length : time;
        this.offset = this.begin - this.elapsed;
    }
}
