import { FacingHints } from "../../core/editing/facingHints.js";
import type { Hints } from "../../core/editing/hints.js";
import { Rounded } from "../../core/editing/sizes.js";
import type { BeamSettings, BeamValues } from "./types.js";

export const BeamHints: Hints<BeamSettings, BeamValues> = {
    ...FacingHints,
    from: { help: "The node or point at which the beam starts." },
    to: { help: "The node or point at which the beam ends. It is drawn once it has both ends." },
    width: { help: "The width of the beam, in world units." },
    minPixels: { help: "A beam that would be thinner on screen is drawn this many pixels wide, and as much fainter." },
    tileLength: {
        help: "The world units for each repeat of the texture. Unset, the texture is stretched from end to end.",
        start: (_node, { width }) => Rounded(4 * width) || 1,
    },
    scrollSpeed: { help: "The world units a second at which the texture runs toward the end." },
};
