import { SLOW_SUITES } from "./scripts/slowSuites.js";

// BABYLON_PACKAGES names a node_modules folder with other versions of Babylon: see scripts/testVersions.js.
const babylon = process.env.BABYLON_PACKAGES;

// These browser suites run only when TABLE is set, as `npm run test:versions` sets it. So `npm test` stays under ten minutes.
const slowSuites = process.env.TABLE ? [] : [`/tests/browser/(${SLOW_SUITES.join("|")})\\.test\\.js$`];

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
            testPathIgnorePatterns: slowSuites,
            globalSetup: "<rootDir>/tests/support/buildPages.js",
        },
        { ...shared, displayName: "package", testMatch: ["<rootDir>/tests/package/**/*.test.js"] },
        { ...shared, displayName: "git", testMatch: ["<rootDir>/tests/package/**/*.slow.js"] },
    ],
};
