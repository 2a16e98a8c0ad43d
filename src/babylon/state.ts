// State lives on the node or scene that it is about, under keys that every copy of the kit in a page agrees on.

/** The object behind a proxy of Vue's reactivity, which wraps class instances and all that is read through them. */
export function Unwrap<T>(value: T): T {
    const raw = (value as { __v_raw?: T } | null | undefined)?.__v_raw;
    return raw ? Unwrap(raw) : value;
}

/** The base of every object that Vue can reach from a node or a behaviour. It asks Vue not to wrap it. */
export abstract class Unproxied {
    /** @internal */
    get __v_skip(): boolean {
        return true;
    }
}

/** Data about objects that frames seldom read, kept beside them so that it does not change their hidden class. */
export class SideTable<Owner extends object, Value> {
    private shared: WeakMap<Owner, Value> | undefined;

    constructor(private readonly name: string) {}

    get(owner: Owner): Value | undefined {
        return this.map.get(Unwrap(owner));
    }

    /** Setting `undefined` removes the entry. */
    set<Given extends Value | undefined>(owner: Owner, value: Given): Given {
        if (value === undefined) this.map.delete(Unwrap(owner));
        else this.map.set(Unwrap(owner), value);
        return value;
    }

    private get map(): WeakMap<Owner, Value> {
        if (this.shared) return this.shared;
        const tables = globalThis as unknown as Record<symbol, WeakMap<Owner, Value> | undefined>;
        const key = Symbol.for(`billboardKit.${this.name}`);
        tables[key] ??= new WeakMap();
        this.shared = tables[key];
        return this.shared;
    }
}

/** Makes `instanceof` this class hold for the same class of another copy of the kit, whose objects a shared scene may hand over. */
export function RecognizeAcrossCopies(type: { prototype: object }, name: string): void {
    const mark = Symbol.for(`billboardKit.is${name}`);
    const hasMark = (value: Record<symbol, unknown> | null | undefined) => value?.[mark] === true;
    Object.defineProperty(type.prototype, mark, { value: true });
    Object.defineProperty(type, Symbol.hasInstance, { value: hasMark });
}

/** A `Map` or a `WeakMap` of lists. */
interface Lists<Key, Value> {
    get(key: Key): Value[] | undefined;
    set(key: Key, list: Value[]): unknown;
}

/** Adds a value to the list that a table has under a key. */
export function Append<Key, Value>(map: Lists<Key, Value>, key: Key, value: Value): void {
    const list = map.get(key);
    if (list) list.push(value);
    else map.set(key, [value]);
}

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

/** The number of items that pass a test, in a list that has all of those first. It takes time by the logarithm of the length. */
export function CountLeading<Item>(list: readonly Item[], passes: (item: Item) => boolean): number {
    let low = 0;
    let high = list.length;
    while (low < high) {
        const middle = (low + high) >> 1;
        if (passes(list[middle])) low = middle + 1;
        else high = middle;
    }
    return low;
}
