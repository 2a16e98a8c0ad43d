import { afterEach, expect, jest } from "@jest/globals";
import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";

Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
Logger.Log = () => {};

const numbers = (value) => (typeof value === "number" ? [value] : Array.from(value.asArray?.() ?? value));

expect.extend({
    /** Compares numbers, arrays, vectors or matrices component by component. NaN is never near. */
    toBeNear(received, expected, tolerance = 1e-3) {
        const [got, wanted] = [numbers(received), numbers(expected)];
        const pass = got.length === wanted.length && got.every((value, index) => Math.abs(value - wanted[index]) <= tolerance);
        return { pass, message: () => `expected (${got.join(", ")}) ${pass ? "not " : ""}to be within ${tolerance} of (${wanted.join(", ")})` };
    },
});

afterEach(() => {
    jest.restoreAllMocks();
    for (const engine of [...EngineStore.Instances]) engine.dispose();
});
