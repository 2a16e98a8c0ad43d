import { ALONG_SQUARED } from "../pose/vec.js";
import { NEAREST } from "../pose/place.js";
import { MATRICES, VECTORS } from "./uniforms.js";

// The solver of src/pose for one instance, step for step. pose.wgsl.ts is the same in WGSL; uniforms.ts explains the inputs.

const definitions = `
${MATRICES.map((name) => `uniform mat4 ${name};`).join("\n")}
${VECTORS.map((name) => `uniform vec4 ${name};`).join("\n")}

vec3 billboardUnit(vec3 v, vec3 otherwise) {
    float squared = dot(v, v);
    return squared > 1e-30 ? v * inversesqrt(squared) : otherwise;
}

vec3 billboardAcross(vec3 toward, vec3 axis, vec3 otherwise) {
    vec3 v = toward - dot(toward, axis) * axis;
    float squared = dot(v, v);
    return squared > ${ALONG_SQUARED} ? v * inversesqrt(squared) : otherwise;
}

vec3 billboardAnyAcross(vec3 axis) {
    return billboardAcross(vec3(0., 1., 0.), axis, billboardAcross(vec3(0., 0., 1.), axis, vec3(1., 0., 0.)));
}

vec3 billboardLevel(vec3 toward, vec3 axis) {
    vec3 level = billboardAcross(toward, axis, vec3(0.));
    if (dot(level, level) > 0.) return level;
    float down = dot(billboardBack.xyz, axis) > 0. ? -1. : 1.;
    return billboardAcross(billboardBack.xyz, axis, billboardAcross(billboardViewUp.xyz * down, axis, billboardAnyAcross(axis)));
}

vec3 billboardLimitTilt(vec3 direction, vec3 axis) {
    float height = dot(direction, axis);
    float maxHeight = sin(billboardAngles.x);
    if (billboardAngles.x > 1.57079 || abs(height) <= maxHeight) return direction;
    return billboardLevel(direction, axis) * cos(billboardAngles.x) + axis * sign(height) * maxHeight;
}

vec3 billboardLimitTurn(vec3 direction, vec3 start, vec3 axis) {
    float minCosine = cos(billboardAngles.y);
    if (billboardAngles.y > 3.14159 || dot(direction, start) >= minCosine) return direction;
    vec3 away = billboardAcross(direction, start, billboardAcross(cross(start, axis), start, billboardAnyAcross(start)));
    return start * minCosine + away * sin(billboardAngles.y);
}

mat3 billboardFrame(vec3 front, vec3 up) {
    return mat3(cross(front, up), up, front);
}

mat3 billboardBlend(mat3 a, mat3 b, float share) {
    vec3 hinge = cross(a[0], b[0]) + cross(a[1], b[1]) + cross(a[2], b[2]);
    float sine = length(hinge) / 2.;
    float cosine = (dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]) - 1.) / 2.;
    if (cosine < 0. && sine * sine < ${ALONG_SQUARED}) {
        hinge = a[1] + b[1];
        if (dot(hinge, hinge) < 1.) hinge = a[2] + b[2];
        if (dot(hinge, hinge) < 1.) hinge = a[0] + b[0];
    }
    hinge = billboardUnit(hinge, a[1]);
    float angle = atan(sine, cosine) * share;
    vec3 front = a[2] * cos(angle) + cross(hinge, a[2]) * sin(angle) + hinge * dot(hinge, a[2]) * (1. - cos(angle));
    vec3 up = a[1] * cos(angle) + cross(hinge, a[1]) * sin(angle) + hinge * dot(hinge, a[1]) * (1. - cos(angle));
    return billboardFrame(front, up);
}

mat3 billboardAim(vec3 toViewer, vec3 axis, mat3 rest) {
    bool limited = billboardBack.w > 0.;
    if (billboardUp.w > 0.) {
        vec3 level = billboardLevel(toViewer, axis);
        if (limited) level = billboardLimitTurn(level, billboardAcross(rest[2], axis, level), axis);
        return billboardFrame(level, axis);
    }
    vec3 front = toViewer;
    if (limited) front = billboardLimitTilt(billboardLimitTurn(billboardLimitTilt(front, axis), rest[2], axis), axis);
    vec3 up = billboardAcross(axis, front, vec3(0.));
    if (dot(up, up) == 0.) up = billboardAcross(billboardViewUp.xyz, front, billboardAnyAcross(front));
    return billboardFrame(front, up);
}

vec4 billboardSlide(vec3 point, float wanted) {
    vec3 back = billboardCameraBack.xyz;
    float depth = dot(billboardEye.xyz - point, back);
    if (wanted == 0. || depth <= 0.) return vec4(point, depth);
    vec3 toCamera = billboardEye.w > 0. ? back : billboardUnit(billboardEye.xyz - point, back);
    float depthPerStep = dot(toCamera, back);
    float slide = min(wanted, max(0., depth - billboardCameraBack.w * ${NEAREST}) / depthPerStep);
    return vec4(point + toCamera * slide, depth - slide * depthPerStep);
}

vec4 billboardPlace(vec3 anchor) {
    bool parallel = billboardEye.w > 0.;
    vec4 offset = billboardSlide(anchor, billboardShift.w);
    float spread = parallel ? 1. : max(offset.w, billboardCameraBack.w);
    float scale = clamp(billboardSize.x * spread + billboardSize.y, billboardSize.z, billboardSize.w);
    vec4 biased = billboardSlide(offset.xyz + billboardShift.xyz * spread, billboardOffset.w);
    if (billboardOffset.w != 0. && !parallel && offset.w > 0.) scale *= biased.w / offset.w;
    return vec4(biased.xyz, scale);
}

float billboardRangeFade(vec3 anchor) {
    float away = length(billboardEye.xyz - anchor);
    float inside = min(billboardRange.y - away, billboardRange.x > 0. ? away - billboardRange.x : 1e30);
    return inside < 0. ? 0. : inside >= billboardRange.z ? 1. : inside / billboardRange.z;
}

vec3 billboardAnchor(mat4 instance) {
    return (billboardWorld * (instance * vec4(billboardPivot.xyz, 1.))).xyz + billboardOffset.xyz;
}

mat4 billboardPose(mat4 instance) {
    if (billboardFront.w == 0.) return instance;
    vec3 anchor = billboardAnchor(instance);
    mat3 world = mat3(billboardWorld[0].xyz, billboardWorld[1].xyz, billboardWorld[2].xyz);
    mat3 axes = world * mat3(instance[0].xyz, instance[1].xyz, instance[2].xyz);
    vec3 size = vec3(length(axes[0]), length(axes[1]), length(axes[2]));
    vec3 own = billboardOwnScale.xyz;
    if (billboardPivot.w == 0.) size = vec3(length(instance[0].xyz * own), length(instance[1].xyz * own), length(instance[2].xyz * own));

    vec3 modelFront = billboardUnit(billboardFront.xyz * size, vec3(0.));
    vec3 sizedUp = billboardUnit(billboardUp.xyz * size, vec3(0.));
    vec3 modelUp = billboardAcross(sizedUp, modelFront, vec3(0.));
    if (dot(modelFront, modelFront) * dot(modelUp, modelUp) == 0.) {
        modelFront = billboardFront.xyz;
        sizedUp = billboardUp.xyz;
        modelUp = billboardAcross(sizedUp, modelFront, sizedUp);
    }

    mat3 rest = mat3(1.);
    if (billboardBack.w > 0. || billboardOwnScale.w < 1.) {
        mat3 turn = mat3(billboardUnit(axes[0], vec3(0.)), billboardUnit(axes[1], vec3(0.)), billboardUnit(axes[2], vec3(0.)));
        vec3 restFront = billboardUnit(turn * modelFront, modelFront);
        rest = billboardFrame(restFront, billboardAcross(billboardUnit(turn * modelUp, vec3(0.)), restFront, billboardAnyAcross(restFront)));
    }

    vec3 axis = billboardAxis.xyz;
    if (billboardAxis.w > 0.) {
        vec3 ownAxis = axes * billboardUp.xyz;
        float shownLength = length(billboardUp.xyz * size);
        axis = billboardUnit(ownAxis, vec3(0., 1., 0.));
        if (billboardPivot.w > 0. && shownLength > 0.) size *= length(ownAxis) / shownLength;
    }

    vec4 place = billboardPlace(anchor);
    mat3 frame = billboardAim(billboardUnit(billboardToward.xyz - place.xyz * billboardToward.w, billboardBack.xyz), axis, rest);
    vec3 front = frame[2];
    vec3 up = frame[1];
    if (billboardUp.w > 0.) {
        vec2 lean = vec2(dot(sizedUp, modelUp), dot(sizedUp, modelFront));
        front = frame[2] * lean.x + frame[1] * lean.y;
        up = frame[1] * lean.x - frame[2] * lean.y;
    }
    if (billboardViewUp.w > 0.) up = billboardAcross(billboardViewUp.xyz, front, up);
    frame = billboardFrame(front, up * billboardAngles.z + cross(front, up) * billboardAngles.w);
    if (billboardOwnScale.w < 1.) frame = billboardBlend(frame, rest, 1. - billboardOwnScale.w);

    vec3 modelSide = cross(modelFront, modelUp) * (dot(cross(axes[0], axes[1]), axes[2]) < 0. ? -1. : 1.);
    size *= billboardRangeFade(anchor) > 0. ? place.w : 0.;
    vec3 x = frame * vec3(modelSide.x, modelUp.x, modelFront.x) * size.x;
    vec3 y = frame * vec3(modelSide.y, modelUp.y, modelFront.y) * size.y;
    vec3 z = frame * vec3(modelSide.z, modelUp.z, modelFront.z) * size.z;
    return billboardInverse * mat4(vec4(x, 0.), vec4(y, 0.), vec4(z, 0.), vec4(place.xyz - mat3(x, y, z) * billboardPivot.xyz, 1.));
}`;

export const Glsl = {
    definitions,
    /** The local variables hide the attributes of the same names from the rest of main. */
    pose: (name: string) => `
mat4 ${name}Posed = billboardPose(mat4(${name}0, ${name}1, ${name}2, ${name}3));
${[0, 1, 2, 3].map((column) => `vec4 ${name}${column} = ${name}Posed[${column}];`).join("\n")}`,
    fade: "if (billboardRange.z > 0.) vBillboardFade *= billboardRangeFade(billboardAnchor(mat4(world0, world1, world2, world3)));",
};
