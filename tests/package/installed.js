// What must hold for the package once it is installed in an empty folder, however it got there.
import { execSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";
import { useBrowser } from "../support/pages.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
export const tool = (path) => `node "${join(root, "node_modules", path)}"`;

export function run(command, cwd) {
    // npm hands its own settings down to scripts, and they would steer the npm that runs here.
    const env = Object.fromEntries(
        Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name))
    );
    try {
        return execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });
    } catch (error) {
        throw new Error(`${command} failed:\n${error.stdout}${error.stderr}`, { cause: error });
    }
}

/** The JSON on a command's last line, after whatever Babylon logs. */
export const resultOf = (command, cwd) => JSON.parse(run(command, cwd).trim().split("\n").at(-1));

/** An empty folder outside the project, so that nothing resolves to the project's own packages. */
export function useFolder(name) {
    const folder = join(tmpdir(), `billboard-kit-${name}-${process.pid}`);
    beforeAll(() => mkdirSync(folder, { recursive: true }));
    afterAll(() => rmSync(folder, { recursive: true, force: true }));
    return folder;
}

/** Packs a copy without scripts, because packing the project would rebuild dist/ under the other tests. @returns the file */
export function packInto(folder) {
    for (const path of ["dist", "docs", "README.md", "LICENSE"])
        cpSync(join(root, path), join(folder, path), { recursive: true });
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    run("npm pack", folder);
    return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

/**
 * @param source gives what to hand to `npm install`
 * @returns the folder that it is installed in
 */
export function checkInstalled(name, source, { minify = false } = {}) {
    const open = useBrowser();
    const folder = useFolder(name);

    beforeAll(() => {
        cpSync(new URL("app", import.meta.url), folder, { recursive: true });
        writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
        run(
            `npm install --prefer-offline --no-audit --no-fund "${source()}" @babylonjs/core@${manifest.devDependencies["@babylonjs/core"]}`,
            folder
        );
    }, 600_000);

    test("it brings no other package", () => {
        const list = (path) => readdirSync(join(folder, path)).filter((entry) => !entry.startsWith("."));
        expect([list("node_modules"), list("node_modules/@babylonjs")]).toEqual([
            ["@babylonjs", "babylonjs-billboard-kit"],
            ["core"],
        ]);
    });

    test("it type-checks, and runs under Node's NullEngine", () => {
        run(`${tool("typescript/bin/tsc")} --strict --skipLibCheck --module nodenext --target es2022 node.ts types.ts`, folder);
        expect(resultOf("node node.js", folder)).toEqual(["cylindrical", [-1, 0, 0]]);
    });

    test("it draws from a webpack build of deep imports", async () => {
        const output = bundle(folder, "withKit", name, minify);
        writeFileSync(join(output, "index.html"), '<link rel="icon" href="data:,"><script src="main.js"></script>');
        const page = await open(`/${relative(root, output)}/index.html`);
        expect(await page.evaluate(() => window.result)).toEqual([400, 400, 400]);
    }, 300_000);
    return folder;
}

export const bundleFolder = (name) => join(root, ".cache/apps", name);

/** A production build, which drops every module that is not asked for. @returns its folder */
export function bundle(folder, app, name, minify) {
    const flags = `--mode production --output-clean ${minify ? "" : "--no-optimization-minimize"}`;
    run(`${tool("webpack/bin/webpack.js")} ${flags} --entry ./${app}.js --output-path "${bundleFolder(name)}"`, folder);
    return bundleFolder(name);
}
