// Runs the unit tests on the oldest Babylon that the package accepts, and on the newest that is published.
import { execSync } from "node:child_process";
import { join } from "node:path";
import { installBabylon, readManifest, root } from "./versions.js";

for (const name of ["floor", "newest"]) {
    const packages = join(installBabylon(name), "node_modules");
    console.log(`\nUnit tests on @babylonjs/core ${readManifest(packages, "@babylonjs/core").version} (${name})`);
    execSync("npm test --ignore-scripts -- --selectProjects=unit", {
        cwd: root,
        stdio: "inherit",
        env: { ...process.env, BABYLON_PACKAGES: packages },
    });
}
