// Runs once before the browser tests. `npm test` has built dist/ by now.
import { execSync } from "node:child_process";
import { ensureChromium, root } from "./chromium.js";
import { buildInspectorApp } from "./inspectorApp.js";

export default async function buildPages() {
    ensureChromium();
    execSync("npx webpack --config-name playground", { cwd: root, stdio: ["ignore", 2, 2] });
    await buildInspectorApp();
}
