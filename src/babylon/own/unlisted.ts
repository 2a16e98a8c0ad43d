import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WithMembers } from "../withMembers.js";

/** What a mesh, its geometry and its material call on their scene as they come and go. */
const BOOKKEEPING = [
    "addMesh",
    "removeMesh",
    "addMaterial",
    "removeMaterial",
    "pushGeometry",
    "removeGeometry",
    "freeActiveMeshes",
    "freeRenderingGroups",
    "freeProcessedMaterials",
] satisfies (keyof Scene)[];

/** Makes or disposes of meshes and materials without the scene's lists or events learning of it. */
export function Unlisted<T>(scene: Scene, action: () => T): T {
    return WithMembers(scene, Object.fromEntries(BOOKKEEPING.map((name) => [name, () => false])), action);
}

/** Makes or disposes of textures without the scene's lists or events learning of it. */
export function UnlistedTextures<T>(scene: Scene, action: () => T): T {
    return WithMembers(scene, { addTexture: () => {}, onTextureRemovedObservable: new Observable() }, action);
}
