import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ISceneSerializableComponent } from "@babylonjs/core/sceneComponent.js";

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

/**
 * `serialize` gets a scene's saved form once its nodes are in it. `addFromContainer` ends `addAllToScene`, and `removeFromContainer`
 * ends `removeAllFromScene` and a container's `dispose`.
 */
type SceneHooks = Partial<
    Pick<ISceneSerializableComponent, "dispose" | "serialize" | "addFromContainer" | "removeFromContainer">
>;

const nothing = () => {};

/** Has Babylon call these hooks for as long as the scene lasts. A name is registered once. */
export function AddSceneHooks(scene: Scene, name: string, hooks: SceneHooks): void {
    if (scene._getComponent(name)) return;
    const component: ISceneSerializableComponent = {
        name,
        scene,
        register: nothing,
        rebuild: nothing,
        dispose: nothing,
        serialize: nothing,
        addFromContainer: nothing,
        removeFromContainer: nothing,
        ...hooks,
    };
    scene._addComponent(component);
}
