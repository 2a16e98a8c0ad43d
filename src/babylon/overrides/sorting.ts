import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { OverrideSet } from "../overrideSet.js";
import { SideTable } from "../state.js";
import { DefinePropertyOverrides } from "./property.js";

const distances = new SideTable<SubMesh, number>("sortDistance");

/**
 * Overrides that choose the distance by which a blended submesh is sorted. Babylon takes that of the centre of its box, which
 * culling and picking read too, and stores it just before it sorts.
 */
export function DefineSortDistance(name: string, distanceOf: (subMesh: SubMesh, usual: number) => number): OverrideSet<SubMesh> {
    return DefinePropertyOverrides<SubMesh>(name, {
        ["_distanceToCamera" satisfies keyof SubMesh]: {
            read: (subMesh) => distances.get(subMesh) ?? 0,
            write: (subMesh, usual) => distances.set(subMesh, distanceOf(subMesh, usual as number)),
        },
    });
}
