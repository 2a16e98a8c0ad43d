// Runs the tests on the oldest Babylon that the package accepts, and on the newest that is published.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { SLOW_SUITES } from "./slowSuites.js";
import { bundleBabylon, installBabylon, readManifest, root } from "./versions.js";

/**
 * The pixel tests are those that need only @babylonjs/core, or bundle their own Inspector. TABLE says how many rows the large tables have. The long tables of the playground
 * and of bundled apps run here too, on the project's own Babylon.
 */
const RUNS = {
    floor: { TABLE: "main", pixels: "twins|pixels|impostorModels|inspector" },
    newest: {
        TABLE: "long",
        pixels: [
            "twins|pixels|drawing|labels|text|liveText|everyFrame|thinInstances|trails|histories|addresses",
            ...SLOW_SUITES.map((name) => `${name}\\.`),
        ].join("|"),
    },
};

const npm = (args, env) => execFileSync("npm", args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env } });

npm(["run", "build"]);
for (const [name, { TABLE, pixels }] of Object.entries(RUNS)) {
    const folder = installBabylon(name);
    bundleBabylon(folder);
    const packages = join(folder, "node_modules");
    console.log(`\nTests on @babylonjs/core ${readManifest(packages, "@babylonjs/core").version} (${name})`);
    npm(["test", "--ignore-scripts", "--", "--testPathPatterns", `tests/unit|tests/browser/(${pixels})`], {
        TABLE,
        BABYLON_PACKAGES: packages,
    });
}
