import type { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";

/** What a colour setting takes: one of Babylon's colours, or a CSS string such as `"gold"` or `"#ff800080"`. */
export type ColorValue = Color3 | Color4 | string;

/** A `Vector3`, or any object with its three numbers. */
export interface Point {
    readonly x: number;
    readonly y: number;
    readonly z: number;
}

/** How a mesh's thin instances are turned. */
export interface ThinInstancePath {
    /** In the vertex shader, at no cost in JavaScript, or on the CPU, at a cost for each instance. */
    path: "shader" | "cpu";
    /** Why, as a sentence for people. */
    reason: string;
}
