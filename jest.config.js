// BABYLON_PACKAGES names a node_modules folder with other versions of Babylon: see scripts/testVersions.js.
const babylon = process.env.BABYLON_PACKAGES;

// The longest tables of impostors, and the builds of the playground's code, run with TABLE=long, which `npm run test:versions` sets. So `npm test` stays short.
const longOnly =
    process.env.TABLE === "long" ? [] : ["/(impostorLooks|impostorFeatures|impostorBakes|woods|playgroundCode)\\.test\\.js$"];

const shared = {
    testEnvironment: "node",
    extensionsToTreatAsEsm: [".ts"],
    transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022", parser: { syntax: "typescript" } } }] },
    resolver: "<rootDir>/tests/support/resolver.cjs",
    modulePathIgnorePatterns: ["<rootDir>/.cache/(?!versions)", "<rootDir>/dist"],
    setupFilesAfterEnv: ["<rootDir>/tests/support/matchers.js"],
    roots: ["<rootDir>/tests"],
    moduleNameMapper: {
        "^babylonjs-billboard-kit$": "<rootDir>/src/node.ts",
        "^babylonjs-billboard-kit/(.*)$": "<rootDir>/src/$1.ts",
        ...(babylon && { "^(@babylonjs/(?:core|loaders|serializers)/.*)$": `${babylon}/$1` }),
    },
};

export default {
    testTimeout: 120_000,
    maxWorkers: 2,
    workerIdleMemoryLimit: "2GB",
    projects: [
        {
            ...shared,
            displayName: "unit",
            testMatch: ["<rootDir>/tests/unit/**/*.test.js"],
            setupFilesAfterEnv: [...shared.setupFilesAfterEnv, "<rootDir>/tests/support/cleanUp.js"],
        },
        {
            ...shared,
            displayName: "browser",
            testMatch: ["<rootDir>/tests/browser/**/*.test.js"],
            testPathIgnorePatterns: longOnly,
            globalSetup: "<rootDir>/tests/support/buildPages.js",
        },
        { ...shared, displayName: "package", testMatch: ["<rootDir>/tests/package/**/*.test.js"] },
        { ...shared, displayName: "git", testMatch: ["<rootDir>/tests/package/**/*.slow.js"] },
    ],
};
