// A large set against a full pass that shares no code with the kit.
import { afterEach, expect, test } from "@jest/globals";
import { LabelSetBehavior, NeedsFrame, TextLabelBehavior } from "babylonjs-billboard-kit";
import RBush from "rbush";
import {
    blinkCounter,
    clusteredPlaces,
    globeScene,
    grown,
    missingOfBest,
    Motions,
    RATE,
    rectanglesInView,
} from "../support/clusteredGlobe.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

let set;
afterEach(() => set.engine.dispose());

function start(places) {
    set = globeScene();
    const labels = new LabelSetBehavior({ items: places, occludedOpacity: 0 });
    set.globe.addBehavior(labels);
    set.scene.render();
    return labels;
}
const draw = (frames) => Array.from({ length: frames }, () => set.scene.render());
function settle() {
    for (let frame = 0; frame < 1000 && NeedsFrame(set.scene); frame++) set.scene.render();
    expect(NeedsFrame(set.scene)).toBe(false);
}

/** No two shown labels overlap, each hidden one has a better one in its way, and each of those is counted. */
function expectWhatAFullPassAllows(labels, places) {
    const shown = new Set(labels.shownItems.map(({ item }) => item));
    const taken = new RBush();
    const rectangles = rectanglesInView(set, places);
    const isWellInView = ({ minX, minY, maxX, maxY }) => minX > 100 && minY > 30 && maxX < 1820 && maxY < 1050;
    const wrong = rectangles.filter((rectangle) => {
        if (!shown.has(rectangle.item)) return isWellInView(rectangle) && !taken.collides(grown(rectangle, 5.01));
        const overlaps = taken.collides(grown(rectangle, 1.99));
        taken.insert(rectangle);
        return overlaps;
    });
    expect(wrong.map(({ item }) => item.text)).toEqual([]);
    return rectangles.length - shown.size;
}

test("the first frame is complete, a cut is made good in half a second, and at rest a full pass agrees", () => {
    const places = clusteredPlaces(30_000);
    const labels = start(places);
    // The kit also lays out labels just outside the view, which the full pass does not.
    expect(missingOfBest(set, places, labels)).toBeLessThanOrEqual(1);
    set.globe.rotation.y = 2;
    draw(RATE / 2);
    expect(missingOfBest(set, places, labels)).toBeLessThanOrEqual(5);
    // From here the whole globe is in view.
    set.camera.position.z = -3;
    set.scene.render();
    settle();
    expect(labels.hiddenCount).toBe(expectWhatAFullPassAllows(labels, places));
});

test("in a zoom of 2× a second, under a tenth of the best 100 are missing", () => {
    const places = clusteredPlaces(30_000);
    const labels = start(places);
    const countBlinks = blinkCounter(labels);
    let missing = 0;
    for (let frame = 1; frame <= 4 * RATE; frame++) {
        Motions.zooming(set, frame / RATE);
        set.scene.render();
        countBlinks();
        if (frame % (RATE / 2) === 0) missing += missingOfBest(set, places, labels) / 8;
    }
    expect(missing).toBeLessThan(10);
    // A layout of all the items in each frame, which lets a village hide a city for a second, has about 600.
    expect(countBlinks()).toBeLessThan(400);
    settle();
    expectWhatAFullPassAllows(labels, places);
});

test("items that are moved, piled, added far outside and removed are all found", () => {
    const places = clusteredPlaces(6000);
    const labels = start(places);
    for (const place of places.slice(0, 300))
        labels.updateItem(Object.assign(place, { position: places[0].position, priority: 1 }));
    labels.removeItems(places.splice(100, 1000));
    const far = Array.from({ length: 100 }, (_, index) => ({
        text: "Moon",
        position: { x: 500, y: index, z: 0 },
        priority: index,
    }));
    labels.addItems(far);
    set.scene.render();
    settle();
    expectWhatAFullPassAllows(labels, places);
    set.camera.position.set(500, 99, -3);
    draw(5);
    expect(labels.shownItems[0].item).toBe(far[99]);
});

test("an edit, a restyle and a label that moves beside a still set read none of its other items", () => {
    let reads = 0;
    const places = clusteredPlaces(20_000).map(({ text, ...others }) => ({
        ...others,
        get text() {
            reads++;
            return text;
        },
    }));
    const labels = start(places);
    const ship = new TransformNode("ship", set.scene);
    ship.addBehavior(new TextLabelBehavior({ text: "Nautilus" }));
    settle();
    reads = 0;
    labels.set({ color: "gold", font: "20px serif", alpha: 0.5 });
    labels.updateItem(places[7]);
    labels.removeItems([places[8]]);
    labels.addItems([places[8]]);
    ship.position.x = 0.1;
    draw(3);
    expect(reads).toBeLessThan(20);
    expect(new Set(labels.shownItems.map(({ screenRect }) => screenRect.height))).toEqual(new Set([28]));
});
