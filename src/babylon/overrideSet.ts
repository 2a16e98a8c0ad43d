import { SideTable, Unproxied, Unwrap } from "./state.js";

/**
 * An override set is some overrides for single objects, written as a subclass so that `super` reaches what it overrides.
 * Holding it copies its members onto the object, and releasing it removes them. Babylon's prototypes stay untouched.
 *
 * Changing the object's prototype instead would be neater, but V8 then gives every object that later gains a property
 * a hidden class of its own, which makes whole frames several times slower.
 */
export interface OverrideSet<in T extends object> {
    /** What it is known by, also to another copy of the kit. */
    readonly name: string;
    readonly extend: (base: never) => { prototype: object };
    /** How often an object holds it beyond the first time. */
    readonly extraHolds: SideTable<T, number>;
}

type Members = ReadonlyMap<string, PropertyDescriptor>;

/** The methods of each object where an override of ours lies beneath another library's wrapper, and so could not be taken off. */
const buriedKeys = new SideTable<object, ReadonlySet<string>>("buriedKeys");

const STACK = Symbol.for("billboardKit.layers");
type Overridden = Record<string, unknown> & { [STACK]?: Stack | null };

/** Several override sets on one class, each later set around the earlier ones. Objects with equal stacks share their functions. */
class Stack extends Unproxied {
    readonly bottom: Stack;
    private readonly changes = new Map<string, Change>();

    constructor(
        readonly prototype: object,
        readonly members: Members,
        readonly sets: readonly OverrideSet<never>[] = [],
        below?: Stack
    ) {
        super();
        this.bottom = below?.bottom ?? this;
    }

    has({ name }: OverrideSet<never>): boolean {
        return this.sets.some((overrides) => overrides.name === name);
    }

    /** The cached transition that toggles an override set. */
    toggling(overrides: OverrideSet<never>): Change {
        let change = this.changes.get(overrides.name);
        if (!change) {
            const others = this.sets.filter(({ name }) => name !== overrides.name);
            const after = this.has(overrides) ? this.bottom.under(others) : this.extend(overrides);
            change = new Change(this, after);
            this.changes.set(overrides.name, change);
        }
        return change;
    }

    under(sets: readonly OverrideSet<never>[]): Stack {
        return sets.reduce<Stack>((stack, overrides) => stack.toggling(overrides).after, this);
    }

    private extend(overrides: OverrideSet<never>): Stack {
        const base = function () {};
        base.prototype = this.prototype;
        const { prototype } = overrides.extend(base as never);
        const members = new Map(this.members);
        for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
            if (key !== "constructor") members.set(key, member.get ? AccessorFor(key) : member);
        }
        return new Stack(prototype, members, [...this.sets, overrides], this);
    }
}

/** The difference between two stacks, worked out once for all the objects that go from one to the other. */
class Change {
    readonly added: [string, PropertyDescriptor][];
    /** Assigning is many times as fast as defining, which only accessors need. */
    private readonly addedMethods: Record<string | symbol, unknown>;
    private readonly addedAccessors: [string, PropertyDescriptor][];
    /** Last first, which lets V8 keep the object's hidden class. */
    private readonly replaced: [key: string, before: PropertyDescriptor, after?: PropertyDescriptor][];

    constructor(
        before: Stack,
        readonly after: Stack
    ) {
        this.added = [...after.members].filter(([key]) => !before.members.has(key));
        this.addedAccessors = this.added.filter(([, member]) => "get" in member);
        const methods = this.added.flatMap(([key, member]): [string, unknown][] =>
            "get" in member ? [] : [[key, member.value]]
        );
        this.addedMethods = Object.fromEntries(methods);
        this.replaced = [...before.members]
            .filter(([key, member]) => member !== after.members.get(key))
            .map(([key, member]) => [key, member, after.members.get(key)] as Change["replaced"][number])
            .reverse();
    }

    applyTo(object: Overridden): void {
        const { after } = this;
        for (const [key, before, member] of this.replaced) {
            // An override that someone else has put on top of ours stays, and goes on calling ours.
            const isOurs = before.get
                ? Object.getOwnPropertyDescriptor(object, key)?.get === before.get
                : object[key] === before.value;
            if (isOurs && member) Object.defineProperty(object, key, member);
            else if (isOurs) Reflect.deleteProperty(object, key);
            else buriedKeys.set(object, new Set(buriedKeys.get(object)).add(key));
        }
        SetHidden(object, STACK, after === after.bottom ? undefined : after);
        if (this.added.length > 0) Object.assign(object, this.addedMethods);
        for (const [key, member] of this.addedAccessors) Object.defineProperty(object, key, member);
    }
}

const classStacks = new WeakMap<object, Stack>();
const accessors = new Map<string, PropertyDescriptor>();

/** `Base` types the overrides, and `For` the objects that may hold them, where those include its relatives. */
export function DefineOverrides<Base extends object, For extends object = Base>(
    name: string,
    extend: (base: new () => Base) => new () => Base
): OverrideSet<For> {
    return { name, extend, extraHolds: new SideTable(`holds.${name}`) };
}

/** Puts the overrides on the object until they have been released as often as held. */
export function Hold<T extends object>(object: NoInfer<T>, overrides: OverrideSet<T>): void {
    const isFirstHolder = SetOverrides(object, overrides, true);
    if (!isFirstHolder) overrides.extraHolds.set(object, (overrides.extraHolds.get(object) ?? 0) + 1);
}

export function Release<T extends object>(object: NoInfer<T>, overrides: OverrideSet<T>): void {
    const extra = overrides.extraHolds.get(object);
    if (extra) overrides.extraHolds.set(object, extra - 1);
    else SetOverrides(object, overrides, false);
}

/** Puts on or takes off an override set that has a single holder. @returns whether that changed anything */
export function SetOverrides<T extends object>(given: NoInfer<T>, overrides: OverrideSet<T>, on: boolean): boolean {
    const object = Unwrap(given) as Overridden;
    const stack = object[STACK];
    if (stack === null) return false;
    if (on === (stack?.has(overrides) ?? false)) return false;
    const before = stack ?? ClassStackOf(object);
    const change = before.toggling(overrides);
    const overridden = change.added.filter(([key]) => Object.hasOwn(object, key) && typeof object[key] === "function");
    if (overridden.length === 0) {
        change.applyTo(object);
        return true;
    }

    // A buried override still does its job. A second one on top of the wrapper would call the first, and do the job twice.
    const isBuried = (key: string) => buriedKeys.get(object)?.has(key) === true;
    const keys = overridden.map(([key]) => key);
    const wrappers = Object.fromEntries(keys.filter(isBuried).map((key) => [key, object[key]]));
    const usersOwn = keys.filter((key) => !isBuried(key));
    (usersOwn.length > 0 ? AroundOverrides(object, before, change.after, usersOwn) : change).applyTo(object);
    Object.assign(object, wrappers);
    return true;
}

/** Sets a symbol-keyed property for an override to read, which nothing that copies or lists properties sees, or removes it. */
export function SetHidden(object: object, key: symbol, value: unknown): void {
    if (value === undefined && (object as Overridden)[STACK] !== null) Reflect.deleteProperty(object, key);
    else if (Object.hasOwn(object, key)) (object as Record<symbol, unknown>)[key] = value;
    // Adding it by assignment would make V8 give up the hidden class of an object this large.
    else Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

/** For an object that is being disposed of: its overrides stay as they are, because taking them off is slow. */
export function AbandonOverrides(object: object): void {
    (Unwrap(object) as Overridden)[STACK] = null;
}

function ClassStackOf(object: object): Stack {
    const prototype = Object.getPrototypeOf(object) as object;
    if (!classStacks.has(prototype)) classStacks.set(prototype, new Stack(prototype, new Map()));
    return classStacks.get(prototype) as Stack;
}

/** The change for an object with overrides of the user's own, which go beneath the kit's. */
function AroundOverrides(object: object, before: Stack, after: Stack, keys: string[]): Change {
    const own = keys.map((key) => [key, Object.getOwnPropertyDescriptor(object, key)] as [string, PropertyDescriptor]);
    const { prototype, members } = before.bottom;
    const bottom = new Stack(Object.create(prototype, Object.fromEntries(own)) as object, new Map([...members, ...own]));
    return new Change(before, bottom.under(after.sets));
}

/** One accessor serves a key under every stack, because V8 also slows down an object whose accessor is replaced. */
function AccessorFor(key: string): PropertyDescriptor {
    const prototypeOf = (object: Overridden) => object[STACK]?.prototype ?? (Object.getPrototypeOf(object) as object);
    const accessor = accessors.get(key) ?? {
        configurable: true,
        get(this: Overridden): unknown {
            return Reflect.get(prototypeOf(this), key, this);
        },
        set(this: Overridden, value: unknown) {
            Reflect.set(prototypeOf(this), key, value, this);
        },
    };
    accessors.set(key, accessor);
    return accessor;
}

type Method<T> = (this: T, ...args: unknown[]) => unknown;

/** Overrides that send each of these methods through one function. Methods that the object lacks are left out. */
export function DefineWrapper<T extends object>(
    name: string,
    methods: readonly string[],
    wrap: (object: T, call: () => unknown, args: unknown[], method: string) => unknown
): OverrideSet<T> {
    return DefineOverrides<object, T>(name, (Base) => {
        class Wrapper extends Base {}
        const inherited = Base.prototype as Record<string, Method<T> | undefined>;
        for (const method of methods.filter((each) => inherited[each])) {
            const value: Method<T> = function (...args) {
                return wrap(this, () => inherited[method]?.apply(this, args), args, method);
            };
            Object.defineProperty(Wrapper.prototype, method, { value, writable: true, configurable: true });
        }
        return Wrapper;
    });
}
