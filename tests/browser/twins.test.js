// The twin rule by pixels, over the tables in twins.js. TABLE picks how many rows: "main", "short" or "long".
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "@jest/globals";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { useLab } from "../support/pages.js";
import { allPairs } from "../support/pairs.js";

const inLab = useLab();
const source = readFileSync(new URL("twins.js", import.meta.url), "utf8");
const { names, isPossible } = runInNewContext(source, { BABYLON: { Material: {} }, v: (...numbers) => new Vector3(...numbers) });

const each = Object.keys(names).map((name) => [name]);
/** Every behaviour meets every feature, turned on before it and after it. */
const inBothOrders = ["behavior", "feature", "when"];
const withBehavior = (...lists) => lists.map((name) => ["behavior", name]);
const pairsOf = ([first, ...rest]) => (first ? [...rest.map((other) => [first, other]), ...pairsOf(rest)] : []);

// A WebGPU frame is read from a render target here. Babylon's frame graphs and depth peeling do not draw into that, and
// its GPUPicker cannot read a row of this width.
const notOnWebGpu = ["a frame graph", "order-independent transparency", "GPUPicker"];
const onWebGpu = { ...names, feature: names.feature.filter((feature) => !notOnWebGpu.includes(feature)) };
const main = {
    ...names,
    material: ["cut-out", "PBR blend", "ShaderMaterial"],
    setting: ["facing", "half way through the band", "fading overlay"],
    feature: ["the main pass", "shadows", "glow", "edges", "instanced buffers"],
};
const rowsOf = (lists, groups) => allPairs(lists, { isPossible, groups });

/** Rows in which more things meet than the tables make sure of. */
const rareRows = [
    {
        behavior: "billboard",
        node: "mesh",
        material: "frozen",
        setting: "overlay",
        feature: "order-independent transparency",
        when: "after",
    },
    {
        behavior: "impostor",
        node: "mesh with an instance",
        material: "ShaderMaterial",
        setting: "facing",
        feature: "instanced buffers",
        when: "before",
    },
];

const rareOnWebGpu = [
    { behavior: "sprite", node: "mesh", material: "cut-out", setting: "facing", feature: "edges", when: "before" },
];

const tables = {
    main: [
        ["WebGL2", {}, rowsOf(names, each)],
        ["WebGPU", { webgpu: true }, rowsOf(main, each)],
    ],
    short: [
        ["WebGL2", {}, [...rareRows, ...rowsOf(names, [...withBehavior("node", "material", "setting"), ["feature", "when"]])]],
        ["WebGL2, compiling in parallel", { parallel: true }, rowsOf(main, withBehavior("material"))],
        ["WebGPU", { webgpu: true }, [...rareOnWebGpu, ...rowsOf(onWebGpu, [...each, ...withBehavior("when")])]],
    ],
    long: [
        ["WebGL2", {}, rowsOf(names, [inBothOrders, ...pairsOf(["behavior", "node", "material", "setting", "feature"])])],
        ["WebGL2, compiling in parallel", { parallel: true }, rowsOf(main, withBehavior("material", "feature"))],
        [
            "WebGPU",
            { webgpu: true },
            [...rowsOf(main, pairsOf(["behavior", "node", "material", "feature"])), ...rowsOf(onWebGpu, each)],
        ],
    ],
};

describe.each(tables[process.env.TABLE ?? "short"])("on %s", (_, engine, rows) => {
    test.each(rows)("$behavior: $node, $material, $setting, with $feature $when it", async (row) => {
        const result = await inLab((given) => twins.compare(given), { ...row, ...engine });
        expect(result.subject).toBeGreaterThan(8);
        if ("share" in result) {
            expect(result.share).toBeNear(result.shows, result.isLayered ? 0.2 : 0.05);
            expect(result.error).toBeLessThan(result.isLayered ? 50 : 20);
        } else {
            expect(result.different).toBeLessThanOrEqual(result.subject / 100);
        }
    });
});
