import type { Camera } from "@babylonjs/core/Cameras/camera.js";

/**
 * Where a camera's line of sight meets its view, from -1 to 1 along X (0) or Y (1). Temporal anti-aliasing shakes that
 * by a part of a pixel in each frame, which is left out. Call it while the camera draws.
 */
export function LeanOf(camera: Camera, axis: 0 | 1): number {
    const { m } = camera.getProjectionMatrix();
    const isParallel = m[11] === 0;
    const lean = isParallel ? m[12 + axis] : m[8 + axis] / m[11];
    const [low, high] = axis === 0 ? [camera.orthoLeft, camera.orthoRight] : [camera.orthoBottom, camera.orthoTop];
    const bySettings = isParallel && low !== null && high !== null ? (low + high) / (low - high) : 0;
    const engine = camera.getEngine();
    const pixels = axis === 0 ? engine.getRenderWidth(true) : engine.getRenderHeight(true);
    return Math.abs(lean - bySettings) * pixels <= 2 ? bySettings : lean;
}

/** Runs an action with the scene's projection as it is without that shaking. */
export function WithSteadyProjection(camera: Camera, action: () => void): void {
    const scene = camera.getScene();
    const [view, shaken] = [scene.getViewMatrix(), scene.getProjectionMatrix()];
    const [x, y] = [LeanOf(camera, 0), LeanOf(camera, 1)];
    const { m } = shaken;
    const steady = shaken.clone();
    if (m[11] === 0) steady.setRowFromFloats(3, x, y, m[14], m[15]);
    else steady.setRowFromFloats(2, x * m[11], y * m[11], m[10], m[11]);
    if (camera.isRigCamera || steady.equals(shaken)) return action();
    scene.setTransformMatrix(view, steady);
    try {
        action();
    } finally {
        scene.setTransformMatrix(view, shaken);
    }
}
