import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { UniformTable } from "../../babylon/shaders/uniformTable.js";
import { EndsOn } from "../../facing/modes.js";
import { LIMITED, PINNED, ROLLS_WITH_CAMERA, ROUNDED } from "../../facing/poseFields.js";
import { ReadPivot } from "../../facing/runtime/authored.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { Vec, WorldOrigin } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import type { FacingValues } from "../../settings/facingTypes.js";
import type { Point } from "../../settings/valueTypes.js";

/** Every setting is a number here, so changing one never compiles a shader. Points are relative to the mesh's origin. */
export const PoseUniforms = new UniformTable({
    /** The mesh's world matrix without its translation, and the inverse. */
    billboardWorld: "mat4",
    billboardInverse: "mat4",
    /** 0 if the matrices are posed already. */
    billboardPoses: "float",
    billboardFront: "vec3",
    /** The model's up, or its axis in axial mode. */
    billboardUp: "vec3",
    /** In the world. In axial mode each instance has its own instead. */
    billboardAxis: "vec3",
    billboardIsPinned: "float",
    billboardIsAxial: "float",
    billboardPivot: "vec3",
    billboardOwnScale: "vec3",
    billboardInheritsScale: "float",

    /** What to face: a point, or else a direction. */
    billboardToward: "vec3",
    billboardFacesPoint: "float",
    /** The viewer's directions, for when it is on the axis. */
    billboardBack: "vec3",
    billboardViewUp: "vec3",
    billboardRollsWithCamera: "float",
    billboardRollCosine: "float",
    billboardRollSine: "float",
    billboardIsLimited: "float",
    billboardMaxTilt: "float",
    billboardMaxTurn: "float",
    billboardWeight: "float",

    /** The model's box, and the viewer of this pass as a point or a direction, for `endOn`. */
    billboardCardCenter: "vec3",
    billboardCardExtent: "vec3",
    billboardViewer: "vec3",
    billboardViewerIsPoint: "float",
    billboardIsRounded: "float",
    /** 0 if nothing fades end-on. */
    billboardEndOnAngle: "float",

    /** The camera, which decides place, size and range in every pass. */
    billboardEye: "vec3",
    billboardCameraBack: "vec3",
    billboardIsParallel: "float",
    billboardNear: "float",
    /** `screenOffset` in the world, at depth 1. */
    billboardShift: "vec3",
    billboardWorldOffset: "vec3",
    billboardDepthOffset: "float",
    billboardDepthBias: "float",
    billboardScalePerDepth: "float",
    billboardFixedScale: "float",
    billboardMinScale: "float",
    billboardMaxScale: "float",
    billboardMinDistance: "float",
    billboardMaxDistance: "float",
    billboardFadeDistance: "float",
});

/** Stands in for infinity, which not every GPU keeps. */
const HUGE = 1e30;
const linear = new Matrix();
const inverse = new Matrix();
const origin = new Vec();
const vector = new Vec();

const Numbers = ({ x, y, z }: Point) => [x, y, z];

/** @param poses false if the CPU has posed the matrices, which leaves the shader only the fade */
export function BindUniforms(effect: Effect, billboard: Billboard, viewer: Viewer | null, poses: boolean): void {
    const world = billboard.node.getWorldMatrix();
    origin.readRow(world.m, 3);
    PoseUniforms.set(effect, {
        billboardWorld: linear.copyFrom(world).setTranslationFromFloats(0, 0, 0),
        billboardInverse: linear.invertToRef(inverse),
        billboardPoses: poses && viewer !== null,
    });
    if (!viewer) {
        PoseUniforms.set(effect, {
            billboardMinDistance: 0,
            billboardMaxDistance: HUGE,
            billboardFadeDistance: 0,
            billboardEndOnAngle: 0,
        });
        return;
    }
    BindModel(effect, billboard);
    BindTurn(effect, billboard, viewer);
    BindEndOn(effect, billboard, viewer);
    BindPlace(effect, billboard.poser.values, viewer, poses);
}

function BindModel(effect: Effect, { node, poser: { values, steps } }: Billboard): void {
    const isAxial = values.mode === "axial";
    ReadPivot(node, vector);
    PoseUniforms.set(effect, {
        billboardPivot: Numbers(vector),
        billboardFront: Numbers(vector.copyDirection(values.front)),
        billboardUp: Numbers(vector.copyDirection(isAxial ? values.axis : values.up)),
        billboardAxis: Numbers(vector.copyDirection(values.axis)),
        billboardIsPinned: (steps & PINNED) !== 0,
        billboardIsAxial: isAxial,
        billboardOwnScale: Numbers(node.scaling),
        billboardInheritsScale: values.inheritScale,
    });
}

function BindTurn(effect: Effect, { poser }: Billboard, viewer: Viewer): void {
    poser.share(poser);
    const { values, steps, target } = poser;
    const facesPoint = target !== null || !viewer.facesAlongView(steps);
    PoseUniforms.set(effect, {
        billboardToward: Numbers(facesPoint ? vector.difference(target ?? viewer.position, origin) : viewer.back),
        billboardFacesPoint: facesPoint,
        billboardBack: Numbers(viewer.back),
        billboardViewUp: Numbers(target ? viewer.camera.up : viewer.up),
        billboardRollsWithCamera: (steps & ROLLS_WITH_CAMERA) !== 0,
        billboardRollCosine: Math.cos(values.roll),
        billboardRollSine: Math.sin(viewer.rightHanded ? values.roll : -values.roll),
        billboardIsLimited: (steps & LIMITED) !== 0,
        billboardMaxTilt: steps & PINNED ? Math.PI / 2 : values.maxTilt,
        billboardMaxTurn: values.maxTurn,
        billboardWeight: values.weight,
    });
}

function BindEndOn(effect: Effect, { poser: { values, steps, card } }: Billboard, viewer: Viewer): void {
    const isPoint = !viewer.facesAlongView(steps);
    PoseUniforms.set(effect, {
        billboardCardCenter: Numbers(card?.center ?? WorldOrigin),
        billboardCardExtent: Numbers(card?.extendSize ?? WorldOrigin),
        billboardViewer: Numbers(isPoint ? vector.difference(viewer.position, origin) : viewer.back),
        billboardViewerIsPoint: isPoint,
        billboardIsRounded: (steps & ROUNDED) !== 0,
        billboardEndOnAngle: EndsOn(values, "fade") ? values.endOnAngle : 0,
    });
}

function BindPlace(effect: Effect, values: FacingValues, viewer: Viewer, poses: boolean): void {
    const { camera } = viewer;
    const isSized = values.sizing !== "world";
    const scalePerDepth = ScalePerDepthOf(values, camera);
    vector.copy(camera.right).scale(values.screenOffset.x * camera.pixelWidth);
    PoseUniforms.set(effect, {
        billboardShift: Numbers(vector.addScaled(camera.up, values.screenOffset.y * camera.pixelHeight)),
        billboardEye: Numbers(vector.difference(camera.position, origin)),
        billboardCameraBack: Numbers(camera.back),
        billboardIsParallel: camera.parallel,
        billboardNear: camera.near,
        billboardWorldOffset: Numbers(poses ? values.worldOffset : WorldOrigin),
        billboardDepthOffset: values.depthOffset,
        billboardDepthBias: viewer === camera ? values.depthBias : 0,
        billboardScalePerDepth: scalePerDepth ?? 0,
        billboardFixedScale: scalePerDepth === null ? 1 : 0,
        billboardMinScale: isSized ? values.minScale : 1,
        billboardMaxScale: isSized ? Math.min(values.maxScale, HUGE) : 1,
        billboardMinDistance: values.minDistance,
        billboardMaxDistance: Math.min(values.maxDistance, HUGE),
        billboardFadeDistance: values.fadeDistance,
    });
}

/** @returns null if the size does not depend on the camera */
function ScalePerDepthOf({ sizing, pixelsPerUnit, referenceDistance }: FacingValues, camera: Viewer): number | null {
    if (sizing === "pixels") return pixelsPerUnit * camera.pixelHeight;
    return sizing === "distance" && !camera.parallel ? 1 / (referenceDistance ?? 1) : null;
}
