/**
 * A layer is a set of overrides for single objects, written as a subclass so that `super` reaches what it overrides.
 * Holding it copies its members onto the object, and releasing it removes them. Babylon's prototypes stay untouched.
 *
 * Changing the object's prototype instead would be neater, but V8 then gives every object that later gains a property
 * a hidden class of its own, which makes whole frames several times slower.
 */
export interface Layer<in T extends object> {
    readonly extend: (base: never) => { prototype: object };
    /** Layers defined later wrap those defined earlier. */
    readonly rank: number;
    /** How often an object holds it beyond the first time. */
    readonly extraHolds: WeakMap<T, number>;
    /** Called when it goes on an object and when it comes off. */
    readonly onToggled?: (object: T, on: boolean) => void;
}

type Members = ReadonlyMap<string, PropertyDescriptor>;

/** Some layers over one class. Objects with equal stacks share their functions, which keeps calls on them fast. */
class Stack {
    private readonly extensions = new Map<Layer<never>, Stack>();

    constructor(
        readonly prototype: object,
        readonly members: Members,
        readonly layers: readonly Layer<never>[] = [],
        private readonly below?: Stack
    ) {}

    get bottom(): Stack {
        return this.below?.bottom ?? this;
    }

    with(layer: Layer<never>): Stack {
        let stack = this.extensions.get(layer);
        if (!stack) {
            const base = function () {};
            base.prototype = this.prototype;
            const { prototype } = layer.extend(base as never);
            const members = new Map(this.members);
            for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
                if (key !== "constructor") members.set(key, member.get ? AccessorFor(key) : member);
            }
            this.extensions.set(layer, (stack = new Stack(prototype, members, [...this.layers, layer], this)));
        }
        return stack;
    }
}

let nextRank = 0;
const classStacks = new WeakMap<object, Stack>();
const accessors = new Map<string, PropertyDescriptor>();
const objectStacks = new WeakMap<object, Stack>();

/** `Base` types the overrides, and `For` the objects that may hold them, where those include its relatives. */
export function DefineLayer<Base extends object, For extends object = Base>(
    extend: (base: new () => Base) => new () => Base,
    onToggled?: Layer<For>["onToggled"]
): Layer<For> {
    return { extend, rank: nextRank++, extraHolds: new WeakMap(), onToggled };
}

/** Puts the layer on the object until it has been released as often as held. */
export function Hold<T extends object>(object: NoInfer<T>, layer: Layer<T>): void {
    if (Holds(object, layer)) layer.extraHolds.set(object, (layer.extraHolds.get(object) ?? 0) + 1);
    else Restack(object, layer, true);
}

export function Release<T extends object>(object: NoInfer<T>, layer: Layer<T>): void {
    const extra = layer.extraHolds.get(object);
    if (extra) layer.extraHolds.set(object, extra - 1);
    else if (Holds(object, layer)) Restack(object, layer, false);
}

/** For a layer that has a single holder: puts it on or takes it off. */
export function SetLayer<T extends object>(object: NoInfer<T>, layer: Layer<T>, on: boolean): void {
    if (on !== Holds(object, layer)) (on ? Hold : Release)(object, layer);
}

function Holds(object: object, layer: Layer<never>): boolean {
    return objectStacks.get(object)?.layers.includes(layer) ?? false;
}

function Restack<T extends object>(object: T, layer: Layer<T>, on: boolean): void {
    const before = objectStacks.get(object) ?? BottomOf(object);
    const layers = on
        ? [...before.layers, layer].sort((a, b) => a.rank - b.rank)
        : before.layers.filter((other) => other !== layer);
    const after = layers.reduce((stack, each) => stack.with(each), before.bottom);
    // An override that someone else has put on top of ours stays, and goes on calling ours.
    const isOurs = (key: string) => IsSame(Object.getOwnPropertyDescriptor(object, key), before.members.get(key));

    for (const key of [...before.members.keys()].reverse()) {
        if (!after.members.has(key) && isOurs(key)) Reflect.deleteProperty(object, key);
    }
    for (const [key, member] of after.members) {
        if (member !== before.members.get(key) && isOurs(key)) Object.defineProperty(object, key, member);
    }
    if (after === after.bottom) objectStacks.delete(object);
    else objectStacks.set(object, after);
    layer.onToggled?.(object, on);
}

/** The object's class, or for an object with overrides of the user's own, those over its class. */
function BottomOf(object: object): Stack {
    const prototype = Object.getPrototypeOf(object) as object;
    const own = Object.getOwnPropertyNames(object).filter(
        (key) => key in prototype && typeof Object.getOwnPropertyDescriptor(object, key)?.value === "function"
    );
    if (own.length > 0) {
        const members = new Map(own.map((key) => [key, Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor]));
        return new Stack(Object.create(prototype, Object.fromEntries(members)) as object, members);
    }
    if (!classStacks.has(prototype)) classStacks.set(prototype, new Stack(prototype, new Map()));
    return classStacks.get(prototype) as Stack;
}

/** One accessor serves a key under every stack, because V8 also slows down an object whose accessor is replaced. */
function AccessorFor(key: string): PropertyDescriptor {
    const prototypeOf = (object: object) => objectStacks.get(object)?.prototype ?? (Object.getPrototypeOf(object) as object);
    const accessor = accessors.get(key) ?? {
        configurable: true,
        get(this: object): unknown {
            return Reflect.get(prototypeOf(this), key, this);
        },
        set(this: object, value: unknown) {
            Reflect.set(prototypeOf(this), key, value, this);
        },
    };
    accessors.set(key, accessor);
    return accessor;
}

function IsSame(a: PropertyDescriptor | undefined, b: PropertyDescriptor | undefined): boolean {
    return a?.value === b?.value && a?.get === b?.get;
}
