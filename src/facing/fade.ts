import type { FacingValues } from "../settings/facingTypes.js";
import { Vec } from "./vec.js";
import type { Viewer } from "./viewer.js";

const toCamera = new Vec();

/** How much of a billboard shows at `anchor`: 0 outside the distance range, rising to 1 over `fadeDistance`. */
export function Fade(anchor: Vec, { minDistance, maxDistance, fadeDistance }: FacingValues, camera: Viewer): number {
    return FadeAt(toCamera.difference(camera.position, anchor).length(), minDistance, maxDistance, fadeDistance);
}

export function FadeAt(distance: number, minDistance: number, maxDistance: number, fadeDistance: number): number {
    const inside = Math.min(maxDistance - distance, minDistance > 0 ? distance - minDistance : Infinity);
    if (!(inside >= 0)) return 0;
    return inside >= fadeDistance ? 1 : inside / fadeDistance;
}
