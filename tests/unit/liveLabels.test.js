// Labels whose data changes: ids, additions and removals, bars and tweens, and who wins a place.
import { describe, expect, test } from "@jest/globals";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import "@babylonjs/core/Culling/ray.js";
import { EnableBillboards, GetBehavior, LabelSetBehavior, NeedsFrame } from "babylonjs-billboard-kit";
import fc from "fast-check";
import { seeded } from "../support/arbitraries.js";
import { asSource, loadRoutes, named, save } from "../support/files.js";
import { asArray, shownOf, shownTexts, SIZE, textStage } from "../support/labelStage.js";
import { stage, v, warnings } from "../support/stage.js";

describe("items", () => {
    test("with an id, a new object with a new text goes on fading where the old one was", () => {
        const { run, labelSet, item, text } = textStage();
        const rival = text({ priority: 1 });
        const sensors = (tick) => [item(`${tick} bar`, [0, 0], { id: "boiler" })];
        const set = labelSet({ items: sensors(0), fadeTime: 1 });
        run(1, 0.1);
        rival.enabled = false;
        for (let tick = 1; tick <= 5; tick++) {
            set.items = sensors(tick);
            run(1, 0.1);
        }
        expect([shownTexts(set), set.opacity]).toEqual([["5 bar"], expect.closeTo(0.5, 3)]);
    });

    test("a repeated id is refused by its index, and nothing is lost", () => {
        const { labelSet, item } = textStage();
        const [a, b, c] = ["a", "b", "c"].map((id) => item(id, [0, 0], { id }));
        expect(() => labelSet({ items: [a, b, { ...a }] })).toThrow('items[2].id "a" is also that of items[0]');
        expect(() => labelSet({ items: [{ ...a, id: NaN }] })).toThrow("items[0].id NaN is no id");
        const set = labelSet({ items: [a, b] });
        expect(() => set.addItems([c, { ...b }])).toThrow('items[1].id "b" is also that of an item in the set');
        expect(() => set.addItems([a])).toThrow("items[0] is in the set already");
        expect(() => set.addItems(c)).toThrow("addItems takes an array");
        expect(() => set.updateItem(c)).toThrow('the item "c" is not in the set');
        expect(() => set.updateItem(Object.assign(b, { id: "a" }))).toThrow("is also that of another item");
        expect(set.items).toEqual([a, b]);
    });

    test.each([0, 5000])("any history of edits, beside %i other items, shows what a plain array holds", (others) => {
        const step = fc.tuple(
            fc.constantFrom("add", "remove", "edit", "swap", "index", "assign", "read", "draw", "readd"),
            fc.nat(24)
        );
        const history = (steps) => {
            const { scene, labelSet, item } = textStage();
            const behind = Array.from({ length: others }, (_, index) => item("unseen", [index, 0, -20]));
            const make = (id, text) => item(text, [200 * (id % 5) - 400, 200 * Math.floor(id / 5) - 400], { id });
            const set = labelSet({ items: behind, fadeTime: 0 });
            const node = set.attachedNode;
            let model = [];
            for (const [count, [action, id]] of steps.entries()) {
                const at = model.findIndex((each) => each.id === id);
                const fresh = make(id, `${action} ${count}`);
                if (action === "add" && at < 0) set.addItems([fresh]);
                if (action === "add" && at < 0) model.push(fresh);
                if (action === "remove") set.removeItems([count % 2 ? id : fresh]);
                if (action === "remove") model = model.filter((each) => each.id !== id);
                if (action === "edit" && at >= 0) set.updateItem(Object.assign(model[at], { text: fresh.text }));
                if (action === "swap" && at >= 0) set.updateItem((model[at] = fresh));
                if (action === "index" && at >= 0) Object.assign(model[at], { text: fresh.text });
                if (action === "index" && at >= 0) set.updateItem(others + at);
                if (action === "assign") set.items = [...behind, ...(model = model.toReversed().map((each) => ({ ...each })))];
                if (action === "read") expect(set.items.slice(others)).toEqual(model);
                if (action === "readd") node.removeBehavior(set).addBehavior(set);
                if (action === "draw") scene.render();
            }
            for (let frame = 0; frame < 4; frame++) scene.render();
            expect(shownTexts(set).sort()).toEqual(model.map(({ text }) => text).sort());
            expect(set.items.slice(others)).toEqual(model);
            scene.dispose();
        };
        fc.assert(fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), history), {
            ...seeded,
            numRuns: others ? 6 : 40,
        });
    });

    test("what was added and removed is saved and copied, with ids and the new looks", async () => {
        const { scene, labelSet, item } = textStage();
        const looks = { bar: 0, barColor: "red", alpha: 0.5, scale: 2, iconColor: "gold", keepIcon: true };
        const set = labelSet({ items: [item("gone", [0, 0], { id: 1 })], ...looks });
        set.attachedNode.name = "map";
        set.addItems([item("new", [0, 0], { id: 0, ...looks, bar: null })]);
        set.removeItems([1]);
        const loaded = stage().scene;
        EnableBillboards(loaded);
        await loadRoutes.AppendSceneAsync(asSource(save(scene)), {}, { scene: loaded });
        for (const node of [set.attachedNode.clone("copy"), ...named(loaded, "map")]) {
            expect(GetBehavior(node, LabelSetBehavior)).toMatchObject({
                ...looks,
                items: [{ id: 0, text: "new", ...looks, bar: null }],
            });
        }
    });
});

describe("looks", () => {
    test("a bar adds to the rectangle, a scale multiplies it, and an alpha of 0 gives up the place", () => {
        const { scene, text } = textStage();
        const still = { snapToPixels: false, fadeTime: 0 };
        const [unit, other] = [text({ text: "Orc", priority: 1, ...still }), text(still)];
        scene.render();
        const { width, height } = unit.screenRect;
        unit.set({ bar: 0.5, scale: 2, alpha: 0.25 });
        scene.render();
        const [wide, high] = [2 * Math.max(width, 40), 2 * (height + 7)];
        expect(asArray(unit.screenRect)).toBeNear([(SIZE - wide) / 2, (SIZE - high) / 2, wide, high], 0.01);
        expect([unit.opacity, ...shownOf(unit, other)]).toEqual([0.25, true, false]);
        unit.alpha = 0;
        scene.render();
        expect(shownOf(unit, other)).toEqual([false, true]);
    });

    test("with keepIcon the icon stays, at full opacity, while its text has no room", () => {
        const { run, text } = textStage();
        const [kept, plain] = [0, 200].map((y) => text({ icon: "dot", keepIcon: y === 0 }, [0, y]));
        run(1, 0.05);
        const whole = kept.screenRect;
        const rivals = [0, 200].map((y) => text({ priority: 1 }, [60, y]));
        const opacities = new Set();
        const watch = () => Array.from({ length: 12 }, () => (run(1, 0.05), opacities.add(kept.opacity)));
        watch();
        expect([shownOf(kept, plain), asArray(kept.screenRect)]).toEqual([
            [true, false],
            [SIZE / 2 - 8, SIZE / 2 - 8, 16, 16],
        ]);
        rivals[0].enabled = false;
        watch();
        expect([kept.screenRect, [...opacities]]).toEqual([whole, [1]]);
    });

    test.each(["text", "label"])("a %s that leaves its range gives up its place at once, and fades out", (kind) => {
        const set = textStage();
        const [near, other] = [set[kind]({ maxDistance: 10.2, fadeTime: 1, priority: 1 }), set.text({ fadeTime: 0 })];
        const isPicked = () => set.scene.pick(SIZE / 2, SIZE / 2).hit;
        set.run(2, 0.25);
        expect([near.opacity, isPicked()]).toEqual([1, kind === "label"]);
        set.camera.position.z -= 0.5;
        set.run(1, 0.25);
        expect([shownOf(near, other), isPicked()]).toEqual([[false, true], false]);
        const opacities = [near.opacity, ...[1, 2, 3, 4].map(() => (set.run(1, 0.25), near.opacity))];
        expect(opacities).toBeNear([0.75, 0.5, 0.25, 0, 0], 1e-6);
    });
});

describe("who wins", () => {
    test.each([
        ["dimmed", { normal: v(0, 0, 1), occludedOpacity: 0.3 }],
        ["faded by its range", { maxDistance: 10.03, fadeDistance: 1 }],
    ])("on a tie, a label in plain view hides one that is %s", (_, settings) => {
        for (const kind of ["text", "label"]) {
            const set = textStage();
            const faint = set[kind](settings);
            set.run(2, 0.1);
            const clear = set[kind]({}, [5, 0, 1]);
            set.run(2, 0.1);
            expect(shownOf(faint, clear)).toEqual([false, true]);
        }
    });

    test("a label that a clip plane cuts away gives up its place", () => {
        const { scene, label } = textStage();
        const [cut, other] = [label({ priority: 1 }, [0, 0, -2]), label()];
        const shownWith = (plane) => ((scene.clipPlane3 = plane), scene.render(), shownOf(cut, other));
        expect([null, new Plane(0, 0, -1, -1), new Plane(1, 0, 0, 0)].map(shownWith)).toEqual([
            [true, false],
            [false, true],
            [true, false],
        ]);
    });

    test("a value that crosses 100 and back moves its neighbour once, and in time gives the room up", () => {
        const { scene, run, text } = textStage();
        // "99.9" is 35 pixels wide and "100.0" 43. The neighbour is 66.
        const [value, neighbour] = [text({ text: "99.9", priority: 1, placements: ["right"] }), text({}, [74, 0])];
        const changes = [];
        neighbour.onShownChangedObservable.add((isShown) => changes.push(isShown));
        for (let second = 0; second <= 10; second++) {
            value.text = second % 2 ? "100.0" : "99.9";
            run(10, 0.1);
        }
        expect(changes).toEqual([true, false]);
        for (let frame = 0; frame < 100 && NeedsFrame(scene); frame++) run(1, 0.1);
        expect([changes, NeedsFrame(scene)]).toEqual([[true, false, true], false]);
    });

    test("a village that has just been placed does not keep a city waiting", () => {
        const { run, text } = textStage();
        const [capital, city, village] = [
            text({ priority: 100 }, [0, -8]),
            text({ priority: 50 }),
            text({ priority: 1 }, [0, 10]),
        ];
        const drift = (frames) => {
            for (let frame = 0; frame < frames; frame++) {
                for (const { attachedNode } of [capital, city, village]) attachedNode.position.x += 0.001;
                run(1, 1 / 60);
            }
        };
        drift(3);
        capital.attachedNode.position.y += 0.08;
        drift(3);
        expect(shownOf(city, village)).toEqual([false, true]);
        capital.enabled = false;
        drift(1);
        expect(shownOf(city, village)).toEqual([true, false]);
    });
});

test("an edit in a frame that is refused is one warning", () => {
    const { scene, labelSet } = textStage();
    const [set, warned] = [labelSet({}), warnings()];
    scene.onBeforeRenderObservable.add(() => set.addItems([{ text: "Nowhere" }]));
    scene.render();
    scene.render();
    expect([set.items, warned]).toEqual([[], [expect.stringContaining("items[0].position undefined")]]);
});
