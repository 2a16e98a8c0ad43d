import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { SceneOf } from "../babylon/nodes.js";
import { HasFrozenActiveMeshes } from "../babylon/scenes.js";
import { SceneRuntime } from "../facing/runtime/sceneRuntime.js";

/** Whether the list that is being made lasts one frame. A mesh that is left out of a frozen one would never return. */
export function MayBeCulled(mesh: AbstractMesh): boolean {
    const scene = SceneOf(mesh);
    return Boolean(SceneRuntime.Of(scene)?.passes.screenViewer) && !scene.frameGraph && !HasFrozenActiveMeshes(scene);
}
