import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const typescript = {
    test: /\.ts$/,
    resourceQuery: { not: /raw/ },
    loader: "swc-loader",
    options: { jsc: { target: "es2022", parser: { syntax: "typescript" } } },
};
const extensionAlias = { ".js": [".js", ".ts"] };

/** A stand-in for a global that may only come to exist after the kit has loaded, or never. */
function lateGlobal(expression, script) {
    const missing = JSON.stringify(`BillboardKit needs ${script} for this; load it first.`);
    return `var new Proxy({}, { get(_, name) { const found = ${expression}; if (!found && name !== "__esModule") throw new Error(${missing}); return found?.[name]; } })`;
}

const umdExternals = [
    [/^@babylonjs\/core\//, { root: "BABYLON", commonjs: "babylonjs", commonjs2: "babylonjs", amd: "babylonjs" }],
    [
        /^@babylonjs\/loaders\//,
        lateGlobal("globalThis.BABYLON?.GLTF2?.registerGLTFExtension && globalThis.BABYLON.GLTF2", "babylonjs-loaders"),
    ],
    [/^@babylonjs\/inspector$/, lateGlobal("globalThis.INSPECTOR", "babylonjs-inspector")],
];

export default [
    {
        name: "playground",
        mode: "development",
        entry: path("playground/main.ts"),
        output: { path: path(".cache/playground"), clean: true },
        devtool: false,
        cache: { type: "filesystem", cacheDirectory: path(".cache/webpack") },
        resolve: {
            extensionAlias,
            alias: {
                "babylonjs-billboard-kit$": path("src/index.ts"),
                ...Object.fromEntries(
                    ["inspector", "loaders", "serializers"].map((name) => [
                        `babylonjs-billboard-kit/${name}`,
                        path(`src/${name}.ts`),
                    ])
                ),
            },
        },
        module: {
            rules: [
                typescript,
                { resourceQuery: /raw/, type: "asset/source" },
                {
                    test: /\.(html|css)$/,
                    include: path("playground"),
                    type: "asset/resource",
                    generator: { filename: "[name][ext]" },
                },
            ],
        },
        // The Inspector loads Babylon's node editors on demand. They are large, and none of the kit's business.
        externals: [({ request }, done) => done(null, /^@babylonjs\/[a-z-]+-editor($|\/)/.test(request) ? "var {}" : undefined)],
        stats: "errors-warnings",
        devServer: {
            // Naming the host lets the online Playground, which is another site, load the UMD file from here.
            host: "localhost",
            allowedHosts: ["localhost"],
            static: { directory: path("dist/umd"), publicPath: "/umd", watch: false },
            hot: false,
            // The page reports its own errors, and the overlay would cover it.
            client: { overlay: { runtimeErrors: false } },
        },
    },
    {
        name: "umd",
        mode: "production",
        entry: path("src/integrations/umd/index.ts"),
        output: {
            path: path("dist/umd"),
            filename: "billboardKit.js",
            library: { name: "BillboardKit", type: "umd" },
            globalObject: "globalThis",
            publicPath: "",
            asyncChunks: false,
        },
        // Written to disk as it is shipped, without the dev server's client.
        devServer: false,
        devtool: "source-map",
        // A page with no charset reads a script as Windows-1252, so the file is ASCII.
        optimization: { minimize: { javascript: { compress: { passes: 2 }, format: { ascii_only: true } } } },
        // It holds every behaviour on purpose, and a test limits its size.
        performance: false,
        resolve: {
            extensionAlias,
            alias: {
                react$: path("src/integrations/umd/react.ts"),
                "@babylonjs/serializers/glTF/2.0/glTFExporter.js": path("src/babylon/umdExporter.ts"),
            },
        },
        module: { rules: [typescript] },
        externals: [({ request }, done) => done(null, umdExternals.find(([pattern]) => pattern.test(request))?.[1])],
        stats: "errors-warnings",
    },
];
