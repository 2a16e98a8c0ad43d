import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { LIMITED, PINNED, ROLLS_WITH_CAMERA } from "../pose/layout.js";
import { Vec, WorldOrigin } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { ReadPivot } from "../runtime/authored.js";
import type { Billboard } from "../runtime/billboard.js";

/** The mesh's world matrix without its translation, and the inverse. Points are relative to the mesh's origin. */
export const MATRICES = ["billboardWorld", "billboardInverse"] as const;

/** Every setting is a number here, so changing one never compiles a shader. */
export const VECTORS = [
    "billboardFront", // the model's front; w: 1 to pose here, 0 if the matrices are posed already
    "billboardUp", // the model's up, or its axis in axial mode; w: 1 if pinned
    "billboardAxis", // the world axis; w: 1 to take it from the instance instead
    "billboardPivot", // w: 1 to inherit the parents' scale
    "billboardOwnScale", // the mesh's own scale; w: weight
    "billboardToward", // what to face; w: 1 for a point, 0 for a direction
    "billboardBack", // the viewer's, for when it is on the axis; w: 1 if turning is limited
    "billboardViewUp", // likewise; w: 1 to roll with the camera
    "billboardEye", // the camera's position; w: 1 if its lines of sight are parallel
    "billboardCameraBack", // w: its near distance
    "billboardShift", // the screen offset in the world, at depth 1; w: depthOffset
    "billboardOffset", // worldOffset; w: depthBias
    "billboardSize", // the factor for each unit of depth, a constant factor, and the least and greatest
    "billboardRange", // minDistance, maxDistance, fadeDistance
    "billboardAngles", // maxTilt, maxTurn, and the cosine and sine of the roll
] as const;

/** Stands in for infinity, which not every GPU keeps. */
const HUGE = 1e30;
const linear = new Matrix();
const inverse = new Matrix();
const origin = new Vec();
const vector = new Vec();

/** @param poses false if the CPU has posed the matrices, which leaves the shader only the fade */
export function BindUniforms(effect: Effect, billboard: Billboard, viewer: Viewer | null, poses: boolean): void {
    const mesh = billboard.node;
    const set = (name: (typeof VECTORS)[number], x: number, y: number, z: number, w: number) =>
        effect.setFloat4(name, x, y, z, w);
    const setVector = (name: (typeof VECTORS)[number], { x, y, z }: Vec, w: number | boolean) => set(name, x, y, z, Number(w));
    const { poser } = billboard;
    const { values, steps } = poser;
    const axial = values.mode === "axial";

    const world = mesh.getWorldMatrix();
    origin.readRow(world.m, 3);
    effect.setMatrix("billboardWorld", linear.copyFrom(world).setTranslationFromFloats(0, 0, 0));
    effect.setMatrix("billboardInverse", linear.invertToRef(inverse));
    setVector("billboardFront", vector.copyDirection(values.front), poses && viewer !== null);
    if (!viewer) {
        set("billboardRange", 0, HUGE, 0, 0);
        return;
    }

    setVector("billboardUp", vector.copyDirection(axial ? values.axis : values.up), (steps & PINNED) !== 0);
    setVector("billboardAxis", vector.copyDirection(values.axis), axial);
    ReadPivot(mesh, vector);
    setVector("billboardPivot", vector, values.inheritScale);
    set("billboardOwnScale", mesh.scaling.x, mesh.scaling.y, mesh.scaling.z, values.weight);

    poser.share(poser);
    const { target } = poser;
    const { camera } = viewer;
    const isDirection = !target && viewer.facesAlongView(steps);
    setVector("billboardToward", isDirection ? viewer.back : vector.difference(target ?? viewer.position, origin), !isDirection);
    setVector("billboardBack", viewer.back, (steps & LIMITED) !== 0);
    setVector("billboardViewUp", target ? camera.up : viewer.up, (steps & ROLLS_WITH_CAMERA) !== 0);

    setVector("billboardEye", vector.difference(camera.position, origin), camera.parallel);
    setVector("billboardCameraBack", camera.back, camera.near);
    vector.copy(camera.right).scale(values.screenOffset.x * camera.pixelWidth);
    setVector("billboardShift", vector.addScaled(camera.up, values.screenOffset.y * camera.pixelHeight), values.depthOffset);

    const { x, y, z } = poses ? values.worldOffset : WorldOrigin;
    set("billboardOffset", x, y, z, viewer === camera ? values.depthBias : 0);

    const maxScale = Math.min(values.maxScale, HUGE);
    if (values.sizing === "world") set("billboardSize", 0, 1, 1, 1);
    else if (values.sizing === "pixels")
        set("billboardSize", values.pixelsPerUnit * camera.pixelHeight, 0, values.minScale, maxScale);
    else if (camera.parallel) set("billboardSize", 0, 1, values.minScale, maxScale);
    else set("billboardSize", 1 / (values.referenceDistance ?? 1), 0, values.minScale, maxScale);

    set("billboardRange", values.minDistance, Math.min(values.maxDistance, HUGE), values.fadeDistance, 0);
    const maxTilt = steps & PINNED ? Math.PI / 2 : values.maxTilt;
    set(
        "billboardAngles",
        maxTilt,
        values.maxTurn,
        Math.cos(values.roll),
        Math.sin(viewer.rightHanded ? values.roll : -values.roll)
    );
}
