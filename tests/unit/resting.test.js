// One clock: it keeps real time, and lets an app that draws on demand rest.
import { describe, expect, jest, test } from "@jest/globals";
import * as kit from "babylonjs-billboard-kit";
import { asSource, loadRoutes, save } from "../support/files.js";
import { numbered, sheetFiles, tags } from "../support/sheets.js";
import { aim, degreesBetween, frontOf, stage, v } from "../support/stage.js";
import { segmentsOf } from "../support/trailStage.js";

const { GetBillboard, NeedsFrame } = kit;
const STEP = 0.016;

/** Ten frames of a tenth of a second, and a still. */
const loadSheet = (scene) =>
    kit.LoadSpriteSheetAsync(
        sheetFiles(
            numbered(11, (index) => ({ name: `frame ${index}`, duration: 100 })),
            { meta: tags(["still", 10, 10], ["attack", 0, 9]) }
        ),
        scene
    );

/** Each way to draw on demand has a frame of the scene, and a time in which it draws none. The wall clock is the test's. */
const LOOPS = {
    "a render loop that skips the scene"({ engine, scene }, pass) {
        const frame = (draws) => {
            pass(STEP);
            engine.beginFrame();
            if (draws) scene.render();
            engine.endFrame();
        };
        return { draw: () => frame(true), rest: (seconds) => numbered(seconds / STEP, () => frame(false)) };
    },
    "a render loop that stops"({ engine, scene }, pass) {
        const draw = () => {
            pass(STEP);
            engine.beginFrame();
            scene.render();
            engine.endFrame();
        };
        return { draw, rest: pass };
    },
    "bare calls of render": ({ scene }, pass) => ({ draw: () => (pass(STEP), scene.render()), rest: pass }),
};

describe.each(Object.keys(LOOPS))("with %s", (name) => {
    async function onDemand() {
        const set = stage();
        const sheet = await loadSheet(set.scene);
        let now = 0;
        jest.spyOn(performance, "now").mockImplementation(() => 1000 * now);
        // The engine reads a clock that it has bound already.
        const { sampleFrame } = set.engine.performanceMonitor ?? {};
        const monitor = set.engine._performanceMonitor;
        monitor.sampleFrame = () => (sampleFrame ?? Object.getPrototypeOf(monitor).sampleFrame).call(monitor, 1000 * now);
        const { draw, rest } = LOOPS[name](set, (seconds) => (now += seconds));
        return { ...set, sheet, rest, draw: (count = 1) => numbered(count, draw) };
    }

    test("a clip that starts after a rest plays all its frames, and one that was playing unseen has kept real time", async () => {
        const { scene, sheet, draw, rest } = await onDemand();
        const [hero, unseen] = ["still", "attack"].map((clip) => GetBillboard(kit.CreateSprite("hero", { sheet, clip })));
        unseen.attachedNode.position.z = -100;
        await scene.whenReadyAsync();
        draw(3);
        const started = unseen.time;
        expect(NeedsFrame(scene)).toBe(false);
        rest(3.2);
        hero.set({ clip: "attack", loop: false });
        const spawned = GetBillboard(kit.CreateSprite("spawned", { sheet, clip: "attack" }));
        draw();
        expect([hero.time, spawned.time, unseen.time - started]).toBeNear([STEP, STEP, 3.2 + STEP]);
        const frames = new Set([hero.frame]);
        for (let count = 0; count < 70; count++) frames.add((draw(), hero.frame));
        expect(frames.size).toBe(10);
    });

    test("a turn that starts after a rest takes its whole time", async () => {
        const { scene, camera, plane, draw, rest } = await onDemand();
        const mesh = plane({ mode: "cylindrical", halfLife: 10 * STEP });
        draw(3);
        expect(NeedsFrame(scene)).toBe(false);
        rest(3.2);
        aim(camera, [10, 0, 0]);
        draw(10);
        expect(degreesBetween(frontOf(mesh), v(1, 0, 0))).toBeCloseTo(45, 3);
        // A turn that is under way keeps real time.
        rest(19 * STEP);
        draw();
        expect(degreesBetween(frontOf(mesh), v(1, 0, 0))).toBeCloseTo(45 / 4, 3);
    });

    test("a trail whose node moves after a rest is laid from where the node stood", async () => {
        const { node, draw, rest } = await onDemand();
        const trail = new kit.TrailBehavior();
        const bolt = node(null).addBehavior(trail);
        draw(3);
        rest(3.2);
        bolt.position.x = 1;
        draw();
        const [{ from, fromAge }] = segmentsOf(trail);
        expect([from.x, fromAge]).toBeNear([0, STEP], 1e-4);
    });

    test("a paused scene needs no frames, and goes on from where it was", async () => {
        const { scene, sheet, draw, rest } = await onDemand();
        const hero = GetBillboard(kit.CreateSprite("hero", { sheet, clip: "attack" }));
        hero.onFrameChangedObservable.add(() => {});
        await scene.whenReadyAsync();
        draw(3);
        const { time } = hero;
        scene.animationTimeScale = 0;
        const needs = [NeedsFrame(scene), (draw(), NeedsFrame(scene))];
        rest(3.2);
        scene.animationTimeScale = 1;
        expect([...needs, NeedsFrame(scene)]).toEqual([true, false, true]);
        draw();
        expect(hero.time - time).toBeCloseTo(STEP);
    });

    if (name === "a render loop that skips the scene")
        test("a pause counts though the scene is not drawn during it, as behind a menu", async () => {
            const { scene, sheet, draw, rest } = await onDemand();
            const hero = GetBillboard(kit.CreateSprite("hero", { sheet, clip: "attack" }));
            draw(3);
            const { time } = hero;
            scene.animationTimeScale = 0;
            rest(3.2);
            scene.animationTimeScale = 1;
            draw();
            expect(hero.time - time).toBeCloseTo(STEP);
        });

    test("a clip keeps real time when only every other frame is drawn", async () => {
        const { sheet, draw, rest } = await onDemand();
        const hero = GetBillboard(kit.CreateSprite("hero", { sheet, clip: "attack" }));
        draw(2);
        hero.time = 0;
        for (let count = 0; count < 20; count++) (rest(STEP), draw());
        expect(hero.time).toBeCloseTo(40 * STEP);
    });
});

test("a copy of a disabled template starts at the time last assigned, also once the template has been saved and loaded", async () => {
    const { scene, run } = stage();
    const template = kit.CreateSprite("puff", { sheet: await loadSheet(scene), clip: "attack", loop: false, time: 0.2 });
    run(3, 0.1);
    const timesOf = (mesh) => [mesh.clone("copy"), mesh.createInstance("copy")].map((copy) => GetBillboard(copy).time);
    expect(timesOf(template)).toBeNear([0.5, 0.5]);
    template.setEnabled(false);
    run(20, 0.1);
    expect(timesOf(template)).toBeNear([0.2, 0.2]);

    const other = await loadRoutes.LoadSceneAsync(asSource(save(scene)), {}, stage());
    kit.EnableBillboards(other);
    await other.whenReadyAsync();
    const loaded = other.getMeshByName("puff");
    expect([GetBillboard(loaded).time, ...timesOf(loaded)]).toBeNear([1, 0.2, 0.2]);
});
