import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";
import { resultOf, run, tool, useFolder } from "./installed.js";

const folder = useFolder("editor");
let result;

// The tools are written for a bundler, and leave the endings off their imports.
beforeAll(() => {
    const config = {
        mode: "development",
        target: "node",
        context: root,
        entry: "./tests/package/editorApp.js",
        output: { path: folder, filename: "app.cjs", asyncChunks: false },
    };
    writeFileSync(
        join(folder, "webpack.config.cjs"),
        `module.exports = { ...${JSON.stringify(config)}, module: { rules: [{ test: /./, resolve: { fullySpecified: false } }] } };`
    );
    run(tool("webpack/bin/webpack.js"), folder);
    result = resultOf("node app.cjs", folder);
});

test("the scripts declare their fields as the real decorators would", () => {
    for (const { own, real } of result.fields) expect(own).toEqual(real);
    expect(result.fields.map(({ own }) => own.length)).toEqual([36, 22, 47, 7, 44, 45, 17, 52]);
});

test("an untouched script gives a billboard with the defaults for centimetres, and stopping it removes that", () => {
    expect(result.saved[0]).toEqual({ version: 1, key: expect.any(String), pixelsPerUnit: 1 });
    expect(result.forward).toBeNear([-0.894, -0.447, 0]);
    expect(result.isStopped).toBe(true);
});

test("the sprite script loads its sheet, and gives its plane a material", () => {
    expect(result.hero).toEqual({ frame: "b", loop: false, hasSheetTexture: true });
});

test("edited fields become settings", () => {
    const ball = { node: expect.any(String), name: "ball" };
    expect(result.saved[1]).toEqual({
        ...{
            version: 1,
            key: expect.any(String),
            mode: "cylindrical",
            facing: "viewPlane",
            axis: [0, 2, 0],
            screenOffset: [1, 2],
        },
        ...{ maxTilt: expect.closeTo(Math.PI / 4, 9), maxDistance: 50, overlay: true, target: ball, pixelsPerUnit: 1 },
    });
    expect(result.saved[2]).toMatchObject({ type: "beam", from: { name: "untouched" }, to: ball, width: 0.5 });
});

test("a mistyped field leaves the node plain, and says why without stopping the frame", () => {
    expect(result.saved[3]).toBeNull();
    expect(result.errors).toEqual([
        expect.stringMatching(/^The script on "mistyped" did not start\. .*mode "round" is unknown; use one of/),
    ]);
});

test("the label, impostor and trail scripts read what is typed into their fields", () => {
    expect(result.otherEntries).toEqual([
        { version: 1, type: "label", priority: "Infinity", placements: ["top", "left"], group: null, pixelsPerUnit: 1 },
        { version: 1, type: "impostor", layout: "ring", distance: 40 },
        expect.objectContaining({
            beside: [
                {
                    type: "trail",
                    width: 25,
                    color: [1, 0, 0, 1],
                    endColor: [0, 0, 1, 0.5],
                    material: { name: "smoke", id: "material 7" },
                    across: [0, 2, 0],
                },
            ],
        }),
    ]);
});
