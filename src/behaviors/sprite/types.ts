import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Node } from "@babylonjs/core/node.js";
import type { ColorValue } from "../../settings/valueTypes.js";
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
    /** Chooses the side by the viewer's `"position"` (default), as in Doom, or by its `"view"` direction, as under a fixed high camera. */
    directionFrom: "position" | "view";
    /** Multiplies this sprite alone. Its alpha fades it, with its shadow. Default white. */
    color: Color4;
    /** Covers the lit picture by its alpha, for a hit. Default clear white. */
    flashColor: Color4;
    /** A node with a sprite, whose clip name, time and side this sprite shows, in front of it. Default `null`. */
    follows: Node | null;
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
export type SpriteOptions = Partial<Omit<SpriteSettings, "color" | "flashColor"> & Record<"color" | "flashColor", ColorValue>>;

/** What `playAsync` takes. Each lasts for that play alone. */
export interface SpritePlayOptions {
    /** For ever, or with `null` as often as the file says. Default `false`: once. */
    loop?: boolean | null;
    /** Default: the behaviour's `speed`. */
    speed?: number;
    /** The clip to go on to. Default: none, and the last frame stays. */
    next?: string | null;
}

/** How a sprite's picture meets what lies behind it. */
export type SpriteBlending = "cutout" | "alpha" | "additive";

/** What `CreateSprite` takes. */
export interface CreateSpriteOptions extends SpriteOptions {
    sheet: SpriteSheet;
    /** The height of the box that holds all the sheet's frames. World units, above 0. Default `1`. */
    height?: number;
    /** In place of `height`: the texels that one world unit holds, so that the sheets of one game match. Above 0. */
    texelsPerUnit?: number;
    /** `false` shows the artist's colours whatever the lights. Default `true`. */
    lit?: boolean;
    /** `"cutout"` (default) has hard edges and casts shadows, `"alpha"` has soft ones, and `"additive"` glows. */
    blending?: SpriteBlending;
}
