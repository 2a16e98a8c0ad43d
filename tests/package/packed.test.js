import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import { root } from "../support/chromium.js";
import { bundle, bundleFolder, checkInstalled, manifest, packInto, run, tool, useFolder } from "./installed.js";

const folder = useFolder("packing");
const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);

beforeAll(() => packInto(folder));

const app = checkInstalled("packed", () => tarball, { minify: true });

test("BillboardBehavior adds at most 35 KB gzipped to the first download of a webpack build", () => {
    const [withKit, withoutKit] = [bundleFolder("packed"), bundle(app, "withoutKit", "without", true)].map((output) => {
        const sizeOf = (file) => gzipSync(readFileSync(join(output, file))).length;
        const scripts = readdirSync(output).filter((file) => file.endsWith(".js"));
        return { main: sizeOf("main.js"), all: scripts.reduce((sum, file) => sum + sizeOf(file), 0) };
    });
    const added = withKit.main - withoutKit.main;
    process.stdout.write(`webpack: ${added} bytes gzipped at first, and ${withKit.all - withoutKit.all - added} on demand.\n`);
    expect(added).toBeLessThanOrEqual(35_000);
}, 300_000);

/** What an esbuild build of an app that imports one name downloads at first: its bytes gzipped, and the kit's modules in it. */
function firstDownloadOf(name) {
    const { outputFiles, metafile } = buildSync({
        stdin: { contents: `export { ${name} } from "${manifest.name}";`, resolveDir: app },
        absWorkingDir: app,
        ...{ bundle: true, minify: true, splitting: true, format: "esm", outdir: "out", write: false, metafile: true },
        external: ["@babylonjs/*"],
    });
    const first = new Set(["out/stdin.js"]);
    for (const file of first) {
        for (const { path, kind, external } of metafile.outputs[file].imports)
            if (kind === "import-statement" && !external) first.add(path);
    }
    const sizeOf = (file) => gzipSync(outputFiles.find(({ path }) => path.endsWith(file)).contents).length;
    const inputs = [...first].flatMap((file) => Object.keys(metafile.outputs[file].inputs));
    return {
        bytes: [...first].reduce((sum, file) => sum + sizeOf(file), 0),
        modules: inputs.flatMap((path) => path.match(/(?<=\/dist\/).*(?=\.js$)/) ?? []),
    };
}

test("and of an esbuild build", () => {
    const { bytes } = firstDownloadOf("BillboardBehavior");
    process.stdout.write(`esbuild: ${bytes} bytes gzipped at first.\n`);
    expect(bytes).toBeLessThanOrEqual(37_000);
});

const FOR_EDITORS = /^core\/editing\/|\/(definition|hints|panel|guide|script)$/;
const behaviorsAmong = (modules) => [...new Set(modules.flatMap((path) => /^behaviors\/(\w+)\//.exec(path)?.[1] ?? []))].sort();

test.each([
    ["BillboardBehavior", ["billboard"]],
    ["BeamBehavior", ["beam"]],
    ["LabelBehavior", ["billboard", "label"]],
    ["ImpostorBehavior", ["impostor"]],
    ["TextLabelBehavior", ["label", "textLabel"]],
    ["LabelSetBehavior", ["label", "labelSet", "textLabel"]],
    ["SpriteBehavior", ["billboard", "sprite"]],
    ["TrailBehavior", ["trail"]],
])("an app that uses %s downloads no other behaviour, and nothing that is for editors", (name, own) => {
    const { modules } = firstDownloadOf(name);
    expect(behaviorsAmong(modules)).toEqual(own);
    expect(modules.filter((path) => FOR_EDITORS.test(path))).toEqual([]);
});

test("EnableBillboards brings every behaviour, and none of their heavy code", () => {
    const { bytes, modules } = firstDownloadOf("EnableBillboards");
    process.stdout.write(`esbuild: ${bytes} bytes gzipped at first for EnableBillboards.\n`);
    expect(behaviorsAmong(modules).length).toBe(8);
    // A behaviour keeps its heavy code in folders of its own.
    const isHeavy = (path) => /^behaviors\/\w+\/\w+\/|^rendering\//.test(path);
    expect(modules.filter((path) => isHeavy(path) || FOR_EDITORS.test(path))).toEqual([]);
});

test("the declarations reach no module that draws, solves or saves", () => {
    const listed = run(
        `${tool("typescript/bin/tsc")} --listFilesOnly --module nodenext --skipLibCheck node_modules/${manifest.name}/dist/index.d.ts`,
        app
    );
    const modules = listed.match(/(?<=billboard-kit\/dist\/).*(?=\.d\.ts)/g);
    process.stdout.write(`index.d.ts reaches ${modules.length} files.\n`);
    expect(modules.filter((path) => /^(facing\/(?!runtime\/needsFrame)|core\/saving|rendering\/)/.test(path))).toEqual([]);
});

test("the UMD file is at most 260 KB gzipped", () => {
    const bytes = gzipSync(readFileSync(join(root, "dist/umd/billboardKit.js"))).length;
    process.stdout.write(`UMD: ${bytes} bytes gzipped.\n`);
    expect(bytes).toBeLessThanOrEqual(260_000);
});

test("a webpack build keeps the layout with LabelBehavior, and apart from EnableBillboards", () => {
    const mainOf = (name) => {
        writeFileSync(join(app, `${name}.js`), `import { ${name} } from "${manifest.name}"; globalThis.used = ${name};`);
        return readFileSync(join(bundle(app, name, name, false), "main.js"), "utf8");
    };
    const [label, files] = ["LabelBehavior", "EnableBillboards"].map(mainOf);
    const has = (text) => [/class SceneLabels\b/, /LabelCode\S*\.provide\(/, /Add as label/].map((mark) => mark.test(text));
    expect([has(label), has(files)]).toEqual([
        [true, true, false],
        [false, false, false],
    ]);
}, 300_000);

test("publint and Are the Types Wrong find nothing", () => {
    expect(run(`${tool("publint/src/cli.js")} run "${tarball}" --strict`, folder)).not.toMatch(/Errors|Warnings/);
    expect(
        JSON.parse(run(`${tool("@arethetypeswrong/cli/dist/index.js")} "${tarball}" --profile esm-only --format json`, folder))
            .analysis.types.kind
    ).toBe("included");
});

test("every module has declarations and a source map, and imports as the Editor's Play mode needs", () => {
    const files = readdirSync(join(root, "dist"), { recursive: true }).filter((file) => !file.startsWith("umd"));
    const modules = files.filter((file) => file.endsWith(".js"));
    expect(modules.length).toBeGreaterThan(5);
    for (const file of modules) {
        expect(files).toEqual(expect.arrayContaining([`${file}.map`, file.replace(/js$/, "d.ts")]));
        for (const line of readFileSync(join(root, "dist", file), "utf8")
            .split("\n")
            .filter((line) => line.includes("@babylonjs/"))) {
            expect(line).toMatch(/^import (?:[^"]+ from )?"[^"]+";$/);
        }
    }
});

test("each entry point exports what it promises, and nothing else", () => {
    const exportsOf = (entry) =>
        readFileSync(join(root, manifest.exports[entry].default), "utf8")
            .match(/(?<=export \{ ).*?(?= \})/g)
            .join(", ");
    expect([".", "./inspector", "./loaders", "./serializers", "./editor"].map(exportsOf)).toEqual([
        "BeamBehavior, BillboardBehavior, ImpostorBehavior, BakeImpostorAsync, ImpostorAtlas, LoadImpostorAsync, LabelBehavior, GetLabelLayout, LabelSetBehavior, SpriteBehavior, CreateSprite, LoadSpriteSheetAsync, TextLabelBehavior, TrailBehavior, EnableBillboards, GetBehavior, GetBillboard, NeedsFrame",
        "BillboardServiceDefinition",
        "RegisterBillboardLoader",
        "RegisterBillboardExporter",
        "BeamScript, BillboardScript, ImpostorScript, LabelScript, LabelSetScript, SpriteScript, TextLabelScript, TrailScript",
    ]);
});
