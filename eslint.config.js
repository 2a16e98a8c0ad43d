import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const readonly = (...names) => Object.fromEntries(names.map((name) => [name, "readonly"]));

export default typescript.config(
    { ignores: ["dist", ".cache"] },
    js.configs.recommended,
    { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
    {
        files: ["src/**/*.ts"],
        extends: [typescript.configs.recommendedTypeChecked],
        languageOptions: { parserOptions: { project: "playground/tsconfig.json" } },
    },
    {
        // A behaviour's settings are declared by an interface, and defined from the settings table.
        files: ["src/behaviors/*/*.ts"],
        rules: { "@typescript-eslint/no-unsafe-declaration-merging": "off", "@typescript-eslint/no-empty-object-type": "off" },
    },
    { files: ["*.js", ".*.cjs", "scripts/**", "tests/**"], languageOptions: { globals: globals.node } },
    {
        // These hold code that runs in a page.
        files: ["tests/{browser,bench,package,support}/**", "playground/snippets/*", "scripts/pictures.js"],
        languageOptions: {
            globals: {
                ...globals.browser,
                ...readonly("BABYLON", "BillboardKit", "INSPECTOR", "engine", "canvas", "scene", "playground"),
            },
        },
    },
    {
        files: ["tests/browser/*.test.js", "tests/browser/{twins,*Lab}.js", "tests/bench/*.js"],
        languageOptions: {
            globals: readonly(
                "lab",
                "solidFont",
                "kit",
                "plane",
                "onPage",
                "openInspector",
                "closeInspector",
                "load",
                "v",
                "Picture",
                "twins",
                "seeded",
                "textLab",
                "spriteLab",
                "card",
                "errorAgainstCanvas",
                "frameInHeadset",
                "ambientOcclusion",
                "coloured",
                "MODELS",
                "litLab",
                "agreement",
                "pictureOf",
                "stepBetween",
                "meanOf",
                "randomViews"
            ),
        },
    },
    {
        files: ["tests/browser/lab.js"],
        languageOptions: { sourceType: "script" },
        rules: { "no-unused-vars": ["error", { vars: "local" }] },
    }
);
