import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Hint, Hints } from "../../core/editing/hints.js";
import { CodeToFindMaterial } from "../../core/editing/lookup.js";
import { Rounded, WidthOf } from "../../core/editing/sizes.js";
import type { TrailSettings } from "./types.js";

const ColorCode: Hint<TrailSettings>["code"] = (color, _node, { babylon }) =>
    `new ${babylon}Color4(${(color as Color4).asArray().join(", ")})`;

export const TrailHints: Hints<TrailSettings> = {
    enabled: { help: "Off draws nothing, and forgets the points." },
    emitting: { help: "Off lays no more, and the rest dies away. On again starts a new piece." },
    lifetime: { help: "The seconds for which a point lasts." },
    width: { help: "The width at the head, in world units." },
    endWidth: { help: "The width at the end of life, in world units." },
    minPixels: { help: "A trail thinner than this on screen is drawn this wide and fainter, so that it does not shimmer." },
    color: { help: "Multiplies the material's colour at the head.", code: ColorCode },
    endColor: { help: "Multiplies the material's colour at the end of life.", code: ColorCode },
    material: {
        help: "Without one, the trail is unlit and blended. Trails that share one are one draw call.",
        code: (material) => CodeToFindMaterial(material as Material),
    },
    tileLength: {
        help: "World units for each repeat of the texture, which then stays where it was laid. Unset, it is stretched.",
        applies: ({ material }) => material !== null,
        start: (node, { width }) => Rounded(width) || WidthOf(node),
    },
    offset: { help: "Where the middle of the trail starts, in the node's own space.", handle: "offset" },
    across: { help: "A direction in the node's space for the width to lie along, as for a sword. Unset, it faces the viewer." },
    space: { help: "A node that carries the laid points, such as a train. Unset, they stay in the world." },
    lingers: { help: "When the node is disposed or disabled, the trail dies away instead of vanishing." },
};
