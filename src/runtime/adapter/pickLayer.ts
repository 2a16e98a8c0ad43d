import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DriverOf } from "../drivers.js";
import { DefineLayer } from "./layers.js";

function Picking<T>(scene: Scene, camera: Camera | null | undefined, pick: () => T): T {
    const driver = DriverOf(scene);
    return driver ? driver.picking(camera ?? null, pick) : pick();
}

/** Babylon builds a picking ray from the camera that it is given, but poses meshes for another. This makes them agree. */
export const PickLayer = DefineLayer<Scene>(
    (Base) =>
        class extends Base {
            override pick(...args: Parameters<Scene["pick"]>) {
                return Picking(this, args[4], () => super.pick(...args));
            }

            override pickWithBoundingInfo(...args: Parameters<Scene["pickWithBoundingInfo"]>) {
                return Picking(this, args[4], () => super.pickWithBoundingInfo(...args));
            }

            override multiPick(...args: Parameters<Scene["multiPick"]>) {
                return Picking(this, args[3], () => super.multiPick(...args));
            }

            override pickWithRay(...args: Parameters<Scene["pickWithRay"]>) {
                return Picking(this, this.cameraToUseForPointers, () => super.pickWithRay(...args));
            }

            override multiPickWithRay(...args: Parameters<Scene["multiPickWithRay"]>) {
                return Picking(this, this.cameraToUseForPointers, () => super.multiPickWithRay(...args));
            }
        }
);
