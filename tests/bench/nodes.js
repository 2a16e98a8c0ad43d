// Times whole frames of one number of instances on NullEngine, every technique in turn. Run by index.js.
// Each has a thread of its own: in one, V8 would optimise Babylon for all of them at once, and slow the static frame.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { median, printTable } from "./report.js";
import { scenes } from "./techniques.js";

const [scene, count, isVaried, only] = [
    process.argv[2],
    Number(process.argv[3]),
    process.argv[4] === "varied",
    new RegExp(process.argv[5] ?? ""),
];
const { techniques } = scenes[scene];
const [copies, WARM_UP, ROUNDS] = count > 10_000 ? [1, 2, 7] : count > 1_000 ? [3, 9, 33] : [5, 50, 151];

const runs = [];
for (const name of Object.keys(techniques).filter((name) => name.startsWith("static") || only.test(name))) {
    const worker = new Worker(new URL("nodeScene.js", import.meta.url), { workerData: { scene, name, count, copies, isVaried } });
    await once(worker, "message");
    runs.push({ name, worker, times: [] });
}

for (let round = -WARM_UP; round < ROUNDS; round++) {
    // Back and forth, so that no technique always follows the same one.
    for (const { worker, times } of round % 2 ? runs.toReversed() : runs) {
        worker.postMessage("draw");
        const [time] = await once(worker, "message");
        if (round >= 0) times.push(time);
    }
}

// Two threads draw the static scene. Their mean is the yardstick, and their difference is the noise.
const staticTimes = runs[0].times.map((time, round) => (time + runs[1].times[round]) / 2);
// Where garbage collection comes in bursts, as in spawning, rounds do not pair up and only the medians compare.
printTable(
    `${scene}: ${count.toLocaleString("en")} ${isVaried ? "among other meshes" : "alone"} on NullEngine, medians of ${ROUNDS} rounds`,
    runs.map(({ name, times }) => ({
        technique: name,
        "ms a frame": median(times).toFixed(2),
        "× static": median(times.map((time, round) => time / staticTimes[round])).toFixed(2),
        "× static, by medians": ((2 * median(times)) / (median(runs[0].times) + median(runs[1].times))).toFixed(2),
    }))
);
// Babylon takes quadratic time to dispose this many meshes.
process.exit(0);
