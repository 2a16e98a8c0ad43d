const LEAST_SWEPT = 64;

/** A map that does not keep its values alive. It forgets the keys of the dead whenever it has doubled, which costs each addition little. */
export class WeakValues<Value extends object> {
    private readonly byKey = new Map<string, WeakRef<Value>>();
    private sweepSize = LEAST_SWEPT;

    /** @param isOver whether a value counts as dead though it has not been collected */
    constructor(private readonly isOver: (value: Value) => boolean) {}

    get(key: string): Value | undefined {
        const value = this.byKey.get(key)?.deref();
        return value && !this.isOver(value) ? value : undefined;
    }

    set(key: string, value: Value): void {
        const { byKey } = this;
        if (byKey.size >= this.sweepSize) {
            for (const other of byKey.keys()) if (!this.get(other)) byKey.delete(other);
            this.sweepSize = Math.max(2 * byKey.size, LEAST_SWEPT);
        }
        byKey.set(key, new WeakRef(value));
    }
}
