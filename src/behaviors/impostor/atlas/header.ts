import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BakeSettings } from "../bakeSettings.js";

export const IMAGES = ["albedo", "normal", "surface", "emission", "parts"] as const;
export type ImageName = (typeof IMAGES)[number];

/** RGBA, with rows from the bottom up. An image that is the same everywhere is left out. */
export type Images = Partial<Record<ImageName, Uint8Array>>;

/** Colours keep every texel. The others are blurred by blending views anyway, and have half as many each way. */
export function IsHalved(name: ImageName): boolean {
    return name !== "albedo" && name !== "emission";
}

/** The model's box and sphere, and the upright cylinder round it, which share a centre. */
export interface Extent {
    center: number[];
    halfSize: number[];
    radius: number;
    levelRadius: number;
}

/** All of an atlas but its texels. See docs/impostors.md. */
export interface AtlasHeader extends BakeSettings, Extent {
    /** The version of the file that it came from. */
    version: number;
    /** The model's axis that points up. The extent and the views are of the model turned so that this is +Y. */
    up: number[];
    /** The width and height of the middle of each view that is kept, in texels. */
    crop: number[];
    /** Which of Babylon's materials lights it. */
    shading: "standard" | "pbr";
    /** 0 for a solid, rising to 1 for foliage. */
    porosity: number;
    /** How the mesh's own brightness and coverage change as its textures blur: factors at each of `FAR_LEVELS`. */
    farBrightness: number[];
    farCoverage: number[];
    /** Whether `farBrightness` is of the blended parts alone, so that a trunk does not darken with its leaves. */
    farSparesSolid: boolean;
    /** Whether any part is alpha-blended. */
    isBlended: boolean;
    /** Whether any part's shader has no image processing. */
    isUnprocessed: boolean;
    /** The RGBA bytes of each image that is the same everywhere. */
    constants: Partial<Record<ImageName, number[]>>;
    notes: string[];
}

/** The mip levels of a quarter and a sixteenth of a view's size. */
export const FAR_LEVELS = [2, 4];
export const NO_CHANGE = { farBrightness: [1, 1], farCoverage: [1, 1], farSparesSolid: false };

/** The `parts` of a model whose parts are all alike: one instance colour tints it all, and all of it is solid. */
export const PLAIN_PARTS = [0, 0, 0, 255];

/** The turn that takes one of a model's axes to +Y. */
export function UprightMatrix(up: readonly number[]): Matrix {
    const turn = Quaternion.FromUnitVectorsToRef(Vector3.FromArray(up), Vector3.UpReadOnly, new Quaternion());
    return Matrix.FromArray(Array.from(turn.toRotationMatrix(new Matrix()).m, Math.round));
}
