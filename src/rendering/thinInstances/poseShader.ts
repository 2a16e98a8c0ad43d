import { SPOT_CLEARANCE } from "../../facing/card.js";
import { NEAREST } from "../../facing/place.js";
import { ALONG_SQUARED } from "../../facing/vec.js";

/** The solver of src/facing for one instance, step for step. uniforms.ts explains the inputs. */
export const POSE_CODE = `
vec3 billboardUnit(vec3 v, vec3 otherwise) {
    float squared = dot(v, v);
    if (squared > 1e-30) { return v * inversesqrt(squared); }
    return otherwise;
}

vec3 billboardAcross(vec3 toward, vec3 axis, vec3 otherwise) {
    vec3 v = toward - dot(toward, axis) * axis;
    float squared = dot(v, v);
    if (squared > ${ALONG_SQUARED}) { return v * inversesqrt(squared); }
    return otherwise;
}

vec3 billboardAnyAcross(vec3 axis) {
    return billboardAcross(vec3(0., 1., 0.), axis, billboardAcross(vec3(0., 0., 1.), axis, vec3(1., 0., 0.)));
}

vec3 billboardLevel(vec3 toward, vec3 axis) {
    vec3 level = billboardAcross(toward, axis, vec3(0.));
    if (dot(level, level) > 0.) { return level; }
    vec3 back = uniforms.billboardBack;
    float down = 1.;
    if (dot(back, axis) > 0.) { down = -1.; }
    return billboardAcross(back, axis, billboardAcross(uniforms.billboardViewUp * down, axis, billboardAnyAcross(axis)));
}

vec3 billboardLimitTilt(vec3 direction, vec3 axis) {
    float maxTilt = uniforms.billboardMaxTilt;
    float height = dot(direction, axis);
    if (maxTilt > 1.57079 || abs(height) <= sin(maxTilt)) { return direction; }
    return billboardLevel(direction, axis) * cos(maxTilt) + axis * sign(height) * sin(maxTilt);
}

vec3 billboardLimitTurn(vec3 direction, vec3 start, vec3 axis) {
    float maxTurn = uniforms.billboardMaxTurn;
    if (maxTurn > 3.14159 || dot(direction, start) >= cos(maxTurn)) { return direction; }
    vec3 away = billboardAcross(direction, start, billboardAcross(cross(start, axis), start, billboardAnyAcross(start)));
    return start * cos(maxTurn) + away * sin(maxTurn);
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
        if (dot(hinge, hinge) < 1.) { hinge = a[2] + b[2]; }
        if (dot(hinge, hinge) < 1.) { hinge = a[0] + b[0]; }
    }
    hinge = billboardUnit(hinge, a[1]);
    float angle = atan(sine, cosine) * share;
    vec3 front = a[2] * cos(angle) + cross(hinge, a[2]) * sin(angle) + hinge * dot(hinge, a[2]) * (1. - cos(angle));
    vec3 up = a[1] * cos(angle) + cross(hinge, a[1]) * sin(angle) + hinge * dot(hinge, a[1]) * (1. - cos(angle));
    return billboardFrame(front, up);
}

mat3 billboardAim(vec3 toViewer, vec3 axis, mat3 rest) {
    bool limited = uniforms.billboardIsLimited > 0.;
    if (uniforms.billboardIsPinned > 0.) {
        vec3 level = billboardLevel(toViewer, axis);
        if (limited) { level = billboardLimitTurn(level, billboardAcross(rest[2], axis, level), axis); }
        return billboardFrame(level, axis);
    }
    vec3 front = toViewer;
    if (limited) { front = billboardLimitTilt(billboardLimitTurn(billboardLimitTilt(front, axis), rest[2], axis), axis); }
    vec3 up = billboardAcross(axis, front, vec3(0.));
    if (dot(up, up) == 0.) { up = billboardAcross(uniforms.billboardViewUp, front, billboardAnyAcross(front)); }
    return billboardFrame(front, up);
}

// Gives the point, and its view depth.
vec4 billboardSlide(vec3 point, float wanted) {
    vec3 toEye = uniforms.billboardEye - point;
    vec3 back = uniforms.billboardCameraBack;
    float depth = dot(toEye, back);
    if (wanted == 0. || depth <= min(uniforms.billboardNear, 0.)) { return vec4(point, depth); }
    vec3 toCamera = back;
    if (uniforms.billboardIsParallel == 0.) { toCamera = billboardUnit(toEye, back); }
    float depthPerStep = dot(toCamera, back);
    float nearest = max(uniforms.billboardNear * ${NEAREST}, uniforms.billboardNear / ${NEAREST});
    float slide = min(wanted, max(0., depth - nearest) / depthPerStep);
    return vec4(point + toCamera * slide, depth - slide * depthPerStep);
}

// Gives where the anchor is shown, and the factor on the size.
vec4 billboardPlace(vec3 anchor) {
    bool parallel = uniforms.billboardIsParallel > 0.;
    float bias = uniforms.billboardDepthBias;
    vec4 offset = billboardSlide(anchor, uniforms.billboardDepthOffset);
    float depth = offset.w;
    float spread = 1.;
    if (!parallel) { spread = max(depth, uniforms.billboardNear); }
    float scale = uniforms.billboardScalePerDepth * spread + uniforms.billboardFixedScale;
    scale = clamp(scale, uniforms.billboardMinScale, uniforms.billboardMaxScale);
    vec4 biased = billboardSlide(offset.xyz + uniforms.billboardShift * spread, bias);
    if (bias != 0. && !parallel && depth > 0.) { scale *= biased.w / depth; }
    return vec4(biased.xyz, scale);
}

float billboardRangeFade(vec3 anchor) {
    float away = length(uniforms.billboardEye - anchor);
    float inside = uniforms.billboardMaxDistance - away;
    if (uniforms.billboardMinDistance > 0.) { inside = min(inside, away - uniforms.billboardMinDistance); }
    if (inside < 0.) { return 0.; }
    if (inside >= uniforms.billboardFadeDistance) { return 1.; }
    return inside / uniforms.billboardFadeDistance;
}

vec3 billboardAnchor(mat4 instance) {
    return (uniforms.billboardWorld * (instance * vec4(uniforms.billboardPivot, 1.))).xyz + uniforms.billboardWorldOffset;
}

// The opacity of an instance that is posed already, by the angle between its axis and the way to the viewer.
float billboardEndOnFade(mat4 posed) {
    mat4 world = uniforms.billboardWorld * posed;
    vec3 axis = billboardUnit((world * vec4(uniforms.billboardUp, 0.)).xyz, vec3(0., 1., 0.));
    float isPoint = uniforms.billboardViewerIsPoint;
    vec3 toViewer = uniforms.billboardViewer - (world * vec4(uniforms.billboardCardCenter, 1.)).xyz * isPoint;
    vec3 lengths = abs(vec3(dot(world[0].xyz, axis), dot(world[1].xyz, axis), dot(world[2].xyz, axis)));
    float beyondEnd = abs(dot(toViewer, axis)) - dot(lengths, uniforms.billboardCardExtent) * isPoint;
    return min(atan(length(cross(toViewer, axis)), max(beyondEnd, 1e-20)) / uniforms.billboardEndOnAngle, 1.);
}

// Gives the side, up and front of a rounded card, with the factor on its length in the up, and then its anchor.
// ofSide and ofUp say how far each axis of the model reaches along those two.
mat4 billboardRound(mat3 frame, vec3 anchor, vec3 ofSide, vec3 ofUp) {
    vec3 up = frame[1];
    vec3 front = frame[2];
    mat4 unchanged = mat4(vec4(frame[0], 0.), vec4(up, 0.), vec4(front, 0.), vec4(anchor, 1.));
    float halfWidth = dot(abs(ofSide), uniforms.billboardCardExtent);
    float halfLength = dot(abs(ofUp), uniforms.billboardCardExtent);
    if (uniforms.billboardIsRounded == 0. || halfLength <= 0.) { return unchanged; }
    float middle = dot(ofUp, uniforms.billboardCardCenter - uniforms.billboardPivot);
    vec3 toViewer = uniforms.billboardViewer - (anchor + up * middle) * uniforms.billboardViewerIsPoint;
    float along = dot(toViewer, up);
    float aside = length(cross(toViewer, up));

    float ratio = uniforms.billboardWeight * halfWidth / halfLength;
    float tip = ratio * ratio * along;
    float norm = sqrt(aside * aside + tip * along);
    float tipped = sqrt(aside * aside + tip * tip);
    if (tipped <= 0.) { return unchanged; }

    float room = abs(along) - ${SPOT_CLEARANCE}. * (uniforms.billboardNear + halfWidth);
    float outline = 0.;
    if (uniforms.billboardViewerIsPoint > 0. && room > 0.) { outline = sign(along) * min(halfLength * halfLength / max(abs(along), 1e-20), room); }
    vec3 newUp = (up * aside - front * tip) / norm;
    vec3 newAnchor = anchor + up * (middle + outline * (1. - aside / norm)) - newUp * middle;
    return mat4(vec4(frame[0], 0.), vec4(newUp, 0.), vec4((front * aside + up * tip) / tipped, 0.), vec4(newAnchor, 1.));
}

mat4 billboardPose(mat4 instance) {
    if (uniforms.billboardPoses == 0.) { return instance; }
    vec3 anchor = billboardAnchor(instance);
    vec3 givenFront = uniforms.billboardFront;
    vec3 givenUp = uniforms.billboardUp;
    bool inherits = uniforms.billboardInheritsScale > 0.;
    float weight = uniforms.billboardWeight;
    mat3 world = mat3(uniforms.billboardWorld[0].xyz, uniforms.billboardWorld[1].xyz, uniforms.billboardWorld[2].xyz);
    mat3 axes = world * mat3(instance[0].xyz, instance[1].xyz, instance[2].xyz);
    vec3 size = vec3(length(axes[0]), length(axes[1]), length(axes[2]));
    vec3 own = uniforms.billboardOwnScale;
    if (!inherits) { size = vec3(length(instance[0].xyz * own), length(instance[1].xyz * own), length(instance[2].xyz * own)); }

    vec3 modelFront = billboardUnit(givenFront * size, vec3(0.));
    vec3 sizedUp = billboardUnit(givenUp * size, vec3(0.));
    vec3 modelUp = billboardAcross(sizedUp, modelFront, vec3(0.));
    if (dot(modelFront, modelFront) * dot(modelUp, modelUp) == 0.) {
        modelFront = givenFront;
        sizedUp = givenUp;
        modelUp = billboardAcross(sizedUp, modelFront, sizedUp);
    }

    mat3 rest = billboardFrame(modelFront, modelUp);
    if (uniforms.billboardIsLimited > 0. || weight < 1.) {
        mat3 turn = mat3(billboardUnit(axes[0], vec3(0.)), billboardUnit(axes[1], vec3(0.)), billboardUnit(axes[2], vec3(0.)));
        vec3 restFront = billboardUnit(turn * modelFront, modelFront);
        rest = billboardFrame(restFront, billboardAcross(billboardUnit(turn * modelUp, vec3(0.)), restFront, billboardAnyAcross(restFront)));
    }

    vec3 axis = uniforms.billboardAxis;
    if (uniforms.billboardIsAxial > 0.) {
        vec3 ownAxis = axes * givenUp;
        float shownLength = length(givenUp * size);
        axis = billboardUnit(ownAxis, vec3(0., 1., 0.));
        if (inherits && shownLength > 0.) { size *= length(ownAxis) / shownLength; }
    }

    vec4 place = billboardPlace(anchor);
    vec3 toViewer = uniforms.billboardToward - place.xyz * uniforms.billboardFacesPoint;
    mat3 frame = billboardAim(billboardUnit(toViewer, uniforms.billboardBack), axis, rest);
    vec3 front = frame[2];
    vec3 up = frame[1];
    if (uniforms.billboardIsPinned > 0.) {
        vec2 lean = vec2(dot(sizedUp, modelUp), dot(sizedUp, modelFront));
        front = frame[2] * lean.x + frame[1] * lean.y;
        up = frame[1] * lean.x - frame[2] * lean.y;
    }
    if (uniforms.billboardRollsWithCamera > 0.) { up = billboardAcross(uniforms.billboardViewUp, front, up); }
    frame = billboardFrame(front, up * uniforms.billboardRollCosine + cross(front, up) * uniforms.billboardRollSine);
    if (weight < 1.) { frame = billboardBlend(frame, rest, 1. - weight); }

    vec3 modelSide = cross(modelFront, modelUp);
    if (dot(cross(axes[0], axes[1]), axes[2]) < 0.) { modelSide = -modelSide; }
    size *= place.w * sign(billboardRangeFade(anchor));
    mat4 rounded = billboardRound(frame, place.xyz, modelSide * size, modelUp * size);
    frame = mat3(rounded[0].xyz, rounded[1].xyz, rounded[2].xyz);
    vec3 x = frame * vec3(modelSide.x, modelUp.x, modelFront.x) * size.x;
    vec3 y = frame * vec3(modelSide.y, modelUp.y, modelFront.y) * size.y;
    vec3 z = frame * vec3(modelSide.z, modelUp.z, modelFront.z) * size.z;
    vec3 origin = rounded[3].xyz - mat3(x, y, z) * uniforms.billboardPivot;
    return uniforms.billboardInverse * mat4(vec4(x, 0.), vec4(y, 0.), vec4(z, 0.), vec4(origin, 1.));
}`;
