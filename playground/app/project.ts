// All that a new app needs to show a scene: a line to install, a page, a render loop, and the scene's files.
import { Engine } from "@babylonjs/core";
import manifest from "../../package.json";

export interface Program {
    /** A file of the playground that exports `createScene`. */
    path: string;
    /** The user's files, whose addresses `createScene` takes after the engine. */
    fileNames?: string | string[];
}

export interface ProjectFile {
    path: string;
    text: string;
}

/** The name of the entry that holds commands, and is no file. */
export const SET_UP = "Set-up";

const PAGE = `<!doctype html>
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<link rel="icon" href="data:," />
<body style="margin: 0">
    <canvas style="display: block; width: 100vw; height: 100vh; outline: none; touch-action: none"></canvas>
    <script type="module" src="./main.ts"></script>
</body>
`;

export async function ProjectOf(program: Program): Promise<ProjectFile[]> {
    const sources = await SourcesFrom(program.path);
    return [
        { path: SET_UP, text: CommandsFor(sources, program) },
        { path: "index.html", text: PAGE },
        { path: "main.ts", text: MainOf(program) },
        ...sources,
    ];
}

/** The file, and every file that it names by a relative path, directly or through another. */
async function SourcesFrom(start: string): Promise<ProjectFile[]> {
    const paths = new Set([start]);
    const sources: ProjectFile[] = [];
    for (const path of paths) {
        const text = await SourceOf(path);
        sources.push({ path, text });
        for (const [, relative] of text.matchAll(/(?:from |import |new URL\()"(\.{1,2}\/[^"]+)"/g))
            paths.add(new URL(relative, `file:///${path}`).pathname.slice(1).replace(/\.js$/, ".ts"));
    }
    return sources;
}

async function SourceOf(path: string): Promise<string> {
    const module = (await import(
        /* webpackMode: "eager", webpackInclude: /\.(ts|gltf)$/, webpackExclude: /playground[\\/](app[\\/]|main\.ts)/ */
        `../${path}?raw`
    )) as { default: string };
    return module.default;
}

function CommandsFor(sources: ProjectFile[], { fileNames }: Program): string {
    const imported = sources.flatMap(({ text }) => text.match(/(?<=(?:from|import) ")@babylonjs\/[\w-]+/g) ?? []);
    const packages = [...new Set(imported)].sort().map((name) => `${name}@${Engine.Version}`);
    const packed = `${manifest.name}-${manifest.version}.tgz`;
    return [
        "# The kit is not on npm yet. Run `npm pack` in its clone, and move",
        `# ${packed} to an empty folder.`,
        "# Save each of the other tabs there, under its name.",
        ...(fileNames ? ["# Copy the files that you opened to a folder named public."] : []),
        "npm init --yes",
        `npm install vite ${packages.join(" ")} ./${packed}`,
        "npx vite",
        "",
    ].join("\n");
}

function MainOf({ path, fileNames }: Program): string {
    const addresses = typeof fileNames === "string" ? encodeURIComponent(fileNames) : fileNames?.map(encodeURIComponent);
    const parameters = addresses ? `engine, ${JSON.stringify(addresses)}` : "engine";
    return `import { Engine } from "@babylonjs/core";
import { createScene } from "./${path.replace(/\.ts$/, ".js")}";

async function start() {
    const engine = new Engine(document.querySelector("canvas"), true, { stencil: true }, true);
    addEventListener("resize", () => engine.resize());
    const scene = await createScene(${parameters});
    engine.runRenderLoop(() => scene.render());
}

// An await out here would never end in a bundle, where Babylon's lazy modules import this one.
void start();
`;
}
