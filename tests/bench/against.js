// Times the kit in Chromium beside another revision of itself, for `--against`.
import { fileURLToPath } from "node:url";
import { bundleForLab } from "../support/bundleForLab.js";
import { median, printTable } from "./report.js";

const ROUNDS = Number(process.env.BENCH_TRIALS ?? 5);

/** The other revision and the URL of its build, or null. */
export const against = JSON.parse(process.env.BENCH_AGAINST ?? "null");

/**
 * Runs each case in fresh pages, which take turns. The other revision runs twice, and the difference of those two is the noise.
 * @param cases by their names, functions that take a page of lab.html and give the times of some frames
 */
export async function compareRevisions(browser, title, cases) {
    const [own, other] = await Promise.all(
        [new URL("../../dist/node.js", import.meta.url), against.url].map((url) => bundleForLab(fileURLToPath(url)))
    );
    const table = [];
    for (const [name, timeFrames] of Object.entries(cases)) {
        const runs = [own, other, other].map((bundle) => ({ bundle, medians: [] }));
        for (let round = 0; round < ROUNDS; round++) {
            for (const { bundle, medians } of round % 2 ? runs.toReversed() : runs) {
                const page = await browser.open("/tests/browser/lab.html");
                await page.evaluate(`void (globalThis.BillboardKit = ${bundle})`);
                medians.push(median(await timeFrames(page)));
                await page.context().close();
            }
        }
        const [now, before, again] = runs.map(({ medians }) => median(medians));
        table.push({
            case: name,
            "script ms": now.toFixed(3),
            [`× ${against.revision}`]: ((2 * now) / (before + again)).toFixed(3),
            [`${against.revision} × itself`]: (again / before).toFixed(3),
        });
    }
    printTable(`${title}; medians of ${ROUNDS} alternating runs`, table);
}
