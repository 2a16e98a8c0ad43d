// Times the label layout beside a greedy pass on rbush, over the same rectangles, and counts its changes. Run by index.js.
import { getHeapStatistics } from "node:v8";
import RBush from "rbush";
import { median, printTable } from "./report.js";

// The layout is not exported, so it is read from beside the entry point.
const internal = (file) => import(new URL(`labels/${file}.js`, import.meta.resolve("babylonjs-billboard-kit")));
const [{ Layout }, Box] = await Promise.all([internal("layout"), internal("boxes")]);

const [WIDTH, HEIGHT, PADDING, CENTRED] = [1920, 1080, 2, [0]];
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
    layout.begin(labels.length);
    for (let index = 0; index < labels.length; index++) {
        const label = labels[index];
        const at = index * Box.BOX_SIZE;
        layout.boxes[at + Box.LEFT] = label.minX;
        layout.boxes[at + Box.TOP] = label.minY;
        layout.boxes[at + Box.WIDTH] = label.width;
        layout.boxes[at + Box.HEIGHT] = 20;
        layout.boxes[at + Box.PADDING] = PADDING;
        layout.boxes[at + Box.MARGIN] = -1;
        layout.distances[index] = label.distance;
        layout.ranks[index] = label.rank;
        layout.choices[index] = CENTRED;
        layout.enter(index);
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

const newLayout = (more) => Object.assign(new Layout(), { width: WIDTH, height: HEIGHT }, more);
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

const paths = { "slow orbit": (frame) => frame / 1000, trembling: (frame) => 0.004 * Math.sin(frame * 2.1) };
printTable(
    "Changes of state a frame, among 1,000 labels over 600 frames",
    Object.entries(paths).map(([path, angleAt]) => {
        const labels = scatter(1000);
        const changes = (step) => {
            let [count, before] = [0, []];
            for (let frame = -10; frame < 600; frame++) {
                project(labels, angleAt(frame));
                const shown = step();
                if (frame >= 0) count += shown.filter((isShown, index) => isShown !== before[index]).length;
                before = shown;
            }
            return (count / 600).toFixed(2);
        };
        const kit = (layout) => () => (layOut(layout, labels), labels.map((_, index) => layout.outcomes[index] >= 0));
        return {
            path,
            kit: changes(kit(newLayout())),
            "without hysteresis": changes(kit(newLayout({ hysteresis: 0 }))),
            "greedy, no memory": changes(() => (greedy([...labels]), labels.map((label) => label.isShown))),
        };
    })
);
