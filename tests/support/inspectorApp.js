// The Inspector in a small app. BABYLON_PACKAGES names a node_modules folder with other versions: see scripts/testVersions.js.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./chromium.js";

const packages = process.env.BABYLON_PACKAGES ?? join(root, "node_modules");

export const INSPECTOR_APP = "/tests/browser/inspectorApp.html";
export const INSPECTOR_VERSION = JSON.parse(readFileSync(join(packages, "@babylonjs/inspector/package.json"), "utf8")).version;

export function buildInspectorApp() {
    const setup = (bundler) => {
        // The Inspector loads Babylon's node editors on demand. They are large, and none of the kit's business.
        bundler.onResolve({ filter: /^@babylonjs\/[a-z-]+-editor/ }, ({ path }) => ({ path, external: true }));
        bundler.onResolve({ filter: /^@babylonjs\// }, ({ path, kind, resolveDir }) =>
            resolveDir.startsWith(packages) ? undefined : bundler.resolve(path, { kind, resolveDir: packages })
        );
        bundler.onResolve({ filter: /^babylonjs-billboard-kit/ }, ({ path }) => ({
            path: join(root, "src", `${path.split("/")[1] ?? "index"}.ts`),
        }));
    };
    return build({
        entryPoints: [join(root, "tests/browser/inspectorApp.js")],
        outfile: join(root, ".cache/inspectorApp.js"),
        bundle: true,
        minifyWhitespace: true,
        define: { "process.env.NODE_ENV": '"production"' },
        plugins: [{ name: "versions", setup }],
        logLevel: "error",
    });
}
