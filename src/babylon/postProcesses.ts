import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ISceneComponent } from "@babylonjs/core/sceneComponent.js";

// Babylon's steps: glow is composed in step 3 after a camera's draw, and layers are drawn in step 4, or in step 0 after
// its post-processes. It has no observable between them.
const BEFORE_LAYERS = 3.5;
const BEFORE_LATE_LAYERS = -0.5;
const RIG_MODE_CUSTOM = 22;

/** Whether what is drawn after a camera's post-processes is seen. Those of a stereo rig, but not a headset's, compose its eyes. */
export function CanDrawAfterPostProcesses(rig: Camera): boolean {
    return rig.rigCameras.length === 0 || rig.cameraRigMode === RIG_MODE_CUSTOM;
}

/**
 * Calls back for each camera or eye once its picture is finished, and before as much of a full-screen GUI as comes later.
 * @param order of two callbacks the lower goes first, from 0 to below 0.5
 * @returns what ends that
 */
export function WhenPictureIsFinished(scene: Scene, order: number, action: (camera: Camera) => void): () => void {
    const hasPostProcesses = (camera: Camera) =>
        scene.postProcessesEnabled && (camera._getFirstPostProcess() !== null || scene.prePassRenderer?.enabled === true);
    const [early, late] = [scene._afterCameraDrawStage, scene._afterCameraPostProcessStage];
    const component = { name: "BillboardKit" } as ISceneComponent;
    early.registerStep(BEFORE_LAYERS + order, component, (camera) => {
        if (!hasPostProcesses(camera)) action(camera);
    });
    late.registerStep(BEFORE_LATE_LAYERS + order, component, (camera) => {
        if (hasPostProcesses(camera)) action(camera);
    });
    return () => {
        for (const stage of [early, late]) {
            const index = stage.findIndex((step) => step.component === component);
            if (index >= 0) stage.splice(index, 1);
        }
    };
}
