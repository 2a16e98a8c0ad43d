import { expect } from "@jest/globals";

const numbers = (value) => (typeof value === "number" ? [value] : Array.from(value.asArray?.() ?? value));

expect.extend({
    /** Compares numbers, arrays, vectors or matrices component by component. NaN is never near. */
    toBeNear(received, expected, tolerance = 1e-3) {
        const [got, wanted] = [numbers(received), numbers(expected)];
        const pass = got.length === wanted.length && got.every((value, index) => Math.abs(value - wanted[index]) <= tolerance);
        return {
            pass,
            message: () =>
                `expected (${got.join(", ")}) ${pass ? "not " : ""}to be within ${tolerance} of (${wanted.join(", ")})`,
        };
    },
});
