// Where labels stand as things move, and when an app that draws on demand must draw.
import { describe, expect, jest, test } from "@jest/globals";
import { GetLabelLayout, NeedsFrame } from "babylonjs-billboard-kit";
import { LabelPlacer } from "../../src/behaviors/label/layout/placement.ts";
import { asArray, labelStage, PLACES, shownOf, SIZE, UNIT } from "../support/labelStage.js";
import { aim, degreesBetween, frontOf, radians, v, warnings } from "../support/stage.js";

const FRAME = 1 / 60;
const seededRandom = (seed) => () => (seed = (seed * 16807) % 2147483647) / 2147483647;

test.each(Object.keys(PLACES))("gap is the distance from the anchor to the rectangle, at %s", (name) => {
    const { scene, label } = labelStage();
    const tag = label({ placements: [name], gap: 30, snapToPixels: false });
    scene.render();
    const { x, y } = tag.screenRect;
    const nearest = [x, y].map((start) => Math.min(Math.max(540, start), start + 100) - 540);
    expect(Math.hypot(...nearest)).toBeNear(name === "center" ? 0 : 30, 0.02);
    expect(nearest.map((offset) => Math.sign(Math.round(offset)) + 0)).toEqual(PLACES[name]);
});

describe("the edge of the view", () => {
    test("makes a label take a place that is whole", () => {
        const { scene, label } = labelStage();
        const tag = label({ placements: ["right", "left"] }, [530, 0]);
        scene.render();
        expect(asArray(tag.screenRect)).toBeNear([970, 490, 100, 100], 0.02);
    });

    test("hides none of a crowd just after it comes in", () => {
        const { camera, label, run } = labelStage();
        const random = seededRandom(3);
        const labels = Array.from({ length: 80 }, () =>
            label({ priority: random() }, [500 + 700 * random(), 500 * random() - 250], { scale: [1, 0.4, 1] })
        );
        run(1, FRAME);
        const changes = labels.map((each) => {
            const told = [];
            each.onShownChangedObservable.add((isShown) => told.push(isShown));
            return told;
        });
        for (let frame = 0; frame < 120; frame++) {
            camera.position.x = (5 * frame) / UNIT;
            run(1, FRAME);
        }
        expect(changes.filter((told) => told[0]).length).toBeGreaterThan(20);
        expect(changes.filter((told) => told[0] && told.length > 1).length).toBeLessThanOrEqual(1);
    });

    test("is not the near plane of an orthographic camera that sees behind itself", () => {
        const { scene, camera, label } = labelStage();
        Object.assign(camera, { mode: 1, minZ: -100, orthoLeft: -5, orthoRight: 5, orthoTop: 5, orthoBottom: -5 });
        const labels = [-30, 0, -200].map((z, index) => label({ placements: ["top"] }, [0, 0], { at: [2 * index, 0, z] }));
        scene.render();
        expect(shownOf(...labels)).toEqual([true, true, false]);
        expect(asArray(labels[0].screenRect)).toBeNear([490, 440, 100, 100], 0.02);
    });

    test.each([
        ["right", [30, 0, 0], "y"],
        ["top", [0, 30, 0], "x"],
    ])("has waypoints side by side at the %s", (_, at, along) => {
        const { label, run } = labelStage();
        const goals = [0, 1, 2].map(() => label({ priority: Infinity, keepOnScreen: true }, [0, 0], { at }));
        for (let frame = 0; frame < 3; frame++) {
            run(1, FRAME);
            expect(goals.map(({ screenRect }) => screenRect[along]).sort()).toBeNear([388, 490, 592], 2.1);
        }
    });
});

test("a label goes back to its first place once that has stayed free, and fades between the two", () => {
    const { label, run } = labelStage();
    const [rival, shop] = [label({ priority: 1 }, [0, -60]), label({ placements: ["top", "bottom"] })];
    run(1, FRAME);
    rival.attachedNode.dispose();
    run(60, FRAME);
    expect([shop.screenRect.y, shop.opacity]).toBeNear([540, 1], 0.02);
    const history = Array.from(
        { length: 90 },
        () => (run(1, FRAME), [Math.round(shop.screenRect.y), shop.opacity, shop.isShown])
    );
    const move = history.findIndex(([y]) => y === 440);
    expect(history[move - 1][1] + history[move][1]).toBeLessThan(0.1);
    expect([history.at(-1), history.every(([, , isShown]) => isShown)]).toEqual([[440, 1, true], true]);
});

test("on a turning globe, few labels show or hide for less than a second, and none jumps", () => {
    const { node, label, run } = labelStage();
    const [globe, random] = [node(null), seededRandom(1)];
    const labels = Array.from({ length: 250 }, () => {
        const normal = v(random() - 0.5, random() - 0.5, random() - 0.5).normalize();
        const settings = { normal, occludedOpacity: 0, priority: random(), placements: ["right", "left"] };
        return {
            behavior: label(settings, [0, 0], { parent: globe, at: normal.scale(2.5).asArray(), scale: [0.7, 0.2, 1] }),
            since: -99,
        };
    });
    let [changes, blinks, jumps] = [0, 0, 0];
    for (let frame = 0; frame < 150; frame++) {
        globe.rotation.y = radians(frame / 3);
        run(1, 1 / 30);
        for (const each of labels) {
            const { isShown, opacity, screenRect } = each.behavior;
            if (frame > 0 && isShown !== each.isShown) {
                changes++;
                if (frame - each.since < 30) blinks++;
                each.since = frame;
            }
            if (Math.min(opacity, each.opacity) > 0.3 && Math.abs(screenRect.x - each.x) > 20) jumps++;
            Object.assign(each, { isShown, opacity, x: screenRect.x });
        }
    }
    expect(changes).toBeGreaterThan(50);
    expect([blinks < changes / 12, jumps]).toEqual([true, 0]);
});

describe.each([false, true])("normal (right-handed: %s)", (rightHanded) => {
    test("is in the authored space, under any scale, and counts at once", () => {
        const { camera, node, label, run } = labelStage({ rightHanded });
        // Stretching along Z flattens the plane x + z = 0 toward x = 0: its normal becomes (4, 0, 1).
        const parent = node(null, { scale: [1, 1, 4] });
        const tag = label({ normal: v(0, 0, 1), occludedOpacity: 0.25 }, [0, 0], { parent, turn: [0, 45, 0] });
        const opacityFrom = (position) => (aim(camera, position), run(30, FRAME), tag.opacity);
        expect([opacityFrom([3, 0, -10]), opacityFrom([2, 0, -10])]).toBeNear([1, 0.25]);
        opacityFrom([10, 0, 0]);
        aim(camera, [-10, 0, 0]);
        run(1, FRAME);
        expect(tag.opacity).toBeNear(0.25);
        tag.normal.z = -1;
        run(30, FRAME);
        expect(tag.opacity).toBe(1);
        tag.normal = null;
        expect([tag.normal, opacityFrom([10, 0, 0])]).toEqual([null, 1]);
    });
});

test("a label at rest stands on whole pixels, and one that moves slowly glides", () => {
    const { label, run } = labelStage();
    const tag = label({}, [0.3, 0.7]);
    run(1, FRAME);
    expect(asArray(tag.screenRect)).toBeNear([490, 491, 100, 100], 0.002);
    for (let frame = 1; frame <= 8; frame++) {
        tag.attachedNode.position.x += 0.1 / UNIT;
        run(1, FRAME);
        expect(tag.screenRect.x).toBeNear(490 + 0.1 * frame, 0.002);
    }
    run(4, FRAME);
    expect(tag.screenRect.x).toBeNear(491, 0.002);
});

test("hiddenCount is the number of labels in view that one keeps hidden", () => {
    const { scene, label } = labelStage();
    const labels = [label({ priority: 1 }), label({}, [30, 0]), label({}, [0, 30]), label({}, [300, 0]), label({ group: null })];
    scene.render();
    expect(labels.map(({ hiddenCount }) => hiddenCount)).toEqual([2, 0, 0, 0, 0]);
});

describe("keepClear", () => {
    test("moves labels to another place, hides those that have none, and is read in each frame", () => {
        const { scene, label, run } = labelStage();
        const panel = { x: 0, y: 0, width: SIZE, height: 530 };
        GetLabelLayout(scene).keepClear.push(panel);
        const labels = [label({ placements: ["top", "bottom"] }), label({ group: null, priority: Infinity }, [300, -200])];
        run(1, FRAME);
        expect([shownOf(...labels), Math.round(labels[0].screenRect.y)]).toEqual([[true, false], 540]);
        run(10, FRAME);
        panel.height = 100;
        run(1, FRAME);
        expect(shownOf(...labels)).toEqual([true, true]);
    });

    test("refuses what is no area, and only warns of one that is pushed", () => {
        const { scene, label } = labelStage();
        const [layout, warned, tag] = [GetLabelLayout(scene), warnings(), label()];
        expect(() => (layout.keepClear = [{ x: 1 }])).toThrow("keepClear[0] (1, undefined) is neither an element nor");
        expect(() => (layout.occluderPredicate = true)).toThrow("occluderPredicate true is not a function");
        layout.keepClear.push(null);
        scene.render();
        scene.render();
        expect([tag.isShown, warned]).toEqual([true, [expect.stringContaining("keepClear[0] null")]]);
    });
});

describe("drawing on demand", () => {
    /** Draws while the kit asks for it. @returns the number of frames */
    function drain({ scene, run }) {
        let frames = 0;
        for (; NeedsFrame(scene) && frames < 1000; frames++) run(1, FRAME);
        return frames;
    }

    test("finishes fades, and then asks for nothing and lays nothing out", () => {
        const set = labelStage();
        expect(NeedsFrame(set.scene)).toBe(false);
        const [tag, rival] = [set.label(), set.label({ priority: 1 }, [300, 0])];
        expect(drain(set)).toBeLessThan(10);
        rival.attachedNode.position.x = 0;
        set.run(1, 5);
        expect(tag.opacity).toBeGreaterThan(0.8);
        expect(drain(set)).toBeNear(15, 2);
        expect(tag.opacity).toBe(0);

        const layouts = jest.spyOn(LabelPlacer.prototype, "run");
        set.run(3, FRAME);
        expect([layouts.mock.calls.length, NeedsFrame(set.scene)]).toEqual([0, false]);
        tag.priority = 2;
        drain(set);
        expect([tag.opacity, rival.opacity]).toEqual([1, 0]);
    });

    test("finishes an easing turn", () => {
        const set = labelStage();
        const mesh = set.plane({ halfLife: 0.1 });
        drain(set);
        aim(set.camera, [10, 0, 0]);
        set.run(1, FRAME);
        expect(drain(set)).toBeNear(64, 4);
        expect(degreesBetween(frontOf(mesh), v(1, 0, 0))).toBeLessThan(0.1);
    });
});
