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
const { techniques, spawns } = scenes[scene];
const [copies, WARM_UP, ROUNDS] = count > 10_000 ? [1, 2, 7] : count > 1_000 ? [3, 6, 18] : [5, 50, 100];
/** How V8 happens to compile a thread, and where its objects lie, can change its frame by a third. */
const TRIALS = Number(process.env.BENCH_TRIALS ?? 3);
const names = Object.keys(techniques).filter((name) => name.startsWith("static") || only.test(name));
/** The revision of the kit that each of its techniques is also run with, and the URL of that build. */
const against = process.env.BENCH_AGAINST && JSON.parse(process.env.BENCH_AGAINST);
const rows = names.flatMap((name) => {
    const own = { label: name, name };
    return against && name.startsWith("kit")
        ? [own, { label: `${name}, at ${against.revision}`, name, kit: against.url }]
        : [own];
});

/** Starts a fresh thread for each technique. @returns the time of each one's frame, and its ratio to the static frame */
async function trial(isReversed) {
    const runs = [];
    // A thread's memory lies where that of the threads before it leaves room, so they start in both orders.
    for (const { name, kit } of isReversed ? rows.toReversed() : rows) {
        const workerData = { scene, name, kit, count, copies, isVaried };
        const worker = new Worker(new URL("nodeScene.js", import.meta.url), { workerData });
        await once(worker, "message");
        runs.push({ worker, times: [] });
    }
    if (isReversed) runs.reverse();
    for (let round = -WARM_UP; round < ROUNDS; round++) {
        // Back and forth, so that no technique always follows the same one.
        for (const { worker, times } of round % 2 ? runs.toReversed() : runs) {
            worker.postMessage("draw");
            const [time] = await once(worker, "message");
            if (round >= 0) times.push(time);
        }
    }
    await Promise.all(runs.map(({ worker }) => worker.terminate()));

    // Two threads draw the static scene. Their mean is the yardstick, and their difference is the noise.
    const ratioOf = (pick) => (times) => (2 * pick(times)) / (pick(runs[0].times) + pick(runs[1].times));
    // In spawning, garbage collection comes in bursts, so rounds do not pair up and only the medians compare.
    const paired = (times) => median(times.map((_, round) => ratioOf((each) => each[round])(times)));
    return runs.map(({ times }) => ({ time: median(times), ratio: (spawns ? ratioOf(median) : paired)(times) }));
}

const trials = [];
while (trials.length < TRIALS) trials.push(await trial(trials.length % 2 === 1));
printTable(
    `${scene}: ${count.toLocaleString("en")} ${isVaried ? "among other meshes" : "alone"} on NullEngine, medians of ${TRIALS} trials`,
    rows.map(({ label }, index) => {
        const ratios = trials.map((results) => results[index].ratio);
        return {
            technique: label,
            "ms a frame": median(trials.map((results) => results[index].time)).toFixed(2),
            "× static": median(ratios).toFixed(2),
            range: `${Math.min(...ratios).toFixed(2)}–${Math.max(...ratios).toFixed(2)}`,
        };
    })
);
