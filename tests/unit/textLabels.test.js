// Text labels and label sets on NullEngine, where widths are estimated. Their pixels are in tests/browser/text.test.js.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Matrix, Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { EnableBillboards, GetBillboard, LabelSetBehavior, NeedsFrame, TextLabelBehavior } from "babylonjs-billboard-kit";
import { LabelSetScript, TextLabelScript } from "babylonjs-billboard-kit/editor";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import fc from "fast-check";
import { CodeFor } from "../../src/integrations/inspector/edits/code.ts";
import { LabelSetDefinition } from "../../src/behaviors/labelSet/definition.ts";
import { Shelves } from "../../src/behaviors/textLabel/drawing/shelves.ts";
import { Wrap } from "../../src/behaviors/textLabel/text/wrap.ts";
import { seeded } from "../support/arbitraries.js";
import { asSource, loadRoutes, named, save, savedNode } from "../support/files.js";
import { exported } from "../support/gltfExport.js";
import { asArray, PLACES, shownOf, shownTexts, SIZE, textStage } from "../support/labelStage.js";
import { aim, observerCounts, pointOf, v, warnings } from "../support/stage.js";

RegisterBillboardLoader();
RegisterBillboardExporter();

const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
const onScreen = ({ scene, camera }, point) =>
    Vector3.Project(point, Matrix.Identity(), scene.getTransformMatrix(), camera.viewport.toGlobal(SIZE, SIZE))
        .asArray()
        .slice(0, 2);

describe.each([false, true])("right-handed: %s", (rightHanded) => {
    test("text stands on its node's pivot and items in its space, in the frame in which it moves", () => {
        const set = textStage({ rightHanded });
        const parent = set.node(null, { at: [1, 0, 2], turn: [10, 40, 0], scale: [1, 2, -1] });
        const ship = set.plane(null, { parent, at: [0, 0.5, 0], turn: [0, 0, 30], pivot: [0.5, 0, 0] });
        const lifted = { worldOffset: v(0, 1, 0), screenOffset: new Vector2(7, 5), snapToPixels: false, group: null };
        const name = new TextLabelBehavior({ text: "Nautilus", ...lifted });
        const marks = new LabelSetBehavior({ items: [{ text: "Bow", position: { x: 1, y: -1, z: 0.5 } }], ...lifted });
        ship.addBehavior(name).addBehavior(marks);
        for (const x of [1, -1]) {
            parent.position.x = x;
            set.scene.render();
            const expected = (point) => onScreen(set, pointOf(ship, point).add(v(0, 1, 0))).map((at, axis) => at + [7, -5][axis]);
            expect(middleOf(name.screenRect)).toBeNear(expected([0.5, 0, 0]), 0.02);
            expect(middleOf(marks.shownItems[0].screenRect)).toBeNear(expected([1, -1, 0.5]), 0.02);
        }
        expect([name.name, marks.name, GetBillboard(ship)]).toEqual(["TextLabel", "LabelSet", null]);
    });
});

test("text, items and meshes compete in one layout", () => {
    const { scene, text, label, labelSet, item } = textStage();
    const [name, pin] = [text({ priority: 1 }), label({ priority: 2 }, [0, 300])];
    const places = labelSet({ items: [item("under", [0, 4]), item("behind", [0, 300]), item("free", [0, -300])] });
    const covered = label({}, [20, -40]);
    scene.render();
    expect([shownOf(name, pin, places, covered), shownTexts(places)]).toEqual([[true, true, true, false], ["free"]]);
    expect([name.hiddenCount, pin.hiddenCount, places.hiddenCount, places.opacity]).toEqual([2, 1, 0, 1]);
    expect(places.screenRect).toEqual(places.shownItems[0].screenRect);
});

test("a set shows what as many single labels do, though it measures only some", () => {
    const specs = fc.array(
        fc.record({
            text: fc.string({ unit: fc.constantFrom(..."ilmW 東क\n"), minLength: 1, maxLength: 14 }),
            x: fc.integer({ min: 300, max: 700 }),
            y: fc.integer({ min: -60, max: 60 }),
            icon: fc.constantFrom(null, "dot"),
            maxWidth: fc.constantFrom(Infinity, 40),
            placements: fc.shuffledSubarray(Object.keys(PLACES), { minLength: 1, maxLength: 3 }),
        }),
        { minLength: 5, maxLength: 60, size: "max" }
    );
    const property = fc.property(specs, (list) => {
        const [singly, together] = [textStage(), textStage()];
        const singles = list.map(({ x, y, ...settings }, index) => singly.text({ ...settings, priority: -index }, [x, y]));
        const items = list.map(({ x, y, text, ...settings }, index) =>
            together.item(text, [x, y], { ...settings, priority: -index })
        );
        const set = together.labelSet({ items });
        for (const { scene } of [singly, together]) scene.render();
        const shown = singles.filter(({ isShown }) => isShown);
        expect(set.shownItems.map(({ item }) => items.indexOf(item))).toEqual(shown.map((label) => singles.indexOf(label)));
        expect(set.shownItems.flatMap(({ screenRect }) => asArray(screenRect))).toBeNear(
            shown.flatMap(({ screenRect }) => asArray(screenRect)),
            1.01
        );
        for (const { engine } of [singly, together]) engine.dispose();
    });
    fc.assert(property, seeded(25));
});

test("a large set fills the view within a few frames, with no overlap", () => {
    const { scene, labelSet, item, run } = textStage();
    const items = Array.from({ length: 20_000 }, (_, index) =>
        item(`No. ${index}`, [((index * 137.51) % 1000) - 500, ((index * 71.37) % 1000) - 500])
    );
    const set = labelSet({ items, fadeTime: 0 });
    run(1, 0.016);
    expect(set.shownItems.length).toBeGreaterThan(50);
    for (let frame = 0; frame < 60 && NeedsFrame(scene); frame++) run(1, 0.016);
    const rects = set.shownItems.map(({ screenRect }) => screenRect);
    const overlap = (a, b) =>
        a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect([NeedsFrame(scene), rects.some((a) => rects.some((b) => overlap(a, b)))]).toEqual([false, false]);
    expect(rects.reduce((sum, { width, height }) => sum + width * height, 0)).toBeGreaterThan(0.45 * 1000 ** 2);
    expect(set.shownItems.length + set.hiddenCount).toBe(items.length);
});

test.each(Object.keys(PLACES))("at %s the text keeps clear of its icon, and the two hide together", (name) => {
    const { scene, text } = textStage();
    const town = text({ icon: "dot", iconSize: 20, placements: [name] });
    scene.render();
    const { x, y, width, height } = town.screenRect;
    expect(Math.max(x - 550, 530 - x - width, y - 550, 530 - y - height)).toBeNear(0, 0.51);
    text({ text: "", icon: "dot", iconSize: 2, priority: 1, padding: 0 });
    scene.render();
    expect(town.isShown).toBe(false);
});

test("an item's own settings go before the set's, and range, normal and layers hide it", () => {
    const { scene, camera, plane, labelSet, item } = textStage();
    const items = [
        item("fading", [0, -400]),
        item("unlimited", [0, -200], { maxDistance: Infinity }),
        item("too far", [0, 0], { maxDistance: 5 }),
        item("turned away", [0, 200], { normal: v(0, 0, 1) }),
        item("off", [0, 300], { enabled: false }),
    ];
    const set = labelSet({ items, maxDistance: 12, fadeDistance: 4, occludedOpacity: 0 });
    scene.render();
    expect(Object.fromEntries(set.shownItems.map(({ item, opacity }) => [item.text, opacity]))).toEqual({
        unlimited: 1,
        fading: expect.closeTo((12 - items[0].position.subtract(camera.position).length()) / 4),
    });
    camera.layerMask = 0x10000000;
    scene.render();
    expect([set.isShown, set.shownItems]).toEqual([false, []]);
    set.attachedNode.parent = Object.assign(plane(null), { layerMask: camera.layerMask });
    scene.render();
    expect(set.isShown).toBe(true);
});

test("an item that stays keeps its place, and updateItem takes up an edit", () => {
    const { labelSet, item, run } = textStage();
    const [far, near] = [item("far", [0, 0, 5]), item("near", [0, 0])];
    const set = labelSet({ items: [far] });
    run(1, 0.05);
    set.items = [near, far];
    run(1, 0.05);
    expect(set.shownItems).toMatchObject([{ item: far, opacity: 1, hiddenCount: 1 }]);
    near.priority = 1;
    set.updateItem(0);
    run(1, 0.05);
    expect(set.shownItems).toMatchObject([{ item: near, opacity: expect.closeTo(0.2) }]);
    set.items = set.items.map((each) => ({ ...each }));
    run(1, 0.05);
    expect(set.shownItems).toMatchObject([{ item: near, opacity: expect.closeTo(0.4) }]);
    set.items = [];
    expect(set.shownItems).toEqual([]);
});

test("after a cut to the other side of a globe, no name of the far side shows", () => {
    const { camera, labelSet, run } = textStage();
    const items = [-1, 1].flatMap((z) => [-1, 0, 1].map((y) => ({ text: `${z}`, position: v(0, y, z), normal: v(0, 0, z) })));
    const set = labelSet({ items, occludedOpacity: 0, group: null });
    run(2, 0.016);
    aim(camera, [0, 0, 10]);
    run(1, 0.016);
    expect(shownTexts(set)).toEqual(["1", "1", "1"]);
});

test.each([
    ["disabled", (node) => node.setEnabled(false)],
    ["at NaN", (node) => (node.position.x = NaN)],
    ["behind the camera", (node) => (node.position.z = -20)],
    [
        "in a container",
        (node, scene) => Object.assign(new AssetContainer(scene), { transformNodes: [node] }).removeAllFromScene(),
    ],
    ["disposed", (node) => node.dispose()],
])("text gives up its room when its node is %s", (_, change) => {
    const { scene, text } = textStage();
    const [rival, name] = [text({ priority: 1 }), text()];
    scene.render();
    change(rival.attachedNode, scene);
    scene.render();
    expect([shownOf(rival, name), rival.opacity, rival.screenRect.width]).toEqual([[false, true], 0, 0]);
});

test("an observer may remove labels, and the last leaves nothing behind", () => {
    const { scene, text, labelSet, item } = textStage();
    const before = observerCounts(scene);
    const labels = [text(), text({}, [0, 200]), labelSet({ items: [item("a", [0, -200])] })];
    labels[0].onShownChangedObservable.addOnce(() => labels.forEach((label) => label.attachedNode.dispose()));
    scene.render();
    scene.render();
    expect([shownOf(...labels), scene.isReady()]).toEqual([[false, false, false], true]);
    expect(observerCounts(scene)).toMatchObject(before);
});

describe("bad input", () => {
    const position = v(0, 0, 0);
    test.each([
        [{ text: 7 }, "TextLabel: text 7 is not text; use a string."],
        [{ text: "a".repeat(1001) }, "has 1001 characters; use at most 1000."],
        [{ font: "Arial" }, 'font "Arial" is not a CSS font; give a size and a family'],
        [{ color: "#ff" }, 'color "#ff" is not a CSS colour'],
        [{ background: "var(--panel)" }, "is not a CSS colour"],
        [{ icon: "" }, 'icon "" is not an icon'],
        [{ maxWidth: 0 }, "maxWidth 0 is not allowed"],
    ])("%# is refused by name", (options, message) => {
        expect(() => new TextLabelBehavior(options)).toThrow(message);
    });

    test.each([
        [null, "LabelSet: items[1] null is not an item"],
        [{ position }, "items[1].text undefined is not text"],
        [{ text: "a", position: v(0, NaN, 0) }, "items[1].position (0, NaN, 0) is not a finite vector"],
        [{ text: "a", position, priority: "1" }, 'items[1].priority "1" is not allowed'],
        [{ text: "a", position, people: 3 }, "items[1].people is no setting of an item; put your own values in data"],
        [{ text: "a", position, minDistance: 3, maxDistance: 2 }, "items[1].minDistance 3 is above maxDistance 2"],
    ])("item %# is refused with its index", (item, message) => {
        expect(() => new LabelSetBehavior({ items: [{ text: "fine", position }, item] })).toThrow(message);
    });

    test("too many items, or a bad edit, is refused; in a frame, with a warning", () => {
        const { scene, labelSet, item } = textStage();
        const [set, warned] = [labelSet({ items: [item("a", [0, 0]), item("b", [0, 100])] }), warnings()];
        expect(() => (set.items = Array(1_000_001))).toThrow("items has 1000001 entries; use at most 1000000");
        expect(() => set.updateItem(2)).toThrow("there is no item 2; the set has 2.");
        set.items[0].text = null;
        expect(() => set.updateItem(0)).toThrow("items[0].text null is not text");
        scene.onBeforeRenderObservable.addOnce(() => set.updateItem(0));
        scene.render();
        expect([set.shownItems.length, warned]).toEqual([2, [expect.stringContaining("The call is ignored.")]]);
        set.priority = 1;
        scene.render();
        expect([shownTexts(set), warned[1]]).toEqual([["b"], expect.stringContaining("It is left out.")]);
    });
});

describe("saving", () => {
    const name = {
        text: "Nautilus\n<b>",
        font: "bold 9px serif",
        background: "navy",
        priority: Infinity,
        afterPostProcesses: false,
    };
    const item = { text: "Bow", priority: Infinity, placements: ["top"], color: "red", normal: null, data: { id: [7] } };
    function harbour(options) {
        const set = textStage(options);
        const ship = set.plane({ mode: "cylindrical" }, { name: "ship" });
        ship.addBehavior(new TextLabelBehavior({ ...name, normal: v(1, 0, 0) }));
        const vectors = { position: v(1, 2, 3), worldOffset: v(4, 0, 0), screenOffset: new Vector2(5, 6) };
        ship.addBehavior(new LabelSetBehavior({ items: [{ ...item, ...vectors }], icon: "dot" }));
        return { ...set, ship };
    }
    function expectShip(ship, side = 1) {
        const [, text, set] = ship.behaviors;
        expect([text, set]).toMatchObject([name, { icon: "dot", items: [item] }]);
        const [{ position, worldOffset, screenOffset }] = set.items;
        expect([text.normal, position, worldOffset, screenOffset].flatMap((vector) => vector.asArray())).toBeNear([
            side,
            0,
            0,
            side,
            2,
            3,
            4,
            0,
            0,
            5,
            6,
        ]);
    }

    test.each(Object.keys(loadRoutes))("both come back through %s", async (route) => {
        const scene = await loadRoutes[route](asSource(save(harbour().scene)), {}, textStage());
        EnableBillboards(scene);
        expectShip(named(scene, "ship").at(-1));
    });

    test("a file of version 1 opens, and keeps the keys of an item that it does not know", async () => {
        const { scene } = textStage();
        const file = JSON.parse(readFileSync(new URL("../fixtures/text.babylon", import.meta.url), "utf8"));
        savedNode(file, "ship").metadata.billboardKit.beside[1].items[0].later = 3;
        await AppendSceneAsync(asSource(file), scene);
        EnableBillboards(scene);
        expectShip(scene.getMeshByName("ship"));
        expect(savedNode(save(scene), "ship").metadata).toEqual(savedNode(file, "ship").metadata);
    });

    test("both are cloned, and copied as code", () => {
        const { scene, ship } = harbour();
        for (const copy of [ship.clone("clone"), ship.createInstance("instance")]) expectShip(copy);
        const code = CodeFor(ship, { behavior: ship.behaviors[2], definition: LabelSetDefinition }, false);
        ship.removeBehavior(ship.behaviors[2]);
        new Function("scene", "LabelSetBehavior", "Vector2", "Vector3", code)(scene, LabelSetBehavior, Vector2, Vector3);
        expectShip(ship);
    });

    test.each([false, true])("both come back through glTF (right-handed: %s)", async (rightHanded) => {
        const json = await exported(harbour({ rightHanded }).scene);
        const { scene } = textStage({ rightHanded });
        await AppendSceneAsync(asSource(json), scene, { pluginExtension: ".gltf" });
        // In a left-handed scene the model is loaded mirrored, under a root that mirrors it back.
        expectShip(scene.getMeshByName("ship"), rightHanded ? 1 : -1);
    });

    test("data that JSON cannot hold is left out, with one warning", () => {
        const { scene, ship } = harbour();
        const warned = warnings();
        ship.behaviors[2].items[0].data.self = ship.behaviors[2].items[0].data;
        const [saved] = savedNode(save(scene), "ship").metadata.billboardKit.beside[1].items;
        delete item.data.self;
        expect([saved.text, saved.data, warned]).toEqual([
            "Bow",
            undefined,
            [expect.stringContaining("items[0].data is not saved")],
        ]);
    });

    test("the Editor's fields give lines, colours, normals and items", () => {
        const { node } = textStage();
        const text = Object.assign(new TextLabelScript(node(null)), { text: "a\\nb", background: " red ", normal: v(0, 1, 0) });
        const set = Object.assign(new LabelSetScript(node(null)), { items: '[{ "text": "Here", "position": [0, 1, 0] }]' });
        for (const script of [text, set]) script.onStart();
        expect(text.behavior).toMatchObject({ text: "a\nb", background: "red", icon: null, normal: { y: 1 } });
        expect(set.behavior).toMatchObject({ normal: null, items: [{ text: "Here", position: { y: 1 } }] });
    });
});

describe("wrapping", () => {
    const graphemesOf = (text) => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
    const wrap = (text, width) => Wrap(text, width, (line) => graphemesOf(line).length);

    test.each([
        ["one two three", 7, ["one two", "three"]],
        ["see (this), now", 8, ["see", "(this),", "now"]],
        ["well-known at -3", 5, ["well-", "known", "at -3"]],
        ["10\u00a0km away", 6, ["10\u00a0km", "away"]],
        ["東京。大阪", 3, ["東京。", "大阪"]],
        ["สวัสดีครับ", 5, ["สวัสดี", "ครับ"]],
        ["Donau\u00addampf", 7, ["Donau-", "dampf"]],
        ["\u2067אב גד!\u2069", 5, ["\u2067אב", "\u2067גד!\u2069"]],
        ["abcdefg", 3, ["abc", "def", "g"]],
        ["👨‍👩‍👧🇯🇵", 1, ["👨‍👩‍👧", "🇯🇵"]],
        ["a\r\n\nb", 9, ["a", "", "b"]],
    ])("%j in %i", (text, width, lines) => {
        expect(wrap(text, width)).toEqual(lines);
    });

    test("loses nothing, splits no grapheme, and fits", () => {
        const texts = fc.string({
            unit: fc.constantFrom("a", "e\u0301", " ", "-", "(", "。", "東", "क्षि", "👍🏽", "م"),
            maxLength: 40,
            size: "max",
        });
        const property = fc.property(texts, fc.integer({ min: 1, max: 12 }), (text, width) => {
            const lines = wrap(text, width).map(graphemesOf);
            const inked = (graphemes) => graphemes.filter((grapheme) => grapheme !== " ");
            expect(inked(lines.flat())).toEqual(inked(graphemesOf(text)));
            expect(Math.max(...lines.map((line) => graphemesOf(line.join("").trim()).length))).toBeLessThanOrEqual(width);
        });
        fc.assert(property, seeded(200));
    });
});

test("the atlas's rooms never overlap, and all of it can be used again", () => {
    const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 40 }), fc.nat(2)), {
        maxLength: 150,
        size: "max",
    });
    const property = fc.property(steps, (list) => {
        const [shelves, taken] = [new Shelves(), []];
        shelves.grow(128, 64);
        for (const [index, [width, height, action]] of list.entries()) {
            if (index === 50) shelves.grow(256, 128);
            if (action === 0 && taken.length > 0) shelves.giveBack(taken.splice(width % taken.length, 1)[0].room);
            const room = shelves.take(width, height);
            if (!room) continue;
            const { x, y } = room;
            expect(x + width <= shelves.width && y + height <= shelves.height).toBe(true);
            expect(
                taken.some(
                    (other) =>
                        x < other.x + other.width && other.x < x + width && y < other.y + other.height && other.y < y + height
                )
            ).toBe(false);
            taken.push({ room, x, y, width, height });
        }
        for (const { room } of taken) shelves.giveBack(room);
        expect(shelves.take(shelves.width, shelves.height)).toMatchObject({ x: 0, y: 0 });
    });
    fc.assert(property, seeded(40));
});
