// A globe of clustered places on NullEngine, and a layout of it by a full pass that shares no code with the kit.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import RBush from "rbush";

export const [WIDTH, HEIGHT, RATE] = [1920, 1080, 60];
/** On NullEngine a letter of the default font is 0.55 of 14 pixels wide, and a line is 17 high. The halo adds 2 all round. */
const sizeOf = (text) => [Math.ceil(7.7 * text.length + 4), 21];
const PADDING = 2;

/** Nine in ten places lie round one of 200 centres. The first centre faces the camera. */
export function clusteredPlaces(count) {
    let seed = 7;
    const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
    const direction = () => {
        const [height, turn] = [2 * random() - 1, 2 * Math.PI * random()];
        return new Vector3(Math.sqrt(1 - height ** 2) * Math.cos(turn), height, Math.sqrt(1 - height ** 2) * Math.sin(turn));
    };
    const centres = [new Vector3(0, 0, -1), ...Array.from({ length: 199 }, direction)];
    const syllable = () => "bdklmnrstv"[Math.floor(random() * 10)] + "aeiou"[Math.floor(random() * 5)];
    return Array.from({ length: count }, (_, id) => {
        const near = direction().scaleInPlace(0.2 * random() ** 1.5);
        const { x, y, z } = (id % 10 === 0 ? near : near.addInPlace(centres[Math.floor(200 * random() ** 2)])).normalize();
        const position = { x, y, z };
        const text = Array.from({ length: 3 + Math.floor(random() * 3) }, syllable).join("");
        return { text, position, normal: position, priority: 1000 / random() };
    });
}

export function globeScene() {
    const engine = new NullEngine({ renderWidth: WIDTH, renderHeight: HEIGHT });
    engine.getDeltaTime = () => 1000 / RATE;
    const scene = new Scene(engine);
    const camera = Object.assign(new FreeCamera("camera", new Vector3(0, 0, -2.4), scene), { minZ: 0.0001 });
    return { engine, scene, camera, globe: new TransformNode("globe", scene) };
}

/** Each sets the scene up for a time. */
export const Motions = {
    turning: ({ globe }, seconds) => (globe.rotation.y = (seconds * Math.PI) / 18),
    zooming: ({ camera }, seconds) => (camera.position.z = -1 - 1.4 / 2 ** seconds),
};

/** The rectangles of the places that face the camera and reach into the view, the best first. */
export function rectanglesInView({ camera, globe }, places) {
    const focal = HEIGHT / 2 / Math.tan(camera.fov / 2);
    const [sine, cosine] = [Math.sin(globe.rotation.y), Math.cos(globe.rotation.y)];
    const rectangles = [];
    for (const item of places) {
        const { x, y, z } = item.position;
        const [right, ahead] = [x * cosine + z * sine, z * cosine - x * sine];
        if (ahead * camera.position.z < 1) continue;
        const depth = ahead - camera.position.z;
        const [width, height] = sizeOf(item.text);
        const [minX, minY] = [WIDTH / 2 + (focal * right) / depth - width / 2, HEIGHT / 2 - (focal * y) / depth - height / 2];
        if (minX + width > 0 && minX < WIDTH && minY + height > 0 && minY < HEIGHT)
            rectangles.push({ minX, minY, maxX: minX + width, maxY: minY + height, item });
    }
    return rectangles.sort((a, b) => b.item.priority - a.item.priority);
}

export const grown = ({ minX, minY, maxX, maxY }, by) => ({ minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by });

/** The places that a greedy pass over all of them shows, the best first. @param slack pixels of room beyond the padding */
export function fullPass(set, places, slack = 0) {
    const taken = new RBush();
    return rectanglesInView(set, places)
        .filter((rectangle) => !taken.collides(grown(rectangle, PADDING + slack)) && taken.insert(rectangle))
        .map(({ item }) => item);
}

/** How many of the best `count` of a full pass a label set does not show. */
export function missingOfBest(set, places, labels, count = 100) {
    const shown = new Set(labels.shownItems.map(({ item }) => item));
    return fullPass(set, places)
        .slice(0, count)
        .filter((item) => !shown.has(item)).length;
}

/** Call the result after each frame. It gives the number of items so far that have come or gone within a second of their last change. */
export function blinkCounter(labels) {
    const changedAt = new Map();
    let [before, frame, blinks] = [null, 0, 0];
    return () => {
        const shown = new Set(labels.shownItems.map(({ item }) => item));
        const changed = before
            ? [...[...shown].filter((item) => !before.has(item)), ...[...before].filter((item) => !shown.has(item))]
            : [];
        for (const item of changed) {
            if (frame - changedAt.get(item) < RATE) blinks++;
            changedAt.set(item, frame);
        }
        before = shown;
        frame++;
        return blinks;
    };
}
