import { ALONG_SQUARED } from "../pose/vec.js";
import { NEAREST } from "../pose/place.js";
import { MATRICES, VECTORS } from "./uniforms.js";

// pose.glsl.ts in WGSL, function for function.

const definitions = `
${MATRICES.map((name) => `uniform ${name}: mat4x4f;`).join("\n")}
${VECTORS.map((name) => `uniform ${name}: vec4f;`).join("\n")}

fn billboardUnit(v: vec3f, otherwise: vec3f) -> vec3f {
    let squared = dot(v, v);
    return select(otherwise, v * inverseSqrt(max(squared, 1e-30)), squared > 1e-30);
}

fn billboardAcross(toward: vec3f, axis: vec3f, otherwise: vec3f) -> vec3f {
    let v = toward - dot(toward, axis) * axis;
    let squared = dot(v, v);
    return select(otherwise, v * inverseSqrt(max(squared, 1e-30)), squared > ${ALONG_SQUARED});
}

fn billboardAnyAcross(axis: vec3f) -> vec3f {
    return billboardAcross(vec3f(0., 1., 0.), axis, billboardAcross(vec3f(0., 0., 1.), axis, vec3f(1., 0., 0.)));
}

fn billboardLevel(toward: vec3f, axis: vec3f) -> vec3f {
    let level = billboardAcross(toward, axis, vec3f(0.));
    if (dot(level, level) > 0.) { return level; }
    let back = uniforms.billboardBack.xyz;
    let down = select(1., -1., dot(back, axis) > 0.);
    return billboardAcross(back, axis, billboardAcross(uniforms.billboardViewUp.xyz * down, axis, billboardAnyAcross(axis)));
}

fn billboardLimitTilt(direction: vec3f, axis: vec3f) -> vec3f {
    let maxTilt = uniforms.billboardAngles.x;
    let height = dot(direction, axis);
    if (maxTilt > 1.57079 || abs(height) <= sin(maxTilt)) { return direction; }
    return billboardLevel(direction, axis) * cos(maxTilt) + axis * sign(height) * sin(maxTilt);
}

fn billboardLimitTurn(direction: vec3f, start: vec3f, axis: vec3f) -> vec3f {
    let maxTurn = uniforms.billboardAngles.y;
    if (maxTurn > 3.14159 || dot(direction, start) >= cos(maxTurn)) { return direction; }
    let away = billboardAcross(direction, start, billboardAcross(cross(start, axis), start, billboardAnyAcross(start)));
    return start * cos(maxTurn) + away * sin(maxTurn);
}

fn billboardFrame(front: vec3f, up: vec3f) -> mat3x3f {
    return mat3x3f(cross(front, up), up, front);
}

fn billboardBlend(a: mat3x3f, b: mat3x3f, share: f32) -> mat3x3f {
    var hinge = cross(a[0], b[0]) + cross(a[1], b[1]) + cross(a[2], b[2]);
    let sine = length(hinge) / 2.;
    let cosine = (dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]) - 1.) / 2.;
    if (cosine < 0. && sine * sine < ${ALONG_SQUARED}) {
        hinge = a[1] + b[1];
        if (dot(hinge, hinge) < 1.) { hinge = a[2] + b[2]; }
        if (dot(hinge, hinge) < 1.) { hinge = a[0] + b[0]; }
    }
    hinge = billboardUnit(hinge, a[1]);
    let angle = atan2(sine, cosine) * share;
    let front = a[2] * cos(angle) + cross(hinge, a[2]) * sin(angle) + hinge * dot(hinge, a[2]) * (1. - cos(angle));
    let up = a[1] * cos(angle) + cross(hinge, a[1]) * sin(angle) + hinge * dot(hinge, a[1]) * (1. - cos(angle));
    return billboardFrame(front, up);
}

fn billboardAim(toViewer: vec3f, axis: vec3f, rest: mat3x3f) -> mat3x3f {
    let limited = uniforms.billboardBack.w > 0.;
    if (uniforms.billboardUp.w > 0.) {
        var level = billboardLevel(toViewer, axis);
        if (limited) { level = billboardLimitTurn(level, billboardAcross(rest[2], axis, level), axis); }
        return billboardFrame(level, axis);
    }
    var front = toViewer;
    if (limited) { front = billboardLimitTilt(billboardLimitTurn(billboardLimitTilt(front, axis), rest[2], axis), axis); }
    var up = billboardAcross(axis, front, vec3f(0.));
    if (dot(up, up) == 0.) { up = billboardAcross(uniforms.billboardViewUp.xyz, front, billboardAnyAcross(front)); }
    return billboardFrame(front, up);
}

fn billboardSlide(point: vec3f, wanted: f32) -> vec4f {
    let eye = uniforms.billboardEye;
    let back = uniforms.billboardCameraBack;
    let depth = dot(eye.xyz - point, back.xyz);
    if (wanted == 0. || depth <= 0.) { return vec4f(point, depth); }
    let toCamera = select(billboardUnit(eye.xyz - point, back.xyz), back.xyz, eye.w > 0.);
    let depthPerStep = dot(toCamera, back.xyz);
    let slide = min(wanted, max(0., depth - back.w * ${NEAREST}) / depthPerStep);
    return vec4f(point + toCamera * slide, depth - slide * depthPerStep);
}

fn billboardPlace(anchor: vec3f) -> vec4f {
    let parallel = uniforms.billboardEye.w > 0.;
    let size = uniforms.billboardSize;
    let bias = uniforms.billboardOffset.w;
    let offset = billboardSlide(anchor, uniforms.billboardShift.w);
    let spread = select(max(offset.w, uniforms.billboardCameraBack.w), 1., parallel);
    var scale = clamp(size.x * spread + size.y, size.z, size.w);
    let biased = billboardSlide(offset.xyz + uniforms.billboardShift.xyz * spread, bias);
    if (bias != 0. && !parallel && offset.w > 0.) { scale *= biased.w / offset.w; }
    return vec4f(biased.xyz, scale);
}

fn billboardRangeFade(anchor: vec3f) -> f32 {
    let range = uniforms.billboardRange;
    let away = length(uniforms.billboardEye.xyz - anchor);
    let inside = min(range.y - away, select(1e30, away - range.x, range.x > 0.));
    if (inside < 0.) { return 0.; }
    if (inside >= range.z) { return 1.; }
    return inside / range.z;
}

fn billboardAnchor(instance: mat4x4f) -> vec3f {
    return (uniforms.billboardWorld * (instance * vec4f(uniforms.billboardPivot.xyz, 1.))).xyz + uniforms.billboardOffset.xyz;
}

fn billboardPose(instance: mat4x4f) -> mat4x4f {
    if (uniforms.billboardFront.w == 0.) { return instance; }
    let anchor = billboardAnchor(instance);
    let givenFront = uniforms.billboardFront.xyz;
    let givenUp = uniforms.billboardUp.xyz;
    let inherits = uniforms.billboardPivot.w > 0.;
    let weight = uniforms.billboardOwnScale.w;
    let world = mat3x3f(uniforms.billboardWorld[0].xyz, uniforms.billboardWorld[1].xyz, uniforms.billboardWorld[2].xyz);
    let axes = world * mat3x3f(instance[0].xyz, instance[1].xyz, instance[2].xyz);
    var size = vec3f(length(axes[0]), length(axes[1]), length(axes[2]));
    let own = uniforms.billboardOwnScale.xyz;
    if (!inherits) { size = vec3f(length(instance[0].xyz * own), length(instance[1].xyz * own), length(instance[2].xyz * own)); }

    var modelFront = billboardUnit(givenFront * size, vec3f(0.));
    var sizedUp = billboardUnit(givenUp * size, vec3f(0.));
    var modelUp = billboardAcross(sizedUp, modelFront, vec3f(0.));
    if (dot(modelFront, modelFront) * dot(modelUp, modelUp) == 0.) {
        modelFront = givenFront;
        sizedUp = givenUp;
        modelUp = billboardAcross(sizedUp, modelFront, sizedUp);
    }

    var rest = billboardFrame(modelFront, modelUp);
    if (uniforms.billboardBack.w > 0. || weight < 1.) {
        let turn = mat3x3f(billboardUnit(axes[0], vec3f(0.)), billboardUnit(axes[1], vec3f(0.)), billboardUnit(axes[2], vec3f(0.)));
        let restFront = billboardUnit(turn * modelFront, modelFront);
        rest = billboardFrame(restFront, billboardAcross(billboardUnit(turn * modelUp, vec3f(0.)), restFront, billboardAnyAcross(restFront)));
    }

    var axis = uniforms.billboardAxis.xyz;
    if (uniforms.billboardAxis.w > 0.) {
        let ownAxis = axes * givenUp;
        let shownLength = length(givenUp * size);
        axis = billboardUnit(ownAxis, vec3f(0., 1., 0.));
        if (inherits && shownLength > 0.) { size *= length(ownAxis) / shownLength; }
    }

    let place = billboardPlace(anchor);
    let toward = uniforms.billboardToward;
    var frame = billboardAim(billboardUnit(toward.xyz - place.xyz * toward.w, uniforms.billboardBack.xyz), axis, rest);
    var front = frame[2];
    var up = frame[1];
    if (uniforms.billboardUp.w > 0.) {
        let lean = vec2f(dot(sizedUp, modelUp), dot(sizedUp, modelFront));
        front = frame[2] * lean.x + frame[1] * lean.y;
        up = frame[1] * lean.x - frame[2] * lean.y;
    }
    if (uniforms.billboardViewUp.w > 0.) { up = billboardAcross(uniforms.billboardViewUp.xyz, front, up); }
    frame = billboardFrame(front, up * uniforms.billboardAngles.z + cross(front, up) * uniforms.billboardAngles.w);
    if (weight < 1.) { frame = billboardBlend(frame, rest, 1. - weight); }

    let modelSide = cross(modelFront, modelUp) * select(1., -1., dot(cross(axes[0], axes[1]), axes[2]) < 0.);
    size *= select(0., place.w, billboardRangeFade(anchor) > 0.);
    let x = frame * vec3f(modelSide.x, modelUp.x, modelFront.x) * size.x;
    let y = frame * vec3f(modelSide.y, modelUp.y, modelFront.y) * size.y;
    let z = frame * vec3f(modelSide.z, modelUp.z, modelFront.z) * size.z;
    let origin = place.xyz - mat3x3f(x, y, z) * uniforms.billboardPivot.xyz;
    return uniforms.billboardInverse * mat4x4f(vec4f(x, 0.), vec4f(y, 0.), vec4f(z, 0.), vec4f(origin, 1.));
}`;

const matrixOf = (name: string) => `mat4x4f(${[0, 1, 2, 3].map((column) => `vertexInputs.${name}${column}`).join(", ")})`;

export const Wgsl = {
    definitions,
    pose: (name: string) => `
let ${name}Posed = billboardPose(${matrixOf(name)});
${[0, 1, 2, 3].map((column) => `vertexInputs.${name}${column} = ${name}Posed[${column}];`).join("\n")}`,
    fade: `if (uniforms.billboardRange.z > 0.) { vertexOutputs.vBillboardFade *= billboardRangeFade(billboardAnchor(${matrixOf("world")})); }`,
};
