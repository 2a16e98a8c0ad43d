// `npm run bench` runs everything; `npm run bench -- nodes`, `costs` or `thin` runs one part.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

// Each runs in a process of its own, so that none inherits another's heap.
const parts = {
    // A scene of 100,000 instances takes about 1.4 GB, so that size runs few techniques.
    nodes: [
        ["nodes.js", "10000", "varied"],
        ["nodes.js", "1000", "alone"],
        ["nodes.js", "10000", "alone"],
        ["nodes.js", "100000", "alone", "^(billboardMode ALL|lookAt|kit spherical)"],
    ],
    costs: [["costs.js"]],
    thin: [["thin.js"]],
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
    if (!Object.hasOwn(parts, name)) throw new Error(`There is no benchmark "${name}"; use ${Object.keys(parts).join(", ")}.`);
    for (const [file, ...args] of parts[name]) {
        const script = fileURLToPath(new URL(file, import.meta.url));
        execFileSync(process.execPath, ["--expose-gc", "--max-old-space-size=8000", script, ...args], { stdio: "inherit" });
    }
}
