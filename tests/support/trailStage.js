// Trails on NullEngine, and the segments that they would hand to the GPU.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TrailBehavior } from "babylonjs-billboard-kit";
import { SEGMENT, SEGMENT_SIZE } from "../../src/behaviors/trail/path/segmentFields.ts";
import { stage } from "./stage.js";

export function trailStage(options) {
    const set = stage(options);
    const moves = [];
    let now = 0;
    let step = 0;
    set.engine.getDeltaTime = () => 1000 * step;
    set.scene.onBeforeRenderObservable.add(() => moves.forEach((move) => move(now)));
    const frame = (seconds) => {
        step = seconds;
        now += seconds;
        set.scene.render();
    };
    return {
        ...set,
        frame,
        /** Calls back in each frame with the time. */
        animate: (move) => moves.push(move),
        /** A trail on a node that is at `path(time)`, if there is a path. */
        flier(path, settings, node = set.node(null)) {
            const trail = new TrailBehavior(settings);
            node.addBehavior(trail);
            if (path) moves.push((time) => node.position.set(...path(time)));
            return trail;
        },
        /** Draws the present moment, and then frames at a rate. */
        fly(seconds, rate = 60) {
            frame(0);
            for (let index = 0; index < Math.round(seconds * rate); index++) frame(1 / rate);
        },
    };
}

/** Reads a trail's living segments in the world, oldest first. It goes on reading them when the behaviour is gone. */
export function readerOf(trail) {
    const { batch, ribbon } = trail._liveTrail.placed;
    return () => {
        const { segments, styles } = batch;
        const found = [];
        for (let index = 0; index < segments.count; index++) {
            const at = index * SEGMENT_SIZE;
            const number = (name) => segments.data[at + SEGMENT[name]];
            const vector = (name) => Vector3.FromArray(segments.data, at + SEGMENT[name]);
            if (number("slot") !== ribbon.slot || !segments.isAlive(index)) continue;
            const from = vector("anchor").add(vector("fromAnchor"));
            const to = from.add(vector("step"));
            for (const point of [from, to]) styles.toWorld(ribbon.slot, point);
            const [fromAge, toAge] = ["startTime", "endTime"].map((name) => segments.now - number(name));
            found.push({ from, to, fromAge, toAge, atStart: vector("atStart"), atEnd: vector("atEnd") });
        }
        return found.sort((a, b) => b.fromAge - a.fromAge);
    };
}

export const segmentsOf = (trail) => readerOf(trail)();
export const headOf = (trail) => segmentsOf(trail).at(-1).to;

/** Where the ribbon is as old as this. */
export function pointAtAge(segments, age) {
    const { from, to, fromAge, toAge } = segments.find(({ toAge }) => toAge <= age + 1e-5);
    return Vector3.Lerp(from, to, (fromAge - age) / (fromAge - toAge));
}

/** The number of unbroken runs. */
export const piecesOf = (segments) =>
    segments.filter(({ from }, index) => index === 0 || Vector3.Distance(from, segments[index - 1].to) > 1e-4).length;
