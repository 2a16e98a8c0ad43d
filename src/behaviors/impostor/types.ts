import type { ImpostorAtlas } from "./atlas/atlas.js";
import type { BakeSettings } from "./bakeSettings.js";

export type { BakeSettings };

/** Every setting of an `ImpostorBehavior`. */
export interface ImpostorSettings extends BakeSettings {
    /** Off draws the meshes. Default `true`. */
    enabled: boolean;
    /**
     * World units from the camera, beyond which the impostor is drawn; `0` is always. Default `null`: wherever the copy
     * is smaller on screen than one view of the atlas.
     */
    distance: number | null;
    /** The length of the cross-fade that ends at that distance. Default `null`: a tenth of it. */
    fadeDistance: number | null;
    /** Beyond this distance a copy is not drawn at all. It fades out before. Default `Infinity`. */
    maxDistance: number;
    /** An atlas to use instead of baking. The node then needs no geometry. Default `null`. */
    atlas: ImpostorAtlas | null;
}

/** Settings to give an `ImpostorBehavior`; those left out keep their value. */
export type ImpostorOptions = Partial<ImpostorSettings>;

/** How many copies were last drawn each way. One that is changing over counts as both. */
export interface ImpostorCounts {
    meshes: number;
    impostors: number;
}

export interface BakeControls {
    /** Called with the share that is done, 0 to 1. */
    onProgress?: (progress: number) => void;
    /** Cancels the bake, which then rejects with the signal's reason. */
    signal?: AbortSignal;
}

/** Settings to give `BakeImpostorAsync`. */
export type BakeImpostorOptions = Partial<BakeSettings> & BakeControls;
