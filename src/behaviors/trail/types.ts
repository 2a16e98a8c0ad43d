import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import type { ColorValue } from "../../settings/valueTypes.js";

/** Every setting of a `TrailBehavior`. */
export interface TrailSettings {
    /** Off draws nothing, and forgets the points. Default `true`. */
    enabled: boolean;
    /** Off lays no more, and the rest dies away. On again starts a new piece. Default `true`. */
    emitting: boolean;
    /** Seconds for which a point lasts, above 0. Default `0.5`. */
    lifetime: number;
    /** World units at the head, from 0. Default `1`. */
    width: number;
    /** World units at the end of life, from 0. Default `0`. */
    endWidth: number;
    /** A trail thinner than this many CSS pixels is drawn this wide and fainter, so it does not shimmer. Default `1`. */
    minPixels: number;
    /** Multiplies the material's colour at the head. It is copied in, and may be edited in place. Default white. */
    color: Color4;
    /** Multiplies the material's colour at the end of life. Default clear white. */
    endColor: Color4;
    /** Any material. Trails that share a material are one draw call. Default `null`, which is unlit and blended. */
    material: Material | null;
    /** World units for each repeat of the texture, which then stays where it was laid. Default `null`, which stretches it. */
    tileLength: number | null;
    /** Where the middle of the trail starts, in the node's authored space. Default `(0, 0, 0)`. */
    offset: Vector3;
    /** A direction in that space for the width to lie along, as for a sword. Default `null`, which faces the viewer. */
    across: Vector3 | null;
    /** A node that carries the laid points, such as a train. Default `null`, the world. */
    space: Node | null;
    /** When the node is disposed or disabled, the trail dies away instead of vanishing. Default `true`. */
    lingers: boolean;
}

/** Settings to give a `TrailBehavior`; those left out keep their value. */
export type TrailOptions = Partial<Omit<TrailSettings, "color" | "endColor"> & Record<"color" | "endColor", ColorValue>>;
