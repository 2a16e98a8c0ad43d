import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WithMembers } from "./withMembers.js";
import { SideTable } from "./state.js";

// Each of these has a pass id of its own, so the shaders that Babylon keeps for the camera's pass stay as they are.

const afterPeelingIds = new SideTable<Scene, number>("afterPeelingPass");
const afterPostProcessesIds = new SideTable<Scene, number>("afterPostProcessesPass");

/**
 * Order-independent transparency composes the finished picture at the end of each rendering group, from that group's
 * input alone, so a later group wipes out an earlier one. This draws onto the finished picture with plain blending instead.
 */
export function DrawAfterPeeling(scene: Scene, meshes: readonly Mesh[], draw: () => void): void {
    DrawPlainly(scene, afterPeelingIds, meshes, draw);
}

/** Draws in the colours of the screen, which no post-process will convert, and with no tone mapping. */
export function DrawAfterPostProcesses(scene: Scene, meshes: readonly Mesh[], draw: () => void): void {
    WithMembers(scene.imageProcessingConfiguration, { _isEnabled: false }, () =>
        DrawPlainly(scene, afterPostProcessesIds, meshes, draw)
    );
}

function DrawPlainly(scene: Scene, passIds: SideTable<Scene, number>, meshes: readonly Mesh[], draw: () => void): void {
    const engine = scene.getEngine();
    const currentRenderPassId = passIds.get(scene) ?? passIds.set(scene, engine.createRenderPassId("Billboard overlays"));
    // WebGPU keeps the visible instances by pass id.
    const visible = meshes.map((mesh) => mesh._getInstanceDataStorage().visibleInstances);
    // What finished the picture has bound textures of its own, in place of the last material's.
    scene.resetCachedMaterial();
    WithMembers(engine, { currentRenderPassId }, () => {
        for (const [index, mesh] of meshes.entries()) mesh._getInstanceDataStorage().visibleInstances = visible[index];
        WithMembers(scene, { _useOrderIndependentTransparency: false }, () =>
            WithMembers(scene.prePassRenderer ?? {}, { _enabled: false }, draw)
        );
    });
}
