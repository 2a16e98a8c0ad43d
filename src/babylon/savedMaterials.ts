import type { Material } from "@babylonjs/core/Materials/material.js";

/** The `uniqueId` that a loaded material had when it was saved. */
export function SavedIdOf(material: Material): unknown {
    return material._loadedUniqueId;
}
