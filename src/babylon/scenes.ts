import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";

const AGGRESSIVE_PRIORITY = 2;

/** Whether the scene keeps its list of active meshes from frame to frame. */
export function HasFrozenActiveMeshes(scene: Scene): boolean {
    return scene._activeMeshesFrozen;
}

/** Whether Babylon freezes the scene's meshes, by request or by its performance priority. */
export function FreezesMeshes(scene: Scene): boolean {
    return scene._activeMeshesFrozen || Number(scene.performancePriority) === AGGRESSIVE_PRIORITY;
}

/** The projection of a camera that is given one from outside, as XR eyes are. */
export function FrozenProjectionOf(camera: Camera): Matrix | null {
    return camera["_doNotComputeProjectionMatrix"] ? camera._projectionMatrix : null;
}

/** What kind of pass has replaced the camera's view, if any. */
export function ReflectionPassOf(scene: Scene): "mirror" | "probe" | null {
    if (scene._mirroredCameraPosition) return "mirror";
    return scene._forcedViewPosition ? "probe" : null;
}
