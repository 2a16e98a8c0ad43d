/** The milliseconds for which a job works before it lets the page draw and answer. */
const SLICE = 20;

/** Does one thing to each of many items, a slice of time at a go. The first slice runs at once, so a small job ends in its constructor. */
export class Job<Item> {
    /** Resolves with the errors of the items that failed. */
    readonly done: Promise<Error[]>;
    private readonly errors: Error[] = [];
    private next = 0;
    private timer: ReturnType<typeof setTimeout> | undefined;
    private resolve!: (errors: Error[]) => void;

    /**
     * @param onEnd called straight after the last item
     * @param onProgress called after each slice but the first
     */
    constructor(
        private readonly items: readonly Item[],
        private readonly work: (item: Item) => void,
        private readonly onEnd: () => void,
        private readonly onProgress: () => void
    ) {
        this.done = new Promise((resolve) => (this.resolve = resolve));
        this.runFor(SLICE);
    }

    get isDone(): boolean {
        return this.next === this.items.length;
    }

    /** From 0 to 1. */
    get progress(): number {
        return this.next / this.items.length;
    }

    /** Does all that is left, now. */
    finish(): void {
        if (!this.isDone) this.runFor(Infinity);
    }

    private runFor(milliseconds: number): void {
        clearTimeout(this.timer);
        const end = performance.now() + milliseconds;
        while (!this.isDone && performance.now() < end) {
            try {
                this.work(this.items[this.next++]);
            } catch (error) {
                this.errors.push(error as Error);
            }
        }
        if (this.isDone) {
            this.onEnd();
            return this.resolve(this.errors);
        }
        this.timer = setTimeout(() => {
            this.runFor(SLICE);
            this.onProgress();
        });
    }
}
