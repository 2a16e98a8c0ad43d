/** Babylon turns a left-handed scene into glTF's right-handed space, and back, by negating X. */
export function FlipX(value: unknown): unknown {
    return Array.isArray(value) && typeof value[0] === "number" ? [0 - value[0], ...(value.slice(1) as unknown[])] : value;
}
