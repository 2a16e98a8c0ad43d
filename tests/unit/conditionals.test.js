// Patches must see the branches that Babylon compiles, so its own preprocessor is the measure.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Process } from "@babylonjs/core/Engines/Processors/shaderProcessor.js";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { ParseDefines, ResolveConditionals } from "../../src/babylon/shaders/conditionals.js";
import { runs } from "../support/tables.js";

const OF_THE_ENGINE = /WEBGL2|USE_EXACT_SRGB_CONVERSIONS|USE_REVERSE_DEPTHBUFFER|IS_NDC_HALF_ZRANGE/;
const name = fc.constantFrom("A", "B", "C");
const term = fc.oneof(
    name.map((each) => `defined(${each})`),
    name.map((each) => `!defined(${each})`),
    fc.tuple(name, fc.constantFrom("==", "!=", ">", "<", ">="), fc.nat(2)).map((parts) => parts.join(""))
);
const joined = (part) => fc.tuple(part, fc.constantFrom(" && ", " || "), part).map((parts) => parts.join(""));
const condition = fc.oneof(
    term,
    joined(term),
    joined(
        fc.oneof(
            term,
            joined(term).map((inner) => `(${inner})`)
        )
    )
);
const opening = fc.oneof(
    condition.map((each) => `#if !(${each})`),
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

function expectAlike(code, values) {
    const linesOf = (text) => text.match(/line\d+/g);
    const defines = Object.entries(values).map(([key, value]) => `#define ${key} ${value}`);
    const options = {
        defines,
        processor: { shaderLanguage: 0 },
        includesShadersStore: {},
        version: "300",
        platformName: "WEBGL2",
    };
    let expected;
    Process(code, options, (processed) => (expected = processed));
    expect([code, defines, linesOf(ResolveConditionals(code, ParseDefines(["#define WEBGL2", ...defines].join("\n"))))]).toEqual([
        code,
        defines,
        linesOf(expected),
    ]);
}

test("nested conditionals are resolved as Babylon resolves them", () => {
    fc.assert(fc.property(block, fc.dictionary(name, fc.nat(2)), expectAlike), { seed: 8, numRuns: runs(300) });
});

test("so is each condition in Babylon's own shaders, well formed or not", () => {
    const core = join(
        process.env.BABYLON_PACKAGES ?? fileURLToPath(new URL("../../node_modules", import.meta.url)),
        "@babylonjs/core"
    );
    const texts = ["Shaders", "ShadersWGSL"].flatMap((folder) =>
        readdirSync(join(core, folder), { recursive: true }).flatMap((file) =>
            file.endsWith(".js") ? readFileSync(join(core, folder, file), "utf8") : []
        )
    );
    const conditions = new Set(
        texts
            .join("\n")
            .replaceAll("{X}", "0")
            .match(/(?<=^#(?:el)?if\b).*/gm)
    );
    expect(conditions.size).toBeGreaterThan(300);
    for (const condition of conditions) {
        const names = (condition.match(/\b[A-Z]\w+/g) ?? []).filter((each) => !OF_THE_ENGINE.test(each));
        const some = fc.record(Object.fromEntries(names.map((each) => [each, fc.nat(2)])), { requiredKeys: [] });
        for (const values of fc.sample(some, { seed: 9, numRuns: runs(24) }))
            expectAlike(`#if${condition}\nline1;\n#endif`, values);
    }
});
