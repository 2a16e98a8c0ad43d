/** Counts the users of something that is shared, and ends it once it has none. */
export class UseCount {
    private count = 0;

    /** @param onUnused called a moment after the last user has left, so that one user may take another's place at no cost */
    constructor(private readonly onUnused: () => void) {}

    add(): void {
        this.count++;
    }

    remove(): void {
        this.count--;
        if (this.count === 0) this.check();
    }

    /** Calls `onUnused` again in a moment, if there is no user then. */
    check(): void {
        queueMicrotask(() => {
            if (this.count === 0) this.onUnused();
        });
    }
}
