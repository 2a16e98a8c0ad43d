import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "./state.js";

const passIds = new SideTable<Scene, number>("afterPeelingPass");

/**
 * Order-independent transparency composes the finished picture at the end of each rendering group, from that group's
 * input alone, so a later group wipes out an earlier one. This draws onto the finished picture with plain blending instead.
 * It has a pass id of its own, so the shaders that Babylon keeps for the peeled passes stay as they are.
 */
export function DrawAfterPeeling(scene: Scene, meshes: readonly Mesh[], draw: () => void): void {
    const engine = scene.getEngine();
    const { currentRenderPassId } = engine;
    const prePass = scene.prePassRenderer as unknown as { _enabled: boolean };
    const { _enabled: wasEnabled } = prePass;
    // WebGPU keeps the visible instances by pass id.
    const visible = meshes.map((mesh) => mesh._getInstanceDataStorage().visibleInstances);
    engine.currentRenderPassId = passIds.get(scene) ?? passIds.set(scene, engine.createRenderPassId("Billboard overlays"));
    for (const [index, mesh] of meshes.entries()) mesh._getInstanceDataStorage().visibleInstances = visible[index];
    scene._useOrderIndependentTransparency = false;
    prePass._enabled = false;
    try {
        draw();
    } finally {
        scene._useOrderIndependentTransparency = true;
        prePass._enabled = wasEnabled;
        engine.currentRenderPassId = currentRenderPassId;
    }
}
