// Runs the unit tests on the oldest Babylon that the package accepts, and on the newest that is published.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../", import.meta.url));
const read = (...path) => JSON.parse(readFileSync(join(...path, "package.json"), "utf8"));
const range = read(root).peerDependencies["@babylonjs/core"];

for (const [name, version] of Object.entries({ floor: range.slice(1), newest: range })) {
    const folder = join(root, ".cache/versions", name);
    mkdirSync(folder, { recursive: true });
    rmSync(join(folder, "package-lock.json"), { force: true });
    const dependencies = Object.fromEntries(["core", "loaders", "serializers"].map((part) => [`@babylonjs/${part}`, version]));
    writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies }));
    execSync("npm update --ignore-scripts --legacy-peer-deps --prefix .", { cwd: folder, stdio: "inherit" });

    const packages = join(folder, "node_modules");
    console.log(`\nUnit tests on @babylonjs/core ${read(packages, "@babylonjs/core").version} (${name})`);
    execSync("npm test --ignore-scripts -- --selectProjects=unit", {
        cwd: root,
        stdio: "inherit",
        env: { ...process.env, BABYLON_PACKAGES: packages },
    });
}
