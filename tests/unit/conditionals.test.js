// Patches must see the branches that Babylon compiles, so its own preprocessor is the measure.
import { Process } from "@babylonjs/core/Engines/Processors/shaderProcessor.js";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { ParseDefines, ResolveConditionals } from "../../src/babylon/shaders/conditionals.js";

const name = fc.constantFrom("A", "B", "C");
const term = fc.oneof(
    name.map((each) => `defined(${each})`),
    name.map((each) => `!defined(${each})`),
    fc.tuple(name, fc.constantFrom("==", "!=", ">", "<", ">="), fc.nat(2)).map((parts) => parts.join(""))
);
const join = (part) => fc.tuple(part, fc.constantFrom(" && ", " || "), part).map((parts) => parts.join(""));
const condition = fc.oneof(
    term,
    join(term),
    join(
        fc.oneof(
            term,
            join(term).map((inner) => `(${inner})`)
        )
    )
);
const opening = fc.oneof(
    name.map((each) => `#ifdef ${each}`),
    name.map((each) => `#ifndef ${each}`),
    condition.map((each) => `#if ${each}`)
);
const { block } = fc.letrec((tie) => ({
    block: fc.oneof(
        { maxDepth: 3 },
        fc.nat(999).map((number) => `line${number};`),
        tie("conditional"),
        tie("conditional")
    ),
    conditional: fc
        .tuple(opening, tie("block"), condition, tie("block"), tie("block"))
        .map(([open, first, other, second, last]) => [open, first, `#elif ${other}`, second, "#else", last, "#endif"].join("\n")),
}));

test("conditionals are resolved as Babylon resolves them", () => {
    const linesOf = (code) => code.match(/line\d+/g);
    const property = fc.property(block, fc.dictionary(name, fc.nat(2)), (code, values) => {
        const defines = Object.entries(values).map(([key, value]) => `#define ${key} ${value}`);
        let expected;
        const options = {
            defines,
            processor: { shaderLanguage: 0 },
            includesShadersStore: {},
            version: "300",
            platformName: "WEBGL2",
        };
        Process(code, options, (processed) => (expected = processed));
        expect(linesOf(ResolveConditionals(code, ParseDefines(defines.join("\n"))))).toEqual(linesOf(expected));
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
});
