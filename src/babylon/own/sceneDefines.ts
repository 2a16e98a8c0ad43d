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
        const { scene, defines } = this;
        const { maxSimultaneousLights, imageProcessingConfiguration } = mesh.material as object as Partial<LitMaterial>;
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
