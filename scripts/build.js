// Builds dist/: ES modules with declarations and source maps, and the UMD file.
import { execSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
// The output goes to stderr, because `npm pack` prints its result to stdout.
const run = (command) => execSync(command, { cwd: root, stdio: ["ignore", 2, 2] });

rmSync(new URL("dist", root), { recursive: true, force: true });
run("npx tsc");
run("npx webpack --config-name umd");
// The UMD file keeps the .js ending that web servers know, and is no ES module.
writeFileSync(new URL("dist/umd/package.json", root), '{ "type": "commonjs" }\n');
