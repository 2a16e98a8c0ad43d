// `npm run bench` runs everything; `npm run bench -- games` runs one part. With `--newest`, Node's parts use the newest Babylon.
// With `--against <revision>`, `nodes`, `species`, `text`, `sets`, `steadiness`, `sprites`, `trails` and `thin` also run that revision of the kit.
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { installBabylon } from "../../scripts/versions.js";
import { buildRevision } from "./revision.js";

// Each runs in a process of its own, so that none inherits another's heap.
const parts = {
    nodes: [["nodes.js", "standing", "10000"]],
    games: [
        ["nodes.js", "labels", "3000"],
        ["nodes.js", "spawning", "1000"],
        ["nodes.js", "one in ten", "10000"],
        ["nodes.js", "one in ten", "10000", "varied"],
        ["nodes.js", "cylindrical", "10000"],
        ["nodes.js", "moving", "10000"],
    ],
    lasers: [["nodes.js", "bolts", "10000"], ["thinBolts.js"]],
    labels: [["layout.js"], ["nodes.js", "decluttering", "10000"], ["occlusion.js"]],
    steadiness: [["steadiness.js"]],
    text: [["text.js"], ["changingTexts.js"]],
    sets: [["largeSets.js"]],
    impostors: [["impostors.js"]],
    species: [["species.js"]],
    sprites: [["sprites.js"]],
    trails: [["trails.js"]],
    picking: [["picking.js"]],
    loading: [["loading.js", "growth"]],
    growth: [["growth.js"]],
    levels: [["loading.js", "levels"]],
    inspector: [["inspector.js"]],
    costs: [["costs.js"]],
    thin: [["thin.js"]],
};

const inBrowser = [
    "thin.js",
    "thinBolts.js",
    "text.js",
    "changingTexts.js",
    "occlusion.js",
    "impostors.js",
    "species.js",
    "sprites.js",
    "trails.js",
    "inspector.js",
];

const { values: flags, positionals: named } = parseArgs({
    options: { newest: { type: "boolean" }, against: { type: "string" } },
    allowPositionals: true,
});
const chosen = named.length > 0 ? named : Object.keys(parts);
const here = fileURLToPath(new URL(".", import.meta.url));
const folder = flags.newest ? besideNewestBabylon() : here;
if (flags.against) {
    // Beside the newest Babylon, the build must lie where its imports find that one too.
    const url = buildRevision(flags.against, flags.newest ? folder : join(here, "../../.cache"));
    process.env.BENCH_AGAINST = JSON.stringify({ revision: flags.against, url });
}
const { version } = createRequire(join(folder, "index.js"))("@babylonjs/core/package.json");
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, Babylon ${version}`);
for (const name of chosen) {
    if (!Object.hasOwn(parts, name)) throw new Error(`There is no benchmark "${name}"; use ${Object.keys(parts).join(", ")}.`);
    for (const [file, ...args] of parts[name]) {
        const script = join(inBrowser.includes(file) ? here : folder, file);
        execFileSync(process.execPath, ["--expose-gc", "--max-old-space-size=8000", script, ...args], { stdio: "inherit" });
    }
}

/** Copies the benchmarks and the built kit to where their imports find the newest Babylon. */
function besideNewestBabylon() {
    const target = installBabylon("newest");
    for (const path of ["dist", "package.json"])
        cpSync(join(here, "../..", path), join(target, "node_modules/babylonjs-billboard-kit", path), { recursive: true });
    for (const name of ["bench", "support", "fixtures"]) cpSync(join(here, "..", name), join(target, name), { recursive: true });
    return join(target, "bench");
}
