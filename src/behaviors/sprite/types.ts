import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { FacingSettings } from "../../settings/facingTypes.js";
import type { SpriteSheet } from "./sheet/sheet.js";

/** The settings that a sprite has beyond a billboard's. */
export interface PlaybackSettings {
    /** From `LoadSpriteSheetAsync`. Default `null`. */
    sheet: SpriteSheet | null;
    /** The name of a clip, or of one frame. Another name starts at time 0. Default `null`: the first. */
    clip: string | null;
    /** Seconds into the clip. It advances with the scene's clock. Default `0`. */
    time: number;
    /** `0` pauses, and a negative one plays backward. Default `1`. */
    speed: number;
    /** For ever, or once. A clip that ends holds its last frame. Default `null`: as often as the file says, else for ever. */
    loop: boolean | null;
    /** The direction, in the node's authored space, in which the character looks. Default `(0, 0, 1)`, where `lookAt` points. */
    forward: Vector3;
}

/**
 * Every setting of a `SpriteBehavior`. These defaults are not a billboard's: `mode: "cylindrical"`, `facing: "viewPlane"`,
 * `uprightDepth: true` and `normalBend: 0.5`.
 */
export interface SpriteSettings extends PlaybackSettings, FacingSettings {}

/** Settings to give a `SpriteBehavior`; those left out keep their value. */
export type SpriteOptions = Partial<SpriteSettings>;

/** What `CreateSprite` takes. */
export interface CreateSpriteOptions extends SpriteOptions {
    sheet: SpriteSheet;
    /** Of the box that holds all the sheet's frames. World units, above 0. Default `1`. */
    height?: number;
}
