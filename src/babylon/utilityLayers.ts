import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** The scene that a camera belongs to. While a utility layer draws with it, the camera itself names that layer's. */
export function HomeOf(camera: Camera): Scene {
    const isListed = ({ cameras }: Scene) => cameras.some(({ uniqueId }) => uniqueId === camera.uniqueId);
    const named = camera.getScene();
    return isListed(named) ? named : (camera.getEngine().scenes.find(isListed) ?? named);
}
