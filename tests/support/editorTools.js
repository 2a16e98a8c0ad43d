// The steps that the desktop Editor takes with a script file. They are in no package that runs without Electron.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./chromium.js";

const NODE = { bundle: true, platform: "node", target: "node20", format: "cjs", keepNames: true, logLevel: "error" };

/**
 * What the Editor's panel learns of some scripts. It bundles them for Node, and reads their defaults from one that it makes with a stand-in
 * for the node.
 * @returns the fields of each export of `source`, each with its `defaultValue`
 */
export async function extractFields(source, folder) {
    const outfile = join(folder, "scripts.cjs");
    await build({ ...NODE, stdin: { contents: source, resolveDir: root }, outfile, treeShaking: false });
    const anything = () => new Proxy(function () {}, { get: anything, apply: anything, construct: anything });
    const fieldsOf = (Script) => {
        const blank = new Script(anything());
        const defaultOf = ({ propertyKey }) => blank[propertyKey]?.asArray?.() ?? blank[propertyKey];
        // The fields come back from a worker.
        return structuredClone(Script._VisibleInInspector.map((field) => ({ ...field, defaultValue: defaultOf(field) })));
    };
    const scripts = createRequire(import.meta.url)(outfile);
    return Object.fromEntries(Object.entries(scripts).map(([name, Script]) => [name, fieldsOf(Script)]));
}

/** What a project saves for a script: the value of every field, with its type. */
export function savedValues(fields, edits = {}) {
    const saved = ({ propertyKey, configuration, defaultValue }) => ({
        type: configuration.type,
        value: edits[propertyKey] ?? defaultValue,
    });
    return Object.fromEntries(fields.map((field) => [field.propertyKey, saved(field)]));
}

/**
 * Bundles scripts as Play mode does, which rewrites each line that names Babylon to use the app's own copy.
 * @returns an expression that gives the exports of `source`, in a page that has the global `BABYLON`
 */
export async function compileForPlay(source) {
    const rewrite = async ({ path }) => {
        const text = await readFile(path, "utf8");
        const rewritten = text.replace(/"@babylonjs\/(core|gui|addons).*"/g, '"babylonjs"').replaceAll('import("', 'require("');
        return { contents: rewritten, loader: "default" };
    };
    const plugins = [{ name: "play", setup: ({ onLoad }) => onLoad({ filter: /./ }, rewrite) }];
    const options = { ...NODE, stdin: { contents: source, resolveDir: root }, external: ["babylonjs"], write: false, plugins };
    const { outputFiles } = await build(options);
    return `((module, require) => { ${outputFiles[0].text}; return module.exports; })({}, () => BABYLON)`;
}
