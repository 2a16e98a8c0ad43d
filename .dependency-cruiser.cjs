// A folder of src imports only from those before it here, and no files import each other in a circle, types included.
const LEVELS = [
    "babylon/",
    "settings/",
    "facing/[^/]+$",
    "facing/viewers/",
    "facing/runtime/",
    "rendering/",
    "core/saving/",
    "core/[^/]+$",
    "core/editing/",
    // The behaviours stand side by side, and one may build on another.
    "behaviors/[^/]+/",
    "behaviors/[^/]+$",
    "integrations/gltf/",
    "integrations/inspector/",
    "integrations/umd/",
];

const inAny = (levels) => `^src/(${levels.join("|")})`;

module.exports = {
    forbidden: [
        { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
        { name: "no-unlisted-folder", severity: "error", from: {}, to: { path: "^src/.+/", pathNot: inAny(LEVELS) } },
        { name: "no-unresolved", severity: "error", from: {}, to: { couldNotResolve: true, path: "^\\." } },
        { name: "solver-knows-no-scene", severity: "error", from: { path: "^src/facing/[^/]+$" }, to: { path: "^src/babylon/" } },
        ...LEVELS.slice(0, -1).map((level, index) => ({
            name: `level-${index + 1}-imports-one-way`,
            severity: "error",
            from: { path: inAny([level]) },
            to: { path: `${inAny(LEVELS.slice(index + 1))}|^src/[^/]+$` },
        })),
    ],
    options: { tsPreCompilationDeps: true, exclude: "node_modules" },
};
