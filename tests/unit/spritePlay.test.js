// What a game does with sprites: single plays, the frame that hits, layers and sides.
import { describe, expect, test } from "@jest/globals";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { CreateSprite, EnableBillboards, GetBillboard, LoadSpriteSheetAsync, NeedsFrame } from "babylonjs-billboard-kit";
import { designer } from "../support/designer.js";
import { asSource, loadRoutes, named, save } from "../support/files.js";
import { numbered, sheetFiles, tags } from "../support/sheets.js";
import { pointOf, radians, stage, v, warnings } from "../support/stage.js";

const SIDES = ["down", "left", "up", "right"];
/** At ten frames a second: "idle" of two frames and "attack" of four, from four sides, and "die" of three. */
function filesOf(name, withDeath = true) {
    const clips = SIDES.flatMap((side) => [
        [`idle ${side}`, 2],
        [`attack ${side}`, 4],
    ]).concat(withDeath ? [["die", 3]] : []);
    const frames = clips.flatMap(([clip, count]) => numbered(count, (step) => `${name} ${clip} ${step}`));
    const ranges = clips.map(([clip, count]) => [
        clip,
        frames.indexOf(`${name} ${clip} 0`),
        frames.indexOf(`${name} ${clip} 0`) + count - 1,
    ]);
    return sheetFiles(frames, { name, meta: tags(...ranges) });
}

async function game() {
    const set = stage();
    const [sheet, plate] = await Promise.all(
        [filesOf("body"), filesOf("plate", false)].map((files) => LoadSpriteSheetAsync(files, set.scene))
    );
    const create = (name, options) => {
        const mesh = CreateSprite(name, { sheet, clip: "idle", ...options });
        mesh.rotation.y = Math.PI;
        return [mesh, GetBillboard(mesh)];
    };
    const [hero, sprite] = create("hero");
    return { ...set, sheet, plate, create, hero, sprite };
}

async function reloaded(scene, route) {
    const loaded = await route(asSource(save(scene)), {}, stage());
    EnableBillboards(loaded);
    await loaded.whenReadyAsync();
    return loaded;
}

/** What a promise has given once those before it have run. */
const outcomeOf = (promise) => Promise.race([promise, new Promise((resolve) => setTimeout(resolve, 0, "pending"))]);

describe("playAsync", () => {
    test.each([0.01, 0.11, 0.55])("plays once and goes on to the next clip on time, in frames of %f s", async (seconds) => {
        const { sprite, run } = await game();
        const ended = [];
        sprite.onClipEndObservable.add((clip) => ended.push(clip));
        const playing = sprite.playAsync("attack", { next: "idle" });
        expect([sprite.clip, sprite.loop, sprite.frameCount, sprite.duration]).toEqual(["attack", null, 4, 0.4]);
        run(Math.round(0.55 / seconds), seconds);
        expect([await outcomeOf(playing), sprite.clip, sprite.loop, ended]).toEqual([true, "idle", null, ["attack"]]);
        expect(sprite.time).toBeNear(0.15);
        run(1, 1);
        expect(sprite.time).toBeNear(1.15);
    });

    test("has its own speed, holds its last frame with no next, and leaves the settings to the next clip", async () => {
        const { sprite, run, scene } = await game();
        const playing = sprite.playAsync("attack", { speed: 2 });
        run(1, 0.15);
        expect([await outcomeOf(playing), sprite.frameIndex, sprite.speed, NeedsFrame(scene)]).toEqual(["pending", 3, 1, true]);
        run(3, 0.1);
        expect([await outcomeOf(playing), sprite.frame, NeedsFrame(scene)]).toEqual([true, "body attack down 3", false]);
        sprite.clip = "idle";
        run(1, 0.35);
        expect([sprite.time, sprite.frameIndex]).toBeNear([0.35, 1]);
    });

    test.each([
        ["another clip", ({ sprite }) => (sprite.clip = "die")],
        ["another play of the same clip", ({ sprite }) => sprite.playAsync("attack", { loop: true })],
        ["its removal", ({ hero, sprite }) => hero.removeBehavior(sprite)],
        ["its node's disposal", ({ hero }) => hero.dispose()],
        ["its scene's disposal", ({ scene }) => scene.dispose()],
    ])("gives false if %s comes first", async (_, interrupt) => {
        const set = await game();
        const playing = set.sprite.playAsync("attack", { next: "idle" });
        set.run(1, 0.2);
        interrupt(set);
        expect(await outcomeOf(playing)).toBe(false);
        if (!set.scene.isDisposed) set.run(1, 0.5);
        expect(set.sprite.clip).not.toBe("idle");
    });

    test("waits in a pause, and ends for a node that is disabled, which goes on to its next once it is enabled", async () => {
        const { sprite, hero, run, scene } = await game();
        const playing = sprite.playAsync("attack", { next: "idle" });
        scene.animationTimeScale = 0;
        run(3, 0.2);
        expect(await outcomeOf(playing)).toBe("pending");
        scene.animationTimeScale = 1;
        hero.setEnabled(false);
        run(4, 0.2);
        expect([await outcomeOf(playing), sprite.clip]).toEqual([true, "attack"]);
        hero.setEnabled(true);
        run(1, 0.01);
        expect(sprite.clip).toBe("idle");
    });

    test.each([
        ["fly", {}, 'clip "fly" is not in the sheet'],
        ["attack", { next: "fly" }, 'clip "fly" is not in the sheet'],
        ["attack", { speed: NaN }, "speed NaN is not allowed"],
        ["attack", { then: "idle" }, 'playAsync has no option "then"'],
    ])("refuses %s with %j, and the play under way goes on", async (clip, options, message) => {
        const { sprite, run } = await game();
        const playing = sprite.playAsync("die");
        await expect(sprite.playAsync(clip, options)).rejects.toThrow(`Sprite on "hero": ${message}`);
        run(1, 0.31);
        expect(await outcomeOf(playing)).toBe(true);
    });

    test.each([["a clone", null], ...Object.entries(loadRoutes).slice(0, 2)])("goes on in %s, with its next", async (_, load) => {
        const { sprite, hero, run, scene } = await game();
        sprite.playAsync("attack", { next: "idle", speed: 0.5 });
        run(1, 0.5);
        const loaded = load ? await reloaded(scene, load) : scene;
        const copy = GetBillboard(load ? named(loaded, "hero")[0] : hero.clone("copy"));
        await copy.whenReadyAsync();
        const states = [0.2, 0.2].map((seconds) => {
            loaded.getEngine()._deltaTime = 1000 * seconds;
            loaded.render();
            return [copy.clip, copy.frameIndex, copy.speed];
        });
        expect(states).toEqual([
            ["attack", 3, 1],
            ["idle", 1, 1],
        ]);
    });
});

test("each frame's index is told once, also those that a long frame passes over, and turning tells none", async () => {
    const { sprite, hero, run } = await game();
    const heard = [];
    sprite.onFrameIndexChangedObservable.add((index) => heard.push(`${sprite.clip} ${index}`));
    run(1, 0.01);
    for (let turn = 0; turn < 4; turn++) [(hero.rotation.y += Math.PI / 2), run(1, 0.01)];
    expect(heard.splice(0)).toEqual(["idle 0"]);
    for (let round = 0; round < 2; round++) {
        sprite.playAsync("attack");
        run(1, 0.25);
        run(2, 0.25);
        expect(heard.splice(0)).toEqual(numbered(4, (index) => `attack ${index}`));
    }
    sprite.playAsync("die", { speed: -1 });
    run(1, 1);
    expect(heard).toEqual(["die 2", "die 1", "die 0"]);
});

describe("a follower", () => {
    test("reads as its leader's clip and time, and as its own again once it has left", async () => {
        const { create, hero, sprite, run } = await game();
        const [, sword] = create("sword", { follows: hero, speed: 0 });
        sprite.clip = "attack";
        run(2, 0.1);
        expect([sword.clip, sword.time]).toEqual(["attack", sprite.time]);
        sword.follows = null;
        expect([sword.clip, sword.time]).toEqual(["idle", 0]);
    });

    test.each([
        ["is disposed of", ({ hero }) => hero.dispose(), {}],
        ["starts another clip", ({ sprite }) => sprite.set({ clip: "idle" }), {}],
        ["goes on to its next", () => {}, { next: "idle" }],
        ["holds its last frame", () => {}, {}],
    ])("hears once of the end of a clip whose leader then %s", async (_, atEnd, options) => {
        const set = await game();
        const heard = [];
        set.sprite.onClipEndObservable.add(() => atEnd(set));
        let last = set.hero;
        for (const name of ["armour", "plume"]) {
            const [mesh, follower] = set.create(name, { follows: last });
            follower.onClipEndObservable.add((clip) => heard.push(`${name} ${clip}`));
            last = mesh;
        }
        void set.sprite.playAsync("attack", options);
        set.run(8, 0.1);
        expect(heard).toEqual(["armour attack", "plume attack"]);
    });

    test("in a long line that keeps in step stays where it stands, and still has its armour before it", async () => {
        const { scene, hero, create } = await game();
        const line = [hero];
        for (let index = 1; index < 200; index++) {
            line.push(create("dancer", { follows: line.at(-1) })[0]);
            line[index].position.x = index / 100;
        }
        const [armour] = create("armour", { follows: line[100] });
        const depthOf = (mesh) => mesh.getWorldMatrix().m[14];
        scene.render();
        armour.parent = line[100];
        scene.render();
        expect([50, 100, 199].map((index) => depthOf(line[index]))).toBeNear([0, 0, 0], 1e-6);
        expect(depthOf(armour)).toBeNear(depthOf(line[1]), 1e-4);
        expect(depthOf(armour)).toBeLessThan(0);
    });

    test("shows its leader's clip, time and side, whatever its own, through a chain too, and nothing for a clip that it lacks", async () => {
        const { hero, sprite, plate, create, run, view, scene } = await game();
        const warned = warnings();
        const [armour, first] = create("armour", { sheet: plate, follows: hero, speed: 3 });
        const [, second] = create("plume", { sheet: plate, follows: armour });
        armour.rotation.y = 1;
        sprite.playAsync("attack");
        run(1, 0.25);
        view([0, 0, 10]);
        run(0, 0);
        expect([first.frame, second.frame, second.frameIndex]).toEqual(["plate attack up 3", "plate attack up 3", 3]);
        sprite.clip = "die";
        run(2, 0.01);
        const hit = scene.pickWithRay(new Ray(v(0, 0.5, 10), v(0, 0, -1)));
        expect([first.frame, hit.pickedMesh.name, warned.length]).toEqual([null, "hero", 2]);
        hero.removeBehavior(sprite);
        expect(first.frame).toMatch(/^plate idle/);
    });

    test.each([["as made", null], ["in a clone", null], ...Object.entries(loadRoutes).slice(0, 1)])(
        "is nearer than its leader and than those that joined before it, %s",
        async (how, load) => {
            const { hero, plate, create, scene } = await game();
            const layers = ["a", "b", "c"].map((name) => create(name, { sheet: plate }));
            for (const [mesh] of layers) mesh.setParent(hero);
            for (const index of [2, 0, 1]) layers[index][1].follows = hero;
            const root = load ? named(await reloaded(scene, load), "hero")[0] : how === "in a clone" ? hero.clone("copy") : hero;
            await root.getScene().whenReadyAsync();
            root.getScene().render();
            const byDepth = [root, ...root.getChildMeshes()].sort((a, b) => pointOf(b).z - pointOf(a).z);
            expect(byDepth.slice(1).map(({ name }) => name.at(-1))).toEqual(["c", "a", "b"]);
            expect(new Set(byDepth.map((mesh) => pointOf(mesh).z)).size).toBe(4);
            expect(pointOf(byDepth[3])).toBeNear([0, 0, 0], 0.02);
        }
    );

    test("in a circle plays its own clip with a warning, and a chain of 3,000 overflows nothing", async () => {
        const { hero, sprite, run } = await game();
        const warned = warnings();
        let last = hero;
        for (let count = 0; count < 3000; count++)
            last = GetBillboard(hero.createInstance("link")).set({ follows: last }).attachedNode;
        sprite.clip = "die";
        run(1, 0.1);
        expect([GetBillboard(last).frame, warned]).toEqual(["body die 1", []]);
        sprite.follows = hero.instances[0];
        run(1, 0.1);
        expect(GetBillboard(last).frame).toBe("body idle down 0");
        expect(warned[0]).toMatch(/lead in a circle/);
    });
});

describe("sides", () => {
    test.each([true, false])("a sprite's child has its parent's heading, with its own turning %s", async (enabled) => {
        const { hero, sprite, create, view } = await game();
        const [armour, child] = create("armour", { enabled });
        Object.assign(armour, { parent: hero }).rotation.y = 0;
        for (const degrees of [0, 80, 170, 260]) {
            hero.rotation.y = radians(degrees);
            view([7, 3, -2]);
            expect(child.frame).toBe(sprite.frame);
        }
    });

    test.each(["first", "last"])(
        "two with one place and heading agree in every frame of a turn, if the %s was enabled later",
        async (late) => {
            const { create, run } = await game();
            const meshes = ["one", "other"].map((name) => create(name, { speed: 0 })[0]);
            const seen = new Set();
            for (let frame = 0; frame < 720; frame++) {
                meshes.at(late === "first" ? 0 : 1).setEnabled(frame % 97 > 4);
                for (const mesh of meshes) mesh.rotation.y = radians(frame / 2);
                run(1, 0);
                const frames = new Set(meshes.filter((mesh) => mesh.isEnabled()).map((mesh) => GetBillboard(mesh).frame));
                expect(frames.size).toBe(1);
                seen.add(...frames);
            }
            expect(seen.size).toBe(4);
        }
    );

    test("55 who head right under a high camera all show that profile with directionFrom view", async () => {
        const { create, view } = await game();
        const sidesWith = (directionFrom) => {
            const crowd = numbered(55, () => create("walker", { directionFrom, speed: 0 }));
            crowd.forEach(([mesh], index) => mesh.position.set(2 * (index % 11) - 10, 0, 2 * Math.floor(index / 11) - 4));
            for (const [mesh] of crowd) mesh.rotation.y = Math.PI / 2;
            view([0, 8, -8]);
            return new Set(crowd.map(([, sprite]) => sprite.frame));
        };
        expect(sidesWith("position").size).toBe(3);
        expect([...sidesWith("view")]).toEqual(["body idle right 0"]);
    });
});

test("CreateSprite shares one material for each kind, sizes by texels, and keeps the kind with another sheet", async () => {
    const { create, plate, sheet } = await game();
    const kinds = [{}, { lit: false }, { blending: "alpha" }, { lit: false, blending: "additive" }];
    const [first, second] = [0, 1].map(() => kinds.map((kind) => create("sprite", kind)[0].material));
    expect([new Set(first).size, new Set([...first, ...second]).size]).toEqual([4, 4]);
    const [mesh, sprite] = create("flame", { ...kinds[3], texelsPerUnit: 2 });
    expect(mesh.getBoundingInfo().boundingBox.extendSize.scale(2)).toBeNear([2, 3, 0]);
    expect(sheet.box).toEqual({ width: 4, height: 6, pivot: { x: 0.5, y: 1 } });
    sprite.sheet = plate;
    expect(mesh.material).toBe(create("other", { ...kinds[3], sheet: plate })[0].material);
    expect(() => create("both", { height: 1, texelsPerUnit: 2 })).toThrow("height and texelsPerUnit each give its size; use one");
    expect(() => create("soft", { blending: "soft" })).toThrow('blending "soft" is unknown');
});

test("a designer changes a sprite's colours, leader, light, blending and size, and takes each back", async () => {
    const { scene, hero, create } = await game();
    const [mesh, sprite] = create("ghost");
    const { editor, change, item } = designer(scene);
    const stateOf = () => [sprite.color.asArray(), sprite.follows?.name, mesh.material.name, mesh.scaling.y];
    const before = stateOf();
    change(mesh, { color: new Color4(1, 0, 0, 0.5), follows: hero });
    for (const [label, value] of [
        ["Lit", false],
        ["Blending", "alpha"],
        ["Texels per unit", 3],
    ])
        editor.edit(label, mesh, () => item(mesh, label).change(value));
    expect(stateOf()).toEqual([[1, 0, 0, 0.5], "hero", "body.json (unlit alpha)", 2]);
    for (let step = 0; step < 4; step++) editor.undo();
    expect(stateOf()).toEqual(before);
});

describe("what has happened once does not happen again", () => {
    const listen = (sprite, heard = []) => (sprite.onFrameIndexChangedObservable.add((index) => heard.push(index)), heard);

    test("a sprite that is loaded on its hit frame announces only the later frames", async () => {
        const { scene, run, sprite } = await game();
        void sprite.playAsync("attack");
        run(6, 0.05);
        const { frameIndex } = sprite;
        const loaded = stage();
        EnableBillboards(loaded.scene);
        await loadRoutes.AppendSceneAsync(asSource(save(scene)), {}, loaded);
        const copy = GetBillboard(named(loaded.scene, "hero")[0]);
        const heard = listen(copy);
        await copy.whenReadyAsync();
        loaded.run(8, 0.05);
        expect(heard).toEqual([0, 1, 2, 3].filter((index) => index > frameIndex));
    });

    test("the frames that passed while a sprite was disabled are not announced", async () => {
        const { run, hero, sprite } = await game();
        const heard = listen(sprite);
        void sprite.playAsync("attack");
        run(1, 0.05);
        hero.setEnabled(false);
        run(20, 0.05);
        hero.setEnabled(true);
        run(1, 0.05);
        expect(heard).toEqual([0, 3]);
    });

    test("a clip that is set with a time ends a play of the same clip", async () => {
        const { run, sprite } = await game();
        const outcome = sprite.playAsync("attack", { next: "die" });
        run(2, 0.05);
        sprite.set({ clip: "attack", time: 0 });
        run(20, 0.05);
        expect([await outcome, sprite.clip]).toEqual([false, "attack"]);
    });
});
