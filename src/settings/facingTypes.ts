import type { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";

/** How a node may turn to face the viewer. See {@link FacingSettings.mode}. */
export type BillboardMode = "spherical" | "cylindrical" | "axial" | "velocity";

/** The settings of every behaviour that turns its node. */
export interface SharedSettings {
    /** Off shows the authored transform. Default `true`. */
    enabled: boolean;
    /**
     * `"position"` (default) faces where the viewer is, `"viewPlane"` faces against the view direction.
     * An orthographic camera always gives `"viewPlane"`.
     */
    facing: "position" | "viewPlane";
    /** The model direction shown to the viewer. Default `(0, 0, -1)`, the visible face of `CreatePlane`. */
    front: Vector3;
    /** A node, or a point held by reference, to face instead of the camera. Default `null`. */
    target: Node | Vector3 | null;
    /**
     * `"world"` (default) leaves the size alone, `"distance"` keeps the size on screen that the node has at
     * `referenceDistance`, and `"pixels"` makes one unit of its scaled size cover `pixelsPerUnit` pixels.
     */
    sizing: "world" | "distance" | "pixels";
    /** World units, above 0. Default `null`: the view depth when first drawn. */
    referenceDistance: number | null;
    /** CSS pixels, above 0. Default `100`. */
    pixelsPerUnit: number;
    /** The least factor that `sizing` may give, from 0. Default `0`. */
    minScale: number;
    /** The greatest factor that `sizing` may give, from `minScale`. Default `Infinity`. */
    maxScale: number;
    /** Not drawn or picked nearer to the camera than this. World units, from 0. Default `0`. */
    minDistance: number;
    /** Not drawn or picked further from the camera than this. World units, from `minDistance`. Default `Infinity`. */
    maxDistance: number;
    /** The stretch, inside each end of the distance range, over which it fades. World units, from 0. Default `0`. */
    fadeDistance: number;
    /** Draws the node and its descendants over everything else, far to near. Default `false`. */
    overlay: boolean;
    /**
     * What happens as the view nears the axis of a beam, or of a cylindrical, axial or velocity billboard.
     * - `"thin"` (default): the card is seen edge-on, and so narrows to nothing.
     * - `"round"`: the card looks like the solid that it stands for, and ends as a spot as long as it is wide. Not with a `target`.
     * - `"fade"`: the card fades out, as a light shaft should.
     */
    endOn: "thin" | "round" | "fade";
    /** The angle from the axis at which `endOn: "fade"` starts. Radians, 0 to π/2. Default π/8. */
    endOnAngle: number;
    /** In a shadow pass, face the `"light"` (default) or keep the `"camera"` pose. */
    shadowFacing: "light" | "camera";
}

/** All that a pose depends on. A behaviour that lacks some of these settings has fixed values for them. */
export interface FacingSettings extends SharedSettings {
    /**
     * - `"spherical"` (default): `front` points at the viewer and `up` leans toward the world direction `axis`.
     * - `"cylindrical"`: `up` is pinned to the world direction `axis`.
     * - `"axial"`: the node spins about `axis`, taken in its own space.
     * - `"velocity"`: `up` is pinned to the direction of travel.
     */
    mode: BillboardMode;
    /** The model direction kept upright; not parallel to `front`. Default `(0, 1, 0)`. */
    up: Vector3;
    /** See `mode`. Default `(0, 1, 0)`. */
    axis: Vector3;
    /** After facing, turn about `front` so that `up` follows the camera's up. Not in axial mode. Default `false`. */
    rollWithCamera: boolean;
    /** A further spin about `front`, counter-clockwise as the viewer sees it. Radians. Default `0`. */
    roll: number;
    /** Off drops the size of the parents' scale, never their mirroring. Default `true`. */
    inheritScale: boolean;
    /** CSS pixels, right and up. Default `(0, 0)`. */
    screenOffset: Vector2;
    /** World units toward the camera, without moving on screen. Default `0`. */
    depthOffset: number;
    /** World units toward the camera, keeping both place and size on screen: lifts a sprite out of a wall. Default `0`. */
    depthBias: number;
    /** A card that leans back keeps its place on screen, but has the depth of an upright plane through its anchor. Default `false`. */
    uprightDepth: boolean;
    /** How far the normal used for lighting leans toward `axis`, 0 (default) to 1. At 1 the brightness stays as the camera orbits. */
    normalBend: number;
    /** Added to the anchor in world space, whatever the parents' turn or scale. Default `(0, 0, 0)`. */
    worldOffset: Vector3;
    /** Spherical only: how far `front` may leave the plane perpendicular to `axis`. Radians, 0 to π/2 (default). */
    maxTilt: number;
    /** How far `front` may leave its authored direction. Radians, 0 to π (default). */
    maxTurn: number;
    /** Blend from the authored rotation (0) to the facing one (1, default). */
    weight: number;
    /** Time in which half the remaining turn is made. Seconds, from 0. Default `0`. */
    halfLife: number;
    /** Do not start to turn until the viewer is this far off. Radians, 0 (default) to π. */
    deadZone: number;
    /** Velocity only: the seconds of travel that are added to the length, behind the head. From 0. Default `0`. */
    stretch: number;
    /** Velocity only: a node against which travel is measured, such as a ship. Default `null`: the world. */
    space: Node | null;
    /** On a mesh with thin instances, `"each"` (default) turns on its own or the mesh turns as a `"whole"`. */
    thinInstances: "each" | "whole";
}

export type FacingValues = Readonly<FacingSettings>;
