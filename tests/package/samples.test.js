// The manual's TypeScript, compiled against dist/ and run. The samples of a page are one module, in their order.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";
import { samplesIn } from "../support/manual.js";
import { fileOf, picture, sheetFiles, tags } from "../support/sheets.js";
import { resultOf, run, tool } from "./installed.js";

const folder = join(root, ".cache/samples");
const nameOf = ({ page }) => basename(page, ".md");
const names = [...new Set(samplesIn("ts").map(nameOf))];

beforeAll(async () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    cpSync(new URL("runSamples.ts", import.meta.url), join(folder, "runSamples.ts"));
    for (const sample of samplesIn("ts")) writeFileSync(join(folder, `${nameOf(sample)}.ts`), sample.code, { flag: "a" });
    const hero = sheetFiles(["a", "b"], { meta: tags(["idle", 0, 0], ["walk", 1, 1]) });
    const files = {};
    for (const file of [...hero, fileOf("lpc.png", picture(576, 768)), fileOf("actor.png", picture(144, 192))])
        files[file.name] = `data:;base64,${Buffer.from(await file.arrayBuffer()).toString("base64")}`;
    writeFileSync(join(folder, "files.ts"), `export const files = ${JSON.stringify(files)};`);
    const compilerOptions = { strict: true, skipLibCheck: true, module: "nodenext", target: "es2022", types: [] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    run(tool("typescript/bin/tsc"), folder);
});

test("every sample compiles, and all but the Inspector's, which needs a browser, run with no warning", () => {
    const runnable = names.filter((name) => name !== "inspector");
    const results = resultOf(`node runSamples.js ${runnable.join(" ")}`, folder);
    expect(results).toEqual(Object.fromEntries(runnable.map((name) => [name, []])));
    expect(runnable).toContain("README");
});
