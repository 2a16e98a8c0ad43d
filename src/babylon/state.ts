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
