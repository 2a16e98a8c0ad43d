// Times the label layout beside a greedy pass on rbush, over the same rectangles. Run by index.js.
import { getHeapStatistics } from "node:v8";
import { LabelBehavior } from "babylonjs-billboard-kit";
import RBush from "rbush";
import { median, printTable } from "./report.js";

// The layout is not exported, so it is read from beside the entry point.
const internal = (file) => import(new URL(`behaviors/label/layout/${file}.js`, import.meta.resolve("babylonjs-billboard-kit")));
const [{ LabelPlacer }, { Candidate }, { Rules }] = await Promise.all(["placement", "candidate", "rules"].map(internal));

const [WIDTH, HEIGHT, PADDING] = [1920, 1080, 2];
const rules = new Rules(new LabelBehavior());
const candidate = Object.assign(new Candidate(), { left: 0, top: 0, height: 20 });
const random = (
    (seed) => () =>
        (seed = (seed * 16807) % 2147483647) / 2147483647
)(1);
const scatter = (count) =>
    Array.from({ length: count }, () => ({
        x: random() * 2 - 1,
        z: random() * 2 - 1,
        width: 40 + random() * 80,
        rank: 1 + Math.floor(random() * 4),
    }));

/** The labels stand on a plain, and the camera looks down at it from an angle round it. */
function project(labels, angle) {
    const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
    for (const label of labels) {
        const ahead = label.x * sine + label.z * cosine;
        label.distance = 3 + 0.7 * ahead;
        label.minX = WIDTH / 2 + (1700 * (label.x * cosine - label.z * sine)) / label.distance - label.width / 2;
        label.minY = HEIGHT / 2 - 100 - (1200 * ahead) / label.distance;
        label.maxX = label.minX + label.width;
        label.maxY = label.minY + 20;
    }
}

function layOut(layout, labels) {
    layout.table.seconds += layout.table.elapsed;
    layout.begin(labels.length);
    for (let index = 0; index < labels.length; index++) {
        const label = labels[index];
        candidate.x = label.minX;
        candidate.y = label.minY;
        candidate.width = label.width;
        candidate.farness = label.distance;
        candidate.priority = -label.rank;
        layout.table.write(index, rules, candidate);
        layout.enter(index, candidate);
    }
    layout.run();
}

/** It keeps last frame's order, which makes its sort as cheap as it can be. */
function greedy(sorted) {
    const tree = new RBush();
    for (const label of sorted.sort((a, b) => a.rank - b.rank || a.distance - b.distance)) {
        const { minX, minY, maxX, maxY } = label;
        const isInView = maxX > 0 && minX < WIDTH && maxY > 0 && minY < HEIGHT;
        label.isShown =
            isInView &&
            !tree.collides({ minX: minX - PADDING, minY: minY - PADDING, maxX: maxX + PADDING, maxY: maxY + PADDING });
        if (label.isShown) tree.insert(label);
    }
}

function newLayout() {
    const layout = new LabelPlacer(() => true);
    Object.assign(layout.bounds, { width: WIDTH, height: HEIGHT });
    layout.table.elapsed = 1 / 60;
    return layout;
}

function measure(action) {
    const [heap, start] = [getHeapStatistics().used_heap_size, performance.now()];
    action();
    return { time: performance.now() - start, bytes: getHeapStatistics().used_heap_size - heap };
}

printTable(
    "Laying out labels in 1920×1080 under a moving camera, medians of 100 frames",
    [10_000, 1000, 100_000].map((count) => {
        const [labels, layout, runs] = [scatter(count), newLayout(), []];
        const sorted = [...labels];
        for (let frame = 0; frame < 150; frame++) {
            project(labels, frame / 200);
            runs.push([measure(() => layOut(layout, labels)), measure(() => greedy(sorted)), measure(() => {})]);
        }
        const of = (read) => median(runs.slice(50).map(read));
        return {
            labels: count,
            "kit ms": of(([kit]) => kit.time).toFixed(2),
            "rbush ms": of(([, peer]) => peer.time).toFixed(2),
            "times as fast": of(([kit, peer]) => peer.time / kit.time).toFixed(1),
            "kit bytes": of(([kit, , nothing]) => kit.bytes - nothing.bytes),
        };
    })
);
