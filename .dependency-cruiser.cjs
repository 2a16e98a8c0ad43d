// A folder of src imports only from those before it here, and no files import each other in a circle, types included.
const { existsSync, readdirSync } = require("node:fs");
const { join } = require("node:path");

const source = join(__dirname, "src");
/** The folders of the behaviours stand side by side, and one may build on another. */
const BEHAVIORS = readdirSync(source).filter((folder) => existsSync(join(source, folder, "definition.ts")));

const FOLDERS = [
    "babylon",
    "settings",
    "pose",
    "viewers",
    "runtime",
    "drawing",
    "thinInstances",
    "persistence",
    "behaviors",
    "editing",
    BEHAVIORS.join("|"),
    "registry",
    "gltf",
    "inspector",
    "umd",
];

const inAny = (folders) => `^src/(${folders.join("|")})/`;

module.exports = {
    forbidden: [
        { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
        { name: "no-unlisted-folder", severity: "error", from: {}, to: { path: "^src/.+/", pathNot: inAny(FOLDERS) } },
        { name: "no-unresolved", severity: "error", from: {}, to: { couldNotResolve: true, path: "^\\." } },
        { name: "pose-knows-no-scene", severity: "error", from: { path: inAny(["pose"]) }, to: { path: inAny(["babylon"]) } },
        ...FOLDERS.slice(0, -1).map((folder, index) => ({
            name: `${folder}-imports-one-way`,
            severity: "error",
            from: { path: inAny([folder]) },
            to: { path: `${inAny(FOLDERS.slice(index + 1))}|^src/[^/]+$` },
        })),
    ],
    options: { tsPreCompilationDeps: true, exclude: "node_modules" },
};
