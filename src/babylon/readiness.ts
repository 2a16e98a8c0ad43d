import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsAbstractMesh, IsInstance, SceneOf } from "./nodes.js";
import { WithMembers } from "./withMembers.js";
import { SideTable } from "./state.js";

/** The check that keeps a scene from being ready, and the number of things that it waits for. */
const holds = new SideTable<Scene, { count: number; isReady(): boolean }>("readinessHolds");

/** Keeps `scene.whenReadyAsync` waiting. @returns what ends that */
export function HoldReadiness(scene: Scene): () => void {
    const hold = holds.get(scene) ?? holds.set(scene, { count: 0, isReady: () => false });
    if (hold.count === 0) scene.addIsReadyCheck(hold);
    hold.count++;
    return () => {
        hold.count--;
        if (hold.count === 0) scene.removeIsReadyCheck(hold);
    };
}

export function IsReadinessHeld(scene: Scene): boolean {
    return (holds.get(scene)?.count ?? 0) > 0;
}

/** Runs an action that has materials choose their shaders for a camera's pass, outside a frame. */
export function AsInPassOf<T>(camera: Camera | null, scene: Scene, action: () => T): T {
    // Materials look at their defines once for each render id.
    scene.incrementRenderId();
    return WithMembers(scene.getEngine(), { currentRenderPassId: camera?.renderPassId ?? 0 }, action);
}

/**
 * Whether the meshes at and below a node have their textures and shaders. Asking starts to compile those.
 * @throws if a shader did not compile
 */
export function AreMeshesReady(node: TransformNode): boolean {
    const scene = SceneOf(node);
    const meshes = [node, ...node.getChildMeshes()].filter(IsAbstractMesh);
    return AsInPassOf(scene.activeCamera, scene, () => meshes.map(IsMeshReady).every(Boolean));
}

function IsMeshReady(mesh: AbstractMesh): boolean {
    if (mesh.isReady(true)) return true;
    for (const { effect } of (IsInstance(mesh) ? mesh.sourceMesh : mesh).subMeshes ?? []) {
        if (effect?.allFallbacksProcessed() && effect.getCompilationError())
            throw new Error(`the shader of "${mesh.name}" did not compile (${effect.getCompilationError()}).`);
    }
    return false;
}
