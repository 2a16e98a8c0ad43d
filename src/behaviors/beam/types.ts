import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import type { FacingSettings, SharedSettings } from "../../settings/facingTypes.js";

/** Every setting of a `BeamBehavior`. */
export interface BeamSettings extends SharedSettings {
    /** Where the plane's lower edge goes: a node, or a point held by reference. Default `null`, which draws nothing. */
    from: Node | Vector3 | null;
    /** Where the plane's upper edge goes: a node, or a point held by reference. Default `null`, which draws nothing. */
    to: Node | Vector3 | null;
    /** World units, from 0. Default `1`. */
    width: number;
    /** A beam that would be thinner on screen is drawn this wide and as much fainter. CSS pixels, from 0. Default `1`. */
    minPixels: number;
    /** World units for each repeat of the texture, counted from `from`. Above 0. Default `null`, which stretches the texture. */
    tileLength: number | null;
    /** World units a second at which the texture runs toward `to`. Default `0`. */
    scrollSpeed: number;
}

/** Settings to give a `BeamBehavior`; those left out keep their value. */
export type BeamOptions = Partial<BeamSettings>;

/** What the code that poses a beam reads. */
export type BeamValues = FacingSettings & BeamSettings;
