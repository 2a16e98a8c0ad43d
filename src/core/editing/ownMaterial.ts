// An editor may replace a mesh's material by one that a behaviour needs. The mesh's own material is remembered, so that it can come back.
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SideTable } from "../../babylon/state.js";

const ownMaterials = new SideTable<Mesh, Material | null>("ownMaterial");

/** @param remembers whether the present material is the mesh's own */
export function ReplaceMaterial(mesh: Mesh, material: Material, remembers: boolean): void {
    if (mesh.material === material) return;
    if (remembers) ownMaterials.set(mesh, mesh.material);
    mesh.material = material;
}

export function OwnMaterialOf(mesh: Mesh): Material | null {
    const own = ownMaterials.get(mesh);
    return own === undefined ? mesh.material : own;
}

export function HasReplacedMaterial(mesh: Mesh): boolean {
    return OwnMaterialOf(mesh) !== mesh.material;
}

export function RestoreOwnMaterial(mesh: Mesh): void {
    const own = ownMaterials.get(mesh);
    if (own !== undefined && IsUsable(own)) mesh.material = own;
}

/** A material has no flag that says it is disposed of, but its scene then no longer lists it. */
export function IsUsable(material: Material | null): boolean {
    if (!material) return true;
    const { materials, multiMaterials } = material.getScene();
    return materials.includes(material) || (multiMaterials as Material[]).includes(material);
}
