import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Append } from "../../babylon/state.js";
import type { Reading } from "./reading.js";
import type { SourceFile } from "./sourceFile.js";

/** Finds the materials that entries name, for one batch of entries. Each list of materials is walked once. */
export class MaterialFinder {
    private readonly byFile = new Map<SourceFile, Map<string, Material[]>>();
    private readonly found = new Set<unknown>();
    private listed: Set<Material> | undefined;

    constructor(private readonly scene: Scene) {}

    named(name: string, file: SourceFile): readonly Material[] {
        const byName = this.byFile.get(file) ?? GroupByName(file.materials);
        this.byFile.set(file, byName);
        const namesakes = byName.get(name) ?? [];
        if (!this.found.has(namesakes[0])) for (const material of namesakes) this.found.add(material);
        return namesakes;
    }

    /** `instantiateModelsToScene` adds only the materials of meshes to the scene, and a save has only the scene's. */
    addToScene({ options }: Reading): void {
        if (this.found.size === 0) return;
        this.listed ??= new Set(this.scene.materials);
        for (const material of Object.values(options) as Material[]) {
            if (!this.found.has(material) || this.listed.has(material)) continue;
            this.listed.add(material);
            this.scene.addMaterial(material);
        }
    }
}

export function GroupByName(materials: readonly Material[]): Map<string, Material[]> {
    const byName = new Map<string, Material[]>();
    for (const material of materials) Append(byName, material.name, material);
    return byName;
}
