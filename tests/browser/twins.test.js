// The twin rule by pixels, over all pairs of the tables in twins.js.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "@jest/globals";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { useLab } from "../support/pages.js";
import { allPairs } from "../support/pairs.js";

const inLab = useLab();
const source = readFileSync(new URL("twins.js", import.meta.url), "utf8");
const { names } = runInNewContext(source, { BABYLON: { Material: {} }, v: (...numbers) => new Vector3(...numbers) });

// A WebGPU frame is read from a render target here. Babylon's frame graphs and depth peeling do not draw into that, and
// its GPUPicker cannot read a row of this width.
const notOnWebGpu = ["a frame graph", "order-independent transparency", "GPUPicker"];
const mainRows = allPairs({
    node: names.node,
    material: ["cut-out", "PBR blend", "ShaderMaterial"],
    setting: ["half way through the band", "overlay"],
    feature: ["the main pass", "shadows", "glow", "edges", "instanced buffers"],
});
const otherFeatures = names.feature
    .filter((feature) => !notOnWebGpu.includes(feature) && !mainRows.some((row) => row.feature === feature))
    .map((feature, index) => ({
        node: names.node[index % names.node.length],
        material: "blended",
        setting: "fading overlay",
        feature,
    }));

describe.each([
    ["WebGL2", allPairs(names)],
    ["WebGPU", [...mainRows, ...otherFeatures]],
])("on %s", (api, rows) => {
    test.each(rows)("$node, $material, $setting, with $feature", async (row) => {
        const result = await inLab((given) => twins.compare(given), { ...row, webgpu: api === "WebGPU" });
        expect(result.subject).toBeGreaterThan(8);
        if (result.shows === 0.5) {
            expect(result.share).toBeNear(0.5, result.isLayered ? 0.2 : 0.05);
            expect(result.error).toBeLessThan(result.isLayered ? 50 : 20);
        } else {
            expect(result.different).toBeLessThanOrEqual(result.subject / 100);
        }
    });
});
