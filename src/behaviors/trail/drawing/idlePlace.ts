import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

/**
 * A sun fits its shadow map round all its casters, shown or not. So one that shows nothing hides among the others.
 * @returns null if it has no fellow caster
 */
export function PlaceAmongCasters(mesh: AbstractMesh, isIdle: (other: AbstractMesh) => boolean): Vector3 | null {
    for (const light of mesh.getScene().lights) {
        if (light.getClassName() !== "DirectionalLight") continue;
        for (const generator of light.getShadowGenerators()?.values() ?? []) {
            const casters = generator.getShadowMap()?.renderList;
            const fellow = casters?.includes(mesh) ? casters.find((other) => other && !isIdle(other)) : undefined;
            if (fellow) return fellow.getBoundingInfo().boundingBox.centerWorld;
        }
    }
    return null;
}
