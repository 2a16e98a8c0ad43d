import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

/** Lets timers and promises run. Babylon removes observers from a timer. */
export const tick = () => new Promise((resolve) => setTimeout(resolve));

/** A weak reference keeps its target until the task ends, so this collects in several tasks. */
export async function collect() {
    for (let round = 0; round < 3; round++) {
        await tick();
        gc();
    }
}

/** The megabytes in use after a collection, typed arrays included. */
export async function megabytes() {
    await collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 2 ** 20;
}
