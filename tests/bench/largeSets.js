// Times label sets of clustered places on NullEngine, and compares what they show with a full pass. Run by index.js.
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { blinkCounter, clusteredPlaces, globeScene, missingOfBest, Motions, RATE } from "../support/clusteredGlobe.js";
import { median, printTable } from "./report.js";

Logger.LogLevels = Logger.ErrorLogLevel;
const against = process.env.BENCH_AGAINST && JSON.parse(process.env.BENCH_AGAINST);
const kit = await import("babylonjs-billboard-kit");
const counts = process.argv[2]?.split(",").map(Number) ?? [7000, 100_000, 1_000_000];
const SECONDS = 4;

function timeOf(action) {
    const start = performance.now();
    action();
    return performance.now() - start;
}

function memory() {
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
}

function start({ LabelSetBehavior }, places) {
    const set = globeScene();
    const before = memory();
    const setUp = timeOf(() => {
        set.labels = new LabelSetBehavior({ items: places, occludedOpacity: 0 });
        set.globe.addBehavior(set.labels);
        set.scene.render();
    });
    const megabytes = (memory() - before) / 1e6;
    for (let frame = 0; frame < RATE; frame++) set.scene.render();
    return { ...set, setUp, megabytes };
}

function move(set, places, motion) {
    const countBlinks = blinkCounter(set.labels);
    const [times, missing] = [[], []];
    let blinks = 0;
    for (let frame = 1; frame <= SECONDS * RATE; frame++) {
        Motions[motion](set, frame / RATE);
        times.push(timeOf(() => set.scene.render()));
        blinks = countBlinks();
        if (frame % (RATE / 2) === 0) missing.push(missingOfBest(set, places, set.labels));
    }
    return {
        shown: set.labels.shownItems.length,
        "frame ms": median(times).toFixed(2),
        "missing of 100": (missing.reduce((sum, each) => sum + each) / missing.length).toFixed(1),
        "blinks a second": (blinks / SECONDS).toFixed(0),
    };
}

function edit({ labels, scene }, places) {
    const each = (change) => median(Array.from({ length: 9 }, (_, index) => timeOf(() => change(index)))).toFixed(3);
    scene.render();
    return {
        updateItem: each((index) => labels.updateItem(Object.assign(places[index], { text: "Renamed" }))),
        removeItems: each((index) => labels.removeItems([places[index]])),
        addItems: each((index) => labels.addItems([places[index]])),
        color: each((index) => (labels.color = `#ff${index}`)),
        items: timeOf(() => (labels.items = places.toReversed())).toFixed(0),
    };
}

/** The frame time of one text label that moves over a still globe. */
function beside({ scene }) {
    const node = new TransformNode("ship", scene);
    node.addBehavior(new kit.TextLabelBehavior({ text: "Nautilus", priority: Infinity }));
    for (let frame = 0; frame < 5000 && (frame === 0 || kit.NeedsFrame(scene)); frame++) scene.render();
    const frame = (_, index) => ((node.position.x = Math.sin(index / 100)), timeOf(() => scene.render()));
    return median(Array.from({ length: 600 }, frame)).toFixed(3);
}

const [frames, costs] = [[], []];
const builds = [...(against ? [[against.revision, await import(against.url)]] : []), ["kit", kit]];
for (const count of counts) {
    const places = clusteredPlaces(count);
    for (const [build, code] of builds.filter(([name]) => name === "kit" || count <= 100_000)) {
        for (const motion of Object.keys(Motions)) {
            const set = start(code, places);
            frames.push({ names: count, build, motion, ...move(set, places, motion) });
            if (code === kit && motion === "turning") {
                set.globe.rotation.y += 2;
                for (let frame = 0; frame < RATE / 2; frame++) set.scene.render();
                const afterCut = missingOfBest(set, places, set.labels);
                const sizes = { "set-up": set.setUp.toFixed(0), MB: set.megabytes.toFixed(0), "missing after a cut": afterCut };
                costs.push({ names: count, ...sizes, "one moves": beside(set), ...edit(set, places) });
            }
            set.engine.dispose();
        }
    }
}
costs.push({ names: 0, "one moves": beside(globeScene()) });
printTable("Clustered names on a globe at 1920×1080, turning at 10° a second or zooming in by 2× a second", frames);
printTable("The same sets: milliseconds to set up, for a frame in which one other label moves, and for each edit", costs);
