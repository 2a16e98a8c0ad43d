import { UniformTable } from "../../../babylon/shaders/uniformTable.js";
import type { ImageName } from "../atlas/header.js";

// An impostor is worked out in its atlas's space, where the model is upright and its sphere has radius 1. A ray is still a
// ray there, whatever turn, stretch or mirroring the copy has. Positions are from the origin of the quads' mesh.

export const Uniforms = new UniformTable({
    /** From the atlas's space to that of a copy's matrix, and from there on to the world. */
    impostorModel: "mat4",
    impostorWorld: "mat4",
    /** The pass's own, which turn an offset. */
    impostorView: "mat4",
    impostorViewProjection: "mat4",
    /** The position of this pass's viewer and 1, or the direction toward it and 0. */
    impostorViewer: "vec4",
    /** The window depth of one unit of clip depth. */
    impostorDepthScale: "float",
    /** The radii by which depth is pushed back. */
    impostorDepthPush: "float",

    /** `Switch` has the same, and says what they are. */
    impostorCamera: "vec3",
    impostorDistance: "float",
    impostorDistancePerScale: "float",
    impostorUsesDistance: "float",
    impostorFade: "float",
    impostorFadePerDistance: "float",
    impostorMaxDistance: "float",
    impostorMaxFade: "float",

    /** What holds for all copies. Each may have its own in the fourth row of its matrix, as `INSTANCE` says. */
    impostorOpacity: "float",
    impostorIsSolidOnly: "float",
    /** 1 for each of the two instance colours that is in use. */
    impostorHasTints: "vec2",
    /** 1 if the first colour's alpha fades the copy, as it does a blended mesh. */
    impostorTintHasAlpha: "float",

    /** The model's half sides, and the radius of its upright cylinder. */
    impostorBox: "vec3",
    impostorLevelRadius: "float",
    impostorViews: "float",
    /** Columns and rows. */
    impostorGrid: "vec2",
    /** The texels across the sphere, and the share of those that a view keeps each way. */
    impostorTile: "float",
    impostorCrop: "vec2",
    impostorLastLevel: "float",
    impostorPorosity: "float",
    impostorFarBrightness: "vec2",
    impostorFarSparesSolid: "float",
    impostorFarCoverage: "vec2",
    /** The value of an image that is constant. */
    impostorSurface: "vec4",
    impostorEmission: "vec4",
    impostorParts: "vec4",

    /** 1 if the model has parts that emit, and 1 if a function of the user's has chosen the glow's colour. */
    impostorGlows: "float",
    impostorIsGlowChosen: "float",
});

export const SAMPLERS: Record<ImageName, string> = {
    albedo: "impostorAlbedoMap",
    normal: "impostorNormalMap",
    surface: "impostorSurfaceMap",
    emission: "impostorEmissionMap",
    parts: "impostorPartsMap",
};

export const TINT_ATTRIBUTES = ["impostorFirstTint", "impostorSecondTint"];

/** Where a copy's own numbers are in its matrix. They are 0 in the matrices of thin instances, which are the user's. */
export const INSTANCE = { meshShare: 3, hiddenShare: 7, flags: 11 };

/** What a copy's flags are the sum of. */
export const FLAGS = { isSolidOnly: 1, hasStretchedNormals: 2 };
