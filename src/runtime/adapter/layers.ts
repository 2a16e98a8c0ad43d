/**
 * A layer is a set of overrides for one object, written as a subclass. Holding it slips a prototype between the
 * object and its class, so Babylon's prototypes stay untouched, the object gains no property, and releasing the last
 * layer leaves it exactly as it was.
 */
export interface Layer<in T extends object> {
    readonly extend: (base: never) => { prototype: object };
    /** Layers defined later wrap those defined earlier. */
    readonly rank: number;
    readonly holds: WeakMap<T, number>;
}

interface Stack {
    original: object;
    layers: readonly Layer<never>[];
}

let nextRank = 0;
const stacks = new WeakMap<object, Stack>();
const extensions = new WeakMap<object, Map<Layer<never>, object>>();

/** `Base` types the overrides, and `For` the objects that may hold them, where those include its relatives. */
export function DefineLayer<Base extends object, For extends object = Base>(extend: (base: new () => Base) => new () => Base): Layer<For> {
    return { extend, rank: nextRank++, holds: new WeakMap() };
}

/** Puts the layer on the object until it has been released as often as held. */
export function Hold<T extends object>(object: NoInfer<T>, layer: Layer<T>): void {
    const count = layer.holds.get(object) ?? 0;
    layer.holds.set(object, count + 1);
    if (count === 0) Restack(object, (layers) => [...layers, layer].sort((a, b) => a.rank - b.rank));
}

export function Release<T extends object>(object: NoInfer<T>, layer: Layer<T>): void {
    const count = layer.holds.get(object) ?? 0;
    if (count > 1) layer.holds.set(object, count - 1);
    else if (layer.holds.delete(object)) Restack(object, (layers) => layers.filter((other) => other !== layer));
}

/** For a layer that has a single holder: puts it on or takes it off. */
export function SetLayer<T extends object>(object: NoInfer<T>, layer: Layer<T>, on: boolean): void {
    if (on !== layer.holds.has(object)) (on ? Hold : Release)(object, layer);
}

function Restack(object: object, change: (layers: Stack["layers"]) => Stack["layers"]): void {
    const current = Object.getPrototypeOf(object) as object;
    const { original, layers } = stacks.get(current) ?? { original: current, layers: [] };
    Object.setPrototypeOf(object, change(layers).reduce(Extend, original));
}

/** Objects of one class with the same layers share one prototype, which keeps calls on them fast. */
function Extend(prototype: object, layer: Layer<never>): object {
    const known = extensions.get(prototype) ?? new Map<Layer<never>, object>();
    let extended = known.get(layer);
    if (!extended) {
        const base = function () {};
        base.prototype = prototype;
        extended = layer.extend(base as never).prototype;
        // Babylon finds an object's serialized properties through its constructor.
        Reflect.deleteProperty(extended, "constructor");
        const below = stacks.get(prototype);
        stacks.set(extended, { original: below?.original ?? prototype, layers: [...(below?.layers ?? []), layer] });
        extensions.set(prototype, known.set(layer, extended));
    }
    return extended;
}
