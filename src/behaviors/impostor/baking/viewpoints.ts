import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { BasisOf, GridOf, type Grid } from "../atlas/grid.js";
import type { AtlasHeader } from "../atlas/header.js";

/** How far off the camera stands, in radii. Shaders take their view direction from its position. */
const DISTANCE = 50;

/** The camera of one view. */
export interface Viewpoint {
    readonly toward: Vector3;
    readonly position: Vector3;
    readonly view: Matrix;
    /** Frames the model's sphere. */
    readonly projection: Matrix;
    /** From the model to the view's own place in the atlas. The model fits there, so it draws in no other. */
    readonly toSheet: Matrix;
}

/**
 * The cameras of some views, which go row by row into the cells of a grid. In a right-handed scene each view is mirrored.
 * @param scaleOf gives how much of its cell's side a view takes
 */
export function ViewpointsOf(
    header: AtlasHeader,
    scene: Scene,
    views: readonly number[],
    { columns, rows }: Pick<Grid, "columns" | "rows">,
    scaleOf: (cell: number) => number = () => 1
): Viewpoint[] {
    const { radius } = header;
    const { tile, tileWidth, tileHeight } = GridOf(header);
    const engine = scene.getEngine();
    const center = Vector3.FromArray(header.center);
    const depths = [(DISTANCE - 1) * radius, (DISTANCE + 1) * radius];
    const [near, far] = engine.useReverseDepthBuffer ? depths.toReversed() : depths;
    const hand = scene.useRightHandedSystem ? "RH" : "LH";
    const projection = Matrix[`OrthoOffCenter${hand}`](-radius, radius, -radius, radius, near, far, engine.isNDCHalfZRange);

    return views.map((index, cell) => {
        const { toward, up } = BasisOf(header, index);
        const position = center.add(toward.scale(DISTANCE * radius));
        const view = Matrix[`LookAt${hand}`](position, center, up);
        const x = (2 * (cell % columns) + 1) / columns - 1;
        const y = (2 * Math.floor(cell / columns) + 1) / rows - 1;
        const side = tile * scaleOf(cell);
        const place = Matrix.Scaling(side / (columns * tileWidth), side / (rows * tileHeight), 1).setTranslationFromFloats(
            x,
            y,
            0
        );
        return { toward, position, view, projection, toSheet: view.multiply(projection).multiply(place) };
    });
}
