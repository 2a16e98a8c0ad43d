import type { Entry } from "../persistence/entry.js";
import { IsPlainObject } from "../settings/store.js";

/** Babylon turns a left-handed scene into glTF's right-handed space, and back, by negating X. */
export function FlipX(value: unknown): unknown {
    return Array.isArray(value) && typeof value[0] === "number" ? [0 - value[0], ...(value.slice(1) as unknown[])] : value;
}

/**
 * The entry in the other handedness. World directions and points change with the scene; model directions change only
 * with the geometry, which the exporter converts and the loader does not.
 */
export function Convert(entry: Entry, flipWorld: boolean, flipModel: boolean): Entry {
    const axial = entry.mode === "axial";
    const names = [
        ...(flipModel ? ["front", "up"] : []),
        ...(flipWorld ? ["target", "from", "to", "worldOffset"] : []),
        ...((axial ? flipModel : flipWorld) ? ["axis"] : []),
    ];
    const converted = { ...entry };
    for (const name of names) if (name in entry) converted[name] = FlipX(entry[name]);
    if (flipModel && IsPlainObject(entry.atlas)) converted.atlas = { ...entry.atlas, mirrored: entry.atlas.mirrored !== true };
    return converted;
}
