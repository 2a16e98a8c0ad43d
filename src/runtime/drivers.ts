import type { Scene } from "@babylonjs/core/scene.js";
import type { Driver } from "./driver.js";

/** The driver of every scene that has billboards. It stands apart so that the layers, which drivers use, can find it. */
export const Drivers = new WeakMap<Scene, Driver>();

export function DriverOf(scene: Scene): Driver | undefined {
    return Drivers.get(scene);
}
