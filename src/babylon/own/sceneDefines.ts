import { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import { PrepareDefinesForLights, PrepareDefinesForPrePass } from "@babylonjs/core/Materials/materialHelper.functions.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineWrapper, Hold, Release } from "../overrideSet.js";
import { SideTable } from "../state.js";

type LitMaterial = Pick<StandardMaterial, "maxSimultaneousLights" | "imageProcessingConfiguration">;

const changeCounts = new SideTable<Scene, number>("materialChanges");

const CountingOverrides = DefineWrapper<Scene>("materialChanges", ["markAllMaterialsAsDirty"], (scene, mark) => {
    changeCounts.set(scene, (changeCounts.get(scene) ?? 0) + 1);
    return mark();
});

/** While `AsOnePass` runs, the last description and what it was made from. */
let last: { inputs: unknown[]; description: string } | null = null;
let isInOnePass = false;
const inputs: unknown[] = [];

/** Runs an action in which nothing of the scene changes. Meshes that are lit alike then share a description, which is costly to make. */
export function AsOnePass(action: () => void): void {
    isInOnePass = true;
    try {
        action();
    } finally {
        isInOnePass = false;
        last = null;
        inputs.length = 0;
    }
}

const IsAsLast = (input: unknown, index: number) => input === last?.inputs[index];

/**
 * What a scene asks of a mesh's shader. Babylon tells materials of a change by walking the scene's lists, so an unlisted
 * mesh must look for itself: at the scene's one general notice, and at the three things that pass that by.
 */
export class SceneDefines {
    private readonly defines = new MaterialDefines();

    constructor(private readonly scene: Scene) {
        Hold(scene, CountingOverrides);
    }

    /** A text that changes whenever the shader may have to. */
    describe(mesh: Mesh): string {
        const material = mesh.material as object as Partial<LitMaterial>;
        if (!isInOnePass) return this.describeAnew(mesh, material);
        const { lightSources } = mesh;
        inputs[0] = mesh.receiveShadows;
        inputs[1] = material.maxSimultaneousLights;
        inputs[2] = material.imageProcessingConfiguration;
        for (let index = 0; index < lightSources.length; index++) inputs[3 + index] = lightSources[index];
        inputs.length = 3 + lightSources.length;
        if (last?.inputs.length !== inputs.length || !inputs.every(IsAsLast))
            last = { inputs: inputs.slice(), description: this.describeAnew(mesh, material) };
        return last.description;
    }

    private describeAnew(mesh: Mesh, { maxSimultaneousLights, imageProcessingConfiguration }: Partial<LitMaterial>): string {
        const { scene, defines } = this;
        defines.markAllAsDirty();
        PrepareDefinesForLights(scene, mesh, defines, true, maxSimultaneousLights);
        PrepareDefinesForPrePass(scene, defines, true);
        imageProcessingConfiguration?.prepareDefines(defines as never);
        defines.rebuild();
        return `${changeCounts.get(scene)} ${defines.toString()}`;
    }

    dispose(): void {
        Release(this.scene, CountingOverrides);
    }
}
