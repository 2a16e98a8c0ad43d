/** The milliseconds of work after which the page gets a turn. */
const STEP = 10;

export function Wait(milliseconds = 0): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Cuts long work into steps that leave room for frames. */
export class Pace {
    private stepStart = performance.now();

    /** @param check throws if the work is no longer wanted */
    constructor(readonly check: () => void = () => {}) {}

    /** Await it often. It only pauses when a step is full. */
    async breathe(): Promise<void> {
        if (performance.now() - this.stepStart > STEP) await this.pause();
    }

    async pause(milliseconds = 0): Promise<void> {
        await Wait(milliseconds);
        this.check();
        this.stepStart = performance.now();
    }
}
