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

/** Every setting of a `SpriteBehavior`. Those that are listed here have other defaults than a billboard's. */
export interface SpriteSettings extends PlaybackSettings, FacingSettings {
    /**
     * `"cylindrical"` (default) stands the card along the world direction `axis`, and `"spherical"` leans it back to face a high
     * camera. `"axial"` and `"velocity"` are as for any billboard.
     */
    mode: FacingSettings["mode"];
    /** `"viewPlane"` (default) faces against the view direction, and `"position"` faces where the viewer is. */
    facing: FacingSettings["facing"];
    /** A card that leans back keeps its place on screen, but has the depth of an upright plane through its anchor. Default `true`. */
    uprightDepth: boolean;
    /** How far the normal used for lighting leans toward `axis`, 0 to 1. Default `0.5`. */
    normalBend: number;
}

/** Settings to give a `SpriteBehavior`; those left out keep their value. */
export type SpriteOptions = Partial<SpriteSettings>;

/** What `CreateSprite` takes. */
export interface CreateSpriteOptions extends SpriteOptions {
    sheet: SpriteSheet;
    /** The height of the box that holds all the sheet's frames. World units, above 0. Default `1`. */
    height?: number;
}
