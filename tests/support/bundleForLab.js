import { build } from "esbuild";

/**
 * Bundles a module for lab.html, which has Babylon and the kit as globals.
 * @returns an expression that gives its exports
 */
export async function bundleForLab(entry) {
    const globalOf = (path) =>
        ({ "@babylonjs/gui": "BABYLON.GUI", "babylonjs-billboard-kit": "BillboardKit" })[path] ?? "BABYLON";
    const setup = ({ onResolve, onLoad }) => {
        onResolve({ filter: /^@?babylonjs/ }, ({ path }) => ({ path, namespace: "global" }));
        onLoad({ filter: /./, namespace: "global" }, ({ path }) => ({ contents: `module.exports = ${globalOf(path)};` }));
    };
    const options = { bundle: true, write: false, globalName: "bundle", plugins: [{ name: "globals", setup }] };
    const { outputFiles } = await build({ entryPoints: [entry], ...options });
    return `(() => { ${outputFiles[0].text}; return bundle; })()`;
}
