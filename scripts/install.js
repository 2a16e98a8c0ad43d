// Installs the project's packages if they are missing or older than the lock file. It needs none of them itself.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

const isInstalled = ([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(new URL(manifest, root)) && read(manifest).version === version;
};

if (!Object.entries(read("package.json").devDependencies).every(isInstalled)) {
    console.error("Installing packages…");
    // The output goes to stderr, because `npm pack` prints its result to stdout. `npm pack --dry-run` must still install.
    execSync("npm ci --ignore-scripts --include=dev --no-dry-run", { cwd: root, stdio: ["ignore", 2, 2] });
}
