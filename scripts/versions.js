import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const root = fileURLToPath(new URL("../", import.meta.url));
export const readManifest = (...path) => JSON.parse(readFileSync(join(...path, "package.json"), "utf8"));

/** The last three are what the Inspector imports. */
const PARTS = ["core", "loaders", "serializers", "inspector", "addons", "gui", "materials"];

/**
 * Installs the oldest Babylon that the package accepts ("floor"), or the newest that is published ("newest").
 * @returns the folder that holds its node_modules
 */
export function installBabylon(which) {
    const range = readManifest(root).peerDependencies["@babylonjs/core"];
    const version = which === "floor" ? range.slice(1) : range;
    const folder = join(root, ".cache/versions", which);
    mkdirSync(folder, { recursive: true });
    rmSync(join(folder, "package-lock.json"), { force: true });
    const dependencies = Object.fromEntries(PARTS.map((part) => [`@babylonjs/${part}`, version]));
    writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", dependencies }));
    execSync("npm update --ignore-scripts --legacy-peer-deps --prefix .", { cwd: folder, stdio: ["ignore", 2, 2] });
    return folder;
}

/** Bundles a folder's @babylonjs/core as the global `BABYLON`, for pages. The `babylonjs` package lags behind it. */
export function bundleBabylon(folder) {
    buildSync({
        stdin: { contents: 'import * as core from "@babylonjs/core"; globalThis.BABYLON = { ...core };', resolveDir: folder },
        outfile: join(folder, "node_modules/babylon.js"),
        bundle: true,
        minifyWhitespace: true,
        logLevel: "error",
    });
}
