import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Uniforms } from "../drawing/uniforms.js";

/** A fade, as a share of its distance, where none is set. */
const DEFAULT_FADE = 0.1;
/** What a shader takes for infinity, and for no fade at all. */
const HUGE = 1e30;
const TINY = 1e-20;

/** The numbers of a copy: the centre of its sphere in the world, and the length of its longest axis. */
export const SPHERE_SIZE = 4;
export const SCALE = 3;

/** Writes a copy's numbers, given its world matrix. */
export function WriteSphere(m: ArrayLike<number>, { x, y, z }: Vector3, spheres: Float64Array, at: number): void {
    let longest = 0;
    for (let axis = 0; axis < 3; axis++) {
        spheres[at + axis] = x * m[axis] + y * m[4 + axis] + z * m[8 + axis] + m[12 + axis];
        longest = Math.max(longest, m[4 * axis] ** 2 + m[4 * axis + 1] ** 2 + m[4 * axis + 2] ** 2);
    }
    spheres[at + SCALE] = Math.sqrt(longest);
}

export interface SwitchRange {
    readonly distance: number | null;
    readonly fadeDistance: number | null;
    readonly maxDistance: number;
}

/** What the switch needs of a camera. */
export interface Eye {
    readonly position: Vector3;
    readonly isParallel: boolean;
    /** The world size of a device pixel, at depth 1 if there is perspective. */
    readonly pixelSize: number;
}

/** Where copies turn from meshes into impostors, and where they end, for one camera. `vertexShader.ts` does the same sums. */
export class Switch {
    readonly camera = new Vector3();
    /** A copy is an impostor from `distance + distancePerScale × its scale` on. */
    private distance = 0;
    private distancePerScale = 0;
    /** Without perspective a copy's size on screen is the same at any distance, so all count as 1 away. */
    private usesDistance = true;
    /** The cross-fade is `fade + fadePerDistance × that distance` long. */
    private fade = 0;
    private fadePerDistance = 0;
    private maxDistance = HUGE;
    private maxFade = 1;

    /** @param texelSize the model's units in one texel of its atlas, or null if there are to be no impostors */
    set({ distance, fadeDistance, maxDistance }: SwitchRange, texelSize: number | null, eye: Eye): this {
        this.camera.copyFrom(eye.position);
        this.usesDistance = distance !== null || !eye.isParallel;
        this.distance = texelSize === null ? HUGE : (distance ?? 0);
        this.distancePerScale = distance === null && texelSize !== null ? Math.min(texelSize / eye.pixelSize, HUGE) : 0;
        const fade = this.usesDistance ? fadeDistance : null;
        this.fade = fade ?? 0;
        this.fadePerDistance = fade === null ? DEFAULT_FADE : 0;
        this.maxDistance = Math.min(maxDistance, HUGE);
        this.maxFade = Math.max(Math.min(fadeDistance ?? DEFAULT_FADE * this.maxDistance, this.maxDistance), TINY);
        return this;
    }

    distanceOf(spheres: Float64Array, at: number): number {
        const { x, y, z } = this.camera;
        return Math.sqrt((spheres[at] - x) ** 2 + (spheres[at + 1] - y) ** 2 + (spheres[at + 2] - z) ** 2);
    }

    /** How much of a copy is drawn at all: 1 up to the last fade, and 0 from `maxDistance` on. */
    shownAt(away: number): number {
        return Clamp((this.maxDistance - away) / this.maxFade);
    }

    /** How much of that is its mesh: 1 up to the start of the cross-fade, and 0 from the distance on. */
    meshShareAt(away: number, scale: number): number {
        const limit = this.distance + this.distancePerScale * scale;
        const fade = Math.min(this.fade + this.fadePerDistance * limit, limit);
        return Clamp((limit - (this.usesDistance ? away : 1)) / Math.max(fade, TINY));
    }

    /** The distance within which a copy of this scale may be a mesh. 0 if none is. */
    reachOf(scale: number): number {
        const limit = this.distance + this.distancePerScale * scale;
        if (this.usesDistance) return Math.min(limit, this.maxDistance);
        return limit > 1 ? this.maxDistance : 0;
    }

    /** A new switch makes every copy an impostor. */
    bind(effect: Effect, origin: Vector3): void {
        Uniforms.set(effect, {
            impostorCamera: this.camera.subtract(origin).asArray(),
            impostorDistance: this.distance,
            impostorDistancePerScale: this.distancePerScale,
            impostorUsesDistance: this.usesDistance,
            impostorFade: this.fade,
            impostorFadePerDistance: this.fadePerDistance,
            impostorMaxDistance: this.maxDistance,
            // A fade of next to nothing must not take the quotient past what a float holds.
            impostorMaxFade: Math.max(this.maxFade, this.maxDistance * 1e-7),
        });
    }
}

/** NaN gives 0. */
function Clamp(share: number): number {
    return share > 0 ? Math.min(share, 1) : 0;
}
