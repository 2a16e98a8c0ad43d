import { FacingHints } from "../../core/editing/facingHints.js";
import type { Hints } from "../../core/editing/hints.js";
import type { BeamSettings, BeamValues } from "./types.js";

export const BeamHints: Hints<BeamSettings, BeamValues> = {
    ...FacingHints,
    from: { help: "The node or point at which the beam starts." },
    to: { help: "The node or point at which the beam ends. It is drawn once it has both ends." },
    width: { help: "The width of the beam, in world units." },
};
