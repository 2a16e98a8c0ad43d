// Random inputs for the property tests.
import fc from "fast-check";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { runs } from "./tables.js";

export const seeded = (count) => ({ seed: 20261220, numRuns: runs(count) });

// Hundredths: fast-check's doubles crowd around zero, and say little about geometry.
export const between = (min, max) =>
    fc.integer({ min: Math.ceil(min * 100), max: Math.floor(max * 100) }).map((value) => value / 100);
export const triple = (min, max) => fc.tuple(between(min, max), between(min, max), between(min, max));

const sign = fc.oneof({ weight: 3, arbitrary: fc.constant(1) }, { weight: 1, arbitrary: fc.constant(-1) });
const size = between(0.3, 3);
const signedSize = fc.tuple(size, sign).map(([length, flip]) => length * flip);

export const direction = triple(-2, 2)
    .map((numbers) => new Vector3(...numbers))
    .filter((vector) => vector.length() > 0.2);

export const transform = (mirrors) =>
    fc.record({
        at: triple(-5, 5),
        turn: triple(-180, 180),
        scale: mirrors ? fc.tuple(signedSize, signedSize, signedSize) : fc.tuple(size, size, size),
    });

export const areApart = (a, b) => Math.abs(a.normalizeToNew().dot(b.normalizeToNew())) < 0.9;

const directions = fc
    .record({ front: direction, up: direction, axis: direction })
    .filter(({ front, up, axis }) => areApart(front, up) && areApart(front, axis));

/** A value for every setting of a billboard that does not name a node. */
export const settingValues = {
    enabled: fc.boolean(),
    mode: fc.constantFrom("spherical", "cylindrical", "axial", "velocity"),
    facing: fc.constantFrom("position", "viewPlane"),
    rollWithCamera: fc.boolean(),
    roll: between(-7, 7),
    target: fc.option(triple(10, 20).map((numbers) => new Vector3(...numbers))),
    endOn: fc.constantFrom("thin", "round", "fade"),
    endOnAngle: between(0, 1.5),
    inheritScale: fc.boolean(),
    sizing: fc.constantFrom("world", "distance", "pixels"),
    referenceDistance: fc.option(between(1, 30)),
    pixelsPerUnit: between(10, 200),
    minScale: between(0, 0.5),
    maxScale: fc.oneof(between(1, 5), fc.constant(Infinity)),
    screenOffset: fc.tuple(between(-50, 50), between(-50, 50)).map((numbers) => new Vector2(...numbers)),
    depthOffset: between(-2, 2),
    depthBias: between(-2, 2),
    uprightDepth: fc.boolean(),
    normalBend: between(0, 1),
    worldOffset: triple(-2, 2).map((numbers) => new Vector3(...numbers)),
    minDistance: between(0, 5),
    maxDistance: fc.oneof(between(20, 100), fc.constant(Infinity)),
    fadeDistance: between(0, 5),
    overlay: fc.boolean(),
    shadowFacing: fc.constantFrom("light", "camera"),
    maxTilt: between(0, Math.PI / 2),
    maxTurn: between(0, Math.PI),
    weight: between(0, 1),
    halfLife: between(0, 2),
    deadZone: between(0, 1),
    stretch: between(0, 0.1),
    thinInstances: fc.constantFrom("each", "whole"),
};

export const settingNames = [...Object.keys(settingValues), "front", "up", "axis", "space"];

/** Valid options, with any subset of the settings. */
export const anyOptions = fc
    .tuple(fc.record(settingValues, { requiredKeys: [] }), fc.option(directions))
    .map(([options, vectors]) => ({ ...options, ...vectors }));

/** Every setting of a behaviour, as plain data. */
export const settingsOf = (behavior) =>
    Object.fromEntries(settingNames.map((name) => [name, behavior[name]?.asArray?.() ?? behavior[name]]));
