// Undo, copy, paste and apply, which need no page.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import {
    BeamBehavior,
    CreateSprite,
    GetBehavior,
    GetBillboard,
    LoadSpriteSheetAsync,
    SpriteBehavior,
    TrailBehavior,
} from "babylonjs-billboard-kit";
import { Definitions } from "../../src/behaviors/list.ts";
import { ApplicationsFor } from "../../src/integrations/inspector/commands.ts";
import { CodeFor } from "../../src/integrations/inspector/edits/code.ts";
import { InspectedOn } from "../../src/integrations/inspector/edits/inspected.ts";
import { ResetChanges } from "../../src/integrations/inspector/edits/operations.ts";
import { ReadRecord, WriteRecord } from "../../src/integrations/inspector/edits/projectRecord.ts";
import { MeshIndex } from "../../src/integrations/inspector/edits/relatives.ts";
import { ExplainRefusal, ReadTypedNumber } from "../../src/integrations/inspector/wording.ts";
import { seeded } from "../support/arbitraries.js";
import { designer, inspectedOn, offersFor } from "../support/designer.js";
import { assets } from "../support/historyAssets.js";
import { collect, tick } from "../support/memory.js";
import { fileOf, noise } from "../support/sheets.js";
import { pointOf, sizeOf, stage, v, warnings } from "../support/stage.js";

function studio(options) {
    const set = stage(options);
    const bark = new StandardMaterial("bark", set.scene);
    const card = (name, transform) => Object.assign(set.plane(null, { name, ...transform }), { material: bark });
    return { ...set, ...designer(set.scene), bark, card };
}

/** What a person can tell of a node, read through the public properties. */
function stateOf(node) {
    const plain = (value) => value?.uniqueId ?? value?.frameNames ?? value?.asArray?.() ?? value;
    const settingsOf = ({ behavior, definition }) => [
        behavior.name,
        Object.fromEntries(definition.Behavior._schema.names.map((name) => [name, plain(behavior[name])])),
    ];
    const { billboardMode, position, rotation, rotationQuaternion, scaling, material } = node;
    return {
        transform: [billboardMode, ...[position, rotation, rotationQuaternion, scaling].map(plain)],
        material: material?.name,
        listed: node.behaviors.length,
        behaviors: Object.fromEntries(InspectedOn(node).map(settingsOf)),
    };
}

test("random edits are undone one by one, and then redone one by one", async () => {
    const index = fc.nat(1000);
    const kinds = [
        "add",
        "add",
        "add",
        "change",
        "change",
        "change",
        "drag",
        "remove",
        "reset",
        "open",
        "paste",
        "apply",
        "undo",
    ];
    const edits = fc.array(fc.tuple(fc.constantFrom(...kinds), index, index, index), { minLength: 20, maxLength: 40 });
    const typesSeen = new Set();
    const property = fc.asyncProperty(edits, fc.boolean(), async (list, rightHanded) => {
        const set = studio({ rightHanded });
        const { editor, card } = set;
        warnings();
        const group = set.node(null, { name: "group", turn: [10, 40, 0], scale: [2, 2, 2] });
        const source = card("card", { parent: group, at: [1, 0, 0] });
        const builtIn = Object.assign(card("card", { parent: group, at: [0, 2, 0], turn: [0, 0, 20] }), { billboardMode: 4 });
        const nodes = [group, source, source.createInstance("card"), builtIn, Object.assign(card("old"), { billboardMode: 7 })];
        const pick = (items, at) => items[at % items.length];
        const valuesFor = (setting) =>
            ({
                boolean: [true, false],
                choice: setting.choices,
                number: [0, 0.5, 3, 16, -1, setting.default],
                direction: [v(1, 0, 0), v(0, 1, 1), v(0, 0, -1)],
                vector: [v(0, 1, 0), v(2, 0, 1)],
                offset: [new Vector2(3, 4), new Vector2(0, 0)],
                place: [null, v(1, 2, 3), ...nodes],
                color: ["red", "#00ff0080"],
                custom: [setting.default, "walk", "dot", true, ["top"], set.bark],
            })[setting.kind];
        const change = (node, which, a, b, gesture) => {
            const { names, settings } = which.behavior._kitStore.schema;
            const name = pick(names, a);
            try {
                set.change(node, { [name]: pick(valuesFor(settings[name]), b) }, which.behavior.name, gesture);
            } catch (error) {
                expect(error.message).toMatch(/^\w+ on "/);
            }
        };

        const states = [nodes.map(stateOf)];
        for (const [kind, at, a, b] of list) {
            const node = pick(nodes, at);
            const which = pick(InspectedOn(node), b);
            if (kind === "add") typesSeen.add(set.add(node, pick(offersFor(node), a).label).name);
            else if (kind === "undo") await editor.undo();
            else if (!which) continue;
            else if (kind === "change") change(node, which, a, b);
            else if (kind === "drag")
                for (const [step, gesture] of Array(3).fill({}).entries()) change(node, which, a, b + step, gesture);
            else if (kind === "remove") set.remove(node, which.behavior.name);
            else if (kind === "reset") set.change(node, ResetChanges(which), which.behavior.name);
            else if (kind === "paste") await set.paste(pick(nodes, a), set.copy(node));
            else if (kind === "apply") expect(await set.apply(node, nodes.slice(a % 4))).toEqual([]);
            else if (node !== group) {
                if (!GetBehavior(node, SpriteBehavior)) set.add(node, "Add sprite sheet");
                states[editor.history.done.length] = nodes.map(stateOf);
                await set.open(node, "sheet", pick([assets.hero, assets.slime], a));
            }
            if (kind === "undo") expect(nodes.map(stateOf)).toEqual(states[editor.history.done.length]);
            states[editor.history.done.length] = nodes.map(stateOf);
            await Promise.resolve();
        }
        const steps = editor.history.done.length;
        for (let step = steps - 1; step >= 0; step--) {
            expect(await editor.undo()).toEqual([]);
            expect(nodes.map(stateOf)).toEqual(states[step]);
        }
        for (let step = 1; step <= steps; step++) {
            expect(await editor.redo()).toEqual([]);
            expect(nodes.map(stateOf)).toEqual(states[step]);
        }
        set.engine.dispose();
    });
    await fc.assert(property, { ...seeded(25), endOnFailure: true });
    expect(typesSeen.size).toBe(8);
});

describe("undo", () => {
    test("brings back the same behaviour, and leaves what the app has set since", async () => {
        const { card, add, change, remove, editor } = studio();
        const sign = card("sign");
        const behavior = add(sign, "Add billboard");
        change(sign, { roll: 1 });
        behavior.weight = 0.5;
        sign.position.x = 3;
        remove(sign);
        await editor.undo();
        await editor.undo();
        expect(GetBillboard(sign)).toBe(behavior);
        expect([behavior.roll, behavior.weight, sign.position.x]).toEqual([0, 0.5, 3]);
    });

    test("of a new sheet takes back the instances that followed it, and those that were made since", async () => {
        const { card, add, open, change, editor } = studio();
        const template = card("enemy");
        const sprite = add(template, "Add sprite sheet");
        await open(template, "sheet", assets.hero);
        change(template, { clip: "hit" });
        const first = sprite.sheet;
        const early = GetBillboard(template.createInstance("early"));
        await open(template, "sheet", assets.slime);
        const second = sprite.sheet;
        const late = GetBillboard(template.createInstance("late"));
        const shown = () => [sprite, early, late].map(({ sheet }) => [first, second].indexOf(sheet));
        expect(shown()).toEqual([1, 1, 1]);
        await editor.undo();
        expect([shown(), early.clip, template.material.hasTexture(first.texture)]).toEqual([[0, 0, 0], "hit", true]);
        await editor.redo();
        expect([shown(), template.material.hasTexture(second.texture)]).toEqual([[1, 1, 1], true]);
    });

    test("keeps the last 100 steps", async () => {
        const { plane, change, editor } = studio();
        const sign = plane();
        for (let roll = 1; roll <= 130; roll++) change(sign, { roll });
        for (let step = 0; step < 130; step++) await editor.undo();
        expect(GetBillboard(sign).roll).toBe(30);
    });

    test("keeps no disposed node alive, whether it was edited or pointed at", async () => {
        const { card, node, add, change, remove, editor, scene } = studio();
        const kept = card("kept");
        const weak = (() => {
            const [edited, target, end] = [card("edited"), node(null), card("end")];
            add(edited, "Add trail");
            add(kept, "Add billboard");
            change(kept, { target });
            change(kept, { target: null });
            add(kept, "Add beam");
            change(kept, { to: end });
            remove(kept);
            for (const each of [edited, target, end]) each.dispose();
            return [edited, target, end].map((each) => new WeakRef(each));
        })();
        scene.render();
        await tick();
        await collect();
        expect(weak.map((each) => each.deref()?.name)).toEqual([undefined, undefined, undefined]);
        await editor.undo();
        expect(GetBehavior(kept, BeamBehavior).to).toBeNull();
    });

    test("does not rewind a playing clip, and Play goes on at the speed of before", async () => {
        const { card, add, open, change, item, editor, run } = studio();
        const hero = card("hero");
        const sprite = add(hero, "Add sprite sheet");
        await open(hero, "sheet", assets.hero);
        change(hero, { speed: 0.4 });
        run(3, 0.05);
        editor.edit("Pause", hero, item(hero, "Pause").press);
        const paused = sprite.time;
        expect(paused).toBeGreaterThan(0.03);
        editor.edit("Play", hero, item(hero, "Play").press);
        expect(sprite.speed).toBe(0.4);
        change(hero, { roll: 1 });
        run(3, 0.05);
        const later = sprite.time;
        await editor.undo();
        expect([sprite.roll, sprite.time]).toEqual([0, later]);
        await editor.undo();
        expect([sprite.speed, sprite.time]).toEqual([0, paused]);
    });

    test("of an edit of thousands lets other tasks run, and is one step", async () => {
        const { plane, apply, editor } = studio();
        const source = plane(null);
        const copies = Array.from({ length: 3000 }, (_, index) => source.createInstance(`copy ${index}`));
        source.addBehavior(new TrailBehavior());
        const count = () => copies.filter((copy) => copy.behaviors.length > 0).length;
        const applied = apply(source, copies);
        expect(count()).toBeLessThan(3000);
        // An undo that comes meanwhile waits for its step.
        const undone = editor.undo();
        await Promise.all([applied, undone]);
        expect([count(), editor.history.done.length]).toEqual([0, 0]);
        await editor.redo();
        expect(count()).toBe(3000);
    });
});

describe("removing a behaviour", () => {
    test.each(["Add as tree", "Add beam", "Add as label", "Add sprite sheet", "Convert billboardMode"])(
        "brings back the billboardMode and the transform from before %s, through a replacement too",
        (label) => {
            const { card, node, add, remove, view } = studio({ rightHanded: true });
            const sign = Object.assign(card("sign", { parent: node(null, { turn: [0, 50, 0] }), at: [1, 2, 3] }), {
                billboardMode: 4,
            });
            view([3, 4, 9]);
            const before = stateOf(sign);
            add(sign, label);
            expect(sign.billboardMode).toBe(0);
            add(sign, "Add as laser");
            remove(sign);
            expect(stateOf(sign)).toEqual(before);
        }
    );

    test("gives instances their material back with the last of their sprites", async () => {
        const { card, add, open, remove, apply, bark } = studio();
        const source = card("tree");
        const [one, two] = [1, 2, 3].map((number) => source.createInstance(`tree ${number}`));
        const sprite = add(one, "Add sprite sheet");
        await open(one, "sheet", assets.hero);
        await apply(one, [two]);
        remove(one);
        expect(source.material.hasTexture(sprite.sheet.texture)).toBe(true);
        remove(two);
        expect(source.material).toBe(bark);
    });

    test("takes the sheet off a mesh that never had another material", async () => {
        const { scene, remove, editor } = studio();
        const sheet = await LoadSpriteSheetAsync(assets.hero, scene);
        const hero = CreateSprite("hero", { sheet }, scene);
        remove(hero);
        expect(hero.material).toBeNull();
        await editor.undo();
        expect(hero.material.hasTexture(sheet.texture)).toBe(true);
    });
});

describe("the clipboard", () => {
    test("carries all of a node's behaviours to another scene, with their files and targets", async () => {
        const [from, to] = [studio(), studio()];
        const hero = from.card("hero");
        from.add(hero, "Add sprite sheet");
        await from.open(hero, "sheet", assets.hero);
        from.change(hero, { clip: "hit", target: from.node(null, { name: "ball" }) });
        from.add(hero, "Show its name");
        from.change(hero, { icon: assets.icon }, "TextLabel");
        from.add(hero, "Add trail");
        from.change(hero, { material: from.bark, space: from.node(null, { name: "train" }) }, "Trail");
        const [copy, ball] = [to.card("copy"), to.node(null, { name: "ball" })];
        expect(await to.paste(copy, from.copy(hero))).toEqual(['Space is left empty, because this scene has no "train".']);
        const [sprite, label, trail] = InspectedOn(copy).map(({ behavior }) => behavior);
        expect([sprite.frame, label.text, label.icon, trail.space]).toEqual(["hero 2", "hero", assets.icon, null]);
        expect([sprite.target === ball, trail.material === to.bark, copy.material.hasTexture(sprite.sheet.texture)]).toEqual([
            true,
            true,
            true,
        ]);
    });

    test("shares the sheet or the atlas that the scene already has", async () => {
        const { card, add, open, copy, paste } = studio();
        const [hero, tree, secondHero, secondTree] = ["hero", "tree", "second hero", "second tree"].map((name) => card(name));
        const [sprite, impostor] = [add(hero, "Add sprite sheet"), add(tree, "Add impostor")];
        await open(hero, "sheet", assets.hero);
        await open(tree, "atlas", [new File([assets.atlas], "a")]);
        await paste(secondHero, copy(hero));
        await paste(secondTree, copy(tree));
        expect(inspectedOn(secondHero).behavior.sheet).toBe(sprite.sheet);
        expect(secondHero.material).toBe(hero.material);
        expect(inspectedOn(secondTree).behavior.atlas).toBe(impostor.atlas);
    });

    test("carries an atlas", async () => {
        const [from, to] = [studio(), studio()];
        const [tree, copy] = [from.card("tree"), to.card("copy")];
        const { atlas } = await ((impostor) => from.open(tree, "atlas", [new File([assets.atlas], "a")]).then(() => impostor))(
            from.add(tree, "Add impostor")
        );
        await to.paste(copy, from.copy(tree));
        expect(inspectedOn(copy).behavior.atlas.toJSON()).toEqual(atlas.toJSON());
    });

    test.each([
        ["", /holds no settings/],
        ["<b>hello</b>", /holds no settings/],
        ['{"version":1,"name":"other"}', /holds no settings/],
        ["null", /holds no settings/],
        ['{"billboardKit":7}', /cannot be used: 7 is not an object/],
        ['{"billboardKit":{"version":9}}', /newer than this kit/],
        ['{"billboardKit":{"version":1,"type":"reference"}}', /of no behaviour/],
        ['{"billboardKit":{"version":1,"beside":[{"type":"trail","width":-1}]}}', /width -1 is not allowed/],
        ['{"billboardKit":{"version":1,"type":"sprite","sheet":{"id":"x"}}}', /data/],
    ])("refuses %s, and changes nothing", async (text, message) => {
        const { plane, paste, editor } = studio();
        const sign = plane({ roll: 1 });
        const before = stateOf(sign);
        await expect(paste(sign, text)).rejects.toThrow(message);
        expect([stateOf(sign), editor.history.done]).toEqual([before, []]);
    });
});

test("a sprite on a mesh with no UVs says so, in its panel and in the console", async () => {
    const { card, add, open, run } = studio();
    const slab = card("slab");
    slab.removeVerticesData("uv");
    const logged = warnings();
    const { definition } = (add(slab, "Add sprite sheet"), inspectedOn(slab));
    await open(slab, "sheet", assets.hero);
    await slab.getScene().whenReadyAsync();
    run(3, 0.05);
    expect(definition.header(GetBillboard(slab), slab)[0]).toMatchObject({ intent: "warning", title: "No UVs" });
    expect(logged).toEqual([expect.stringMatching(/"slab": it shows no picture, because its mesh has no UVs/)]);
});

describe("a project's record", () => {
    /** Three assets that each have one quad, "Cube", at their origin. The last two are one file, placed twice. */
    function level(order) {
        const set = studio();
        const cubes = {};
        for (const name of order) {
            const root = set.node(null, { name: "__root__", at: [name === "far tent" ? 9 : 0, 0, 0] });
            cubes[name] = set.card("Cube", { parent: root });
            cubes[name].material = new StandardMaterial(name === "well" ? "stone" : "cloth", set.scene);
        }
        return { ...set, cubes };
    }
    const saved = readFileSync(new URL("../fixtures/projectRecord1.json", import.meta.url), "utf8");

    test.each([[["well", "tent", "far tent"]], [["far tent", "tent", "well"]], [["tent", "well", "far tent"]]])(
        "finds its nodes among namesakes when the assets arrive as %j, and so does a saved one of version 1",
        (order) => {
            const first = level(["well", "tent", "far tent"]);
            first.add(first.cubes.well, "Add as tree");
            first.add(first.cubes.tent, "Add as laser");
            for (const record of [WriteRecord(first.scene, first.editor.edited), saved]) {
                const { cubes, editor } = level(order);
                ReadRecord(record, editor);
                const modes = [cubes.well, cubes.tent, cubes["far tent"]].map((cube) => GetBillboard(cube)?.mode);
                expect(modes).toEqual(["cylindrical", "axial", undefined]);
            }
        }
    );

    test("gives the settings of an asset that is gone to no namesake, and says so", () => {
        const { cubes, editor } = level(["tent", "far tent"]);
        const logged = warnings();
        ReadRecord(saved, editor);
        expect([cubes.tent, cubes["far tent"]].map((cube) => GetBillboard(cube)?.mode)).toEqual(["axial", undefined]);
        expect(logged).toEqual([expect.stringContaining('settings for "Cube", which is not in the scene')]);
    });
});

test("Apply to counts children, copies and meshes with the material, and says who else gets a sheet", async () => {
    const { card, add, open, scene, apply } = studio();
    const tree = card("tree");
    const [instance] = [tree.createInstance("a"), tree.createInstance("b")];
    tree.clone("c").clone("d");
    const child = card("child", { parent: tree });
    child.createInstance("e").parent = null;
    const labels = (node) => ApplicationsFor(node, new MeshIndex(scene), false).map(({ label }) => label);
    expect(labels(tree)).toEqual([]);
    add(tree, "Add beam");
    expect(labels(tree)).toEqual([
        "Apply to 1 child",
        "Apply to 4 instances and clones",
        "Apply to 6 meshes with the same material",
    ]);
    await apply(tree, [instance]);
    const [own, given] = [tree, instance].map((node) => GetBehavior(node, BeamBehavior).to);
    expect([given === own, given.asArray()]).toEqual([false, [0, 0.5, 0]]);
    add(tree, "Add sprite sheet");
    await open(tree, "sheet", assets.hero);
    expect(labels(tree)[0]).toBe("Apply to 1 child (also changes 1 other mesh)");
});

describe.each([1, 100])("in a scene with %p units to the metre", (unit) => {
    test("a new beam lies where its mesh was, under a turned parent", () => {
        const { card, node, add, view } = studio();
        const parent = node(null, { turn: [0, 0, 30], scale: [unit, unit, unit] });
        const bolt = card("bolt", { parent, at: [1, 0, 0], scale: [0.2, 3, 1] });
        bolt.computeWorldMatrix(true);
        const ends = () => [-0.5, 0.5].flatMap((y) => pointOf(bolt, [0, y, 0]).asArray());
        const before = ends();
        add(bolt, "Add beam");
        view([0, 0, -10 * unit]);
        expect([...ends(), sizeOf(bolt)[0]]).toBeNear([...before, 0.2 * unit], 1e-3 * unit);
    });

    test("every number that can be ticked starts at a value that is taken, and a range still shows the node", () => {
        const { card, add, change, view } = studio();
        let ticked = 0;
        for (const label of [
            "Add billboard",
            "Add beam",
            "Add as label",
            "Add impostor",
            "Add sprite sheet",
            "Show its name",
            "Add trail",
        ]) {
            const sign = card("sign", { scale: [unit, unit, unit] });
            const behavior = add(sign, label);
            view([0, 0, -40 * unit]);
            const { hints, Behavior } = inspectedOn(sign).definition;
            for (const [name, setting] of Object.entries(Behavior._schema.settings)) {
                if (setting.kind !== "number" || Number.isFinite(setting.default)) continue;
                change(sign, { [name]: hints[name].start(sign, behavior) });
                ticked++;
            }
            if (label !== "Add trail") expect(behavior.maxDistance).toBeGreaterThan(41 * unit);
        }
        expect(ticked).toBe(20);
    });
});

test("a small sheet opens as pixel art, and its options open it again", async () => {
    const { card, add, open, change, item, scene } = studio();
    const hero = card("hero");
    const sprite = add(hero, "Add sprite sheet");
    await open(hero, "sheet", [fileOf("walk.png", noise(256, 32, 1))]);
    const choose = async (label, value) => change(hero, await item(hero, label).change(value));
    expect([item(hero, "Pixel art").value, sprite.sheet.frameNames.length]).toEqual([false, 1]);
    await choose("Grid", new Vector2(32, 0));
    expect([item(hero, "Pixel art").value, sprite.sheet.frameNames.length]).toEqual([true, 8]);
    await choose("Pixel art", false);
    await choose("Pivot", new Vector2(0.25, 0.5));
    expect(sprite.sheet.toJSON().data.options).toEqual({
        pixelArt: false,
        grid: { width: 32, height: 32 },
        pivot: { x: 0.25, y: 0.5 },
    });
    await choose("Pivot", item(hero, "Pivot").setting.default);
    expect(item(hero, "Pivot").value.asArray()).toEqual([0.5, 1]);

    // The sheets that were only tried have gone, and one that the app loaded is listed though no sprite has it.
    await LoadSpriteSheetAsync(assets.slime, scene);
    const listed = inspectedOn(hero).definition.files.sheet.list(scene);
    expect([listed.map(({ label }) => label), scene.materials.map(({ name }) => name)]).toEqual([
        ["None", "walk.png", "slime.json"],
        ["bark", "walk.png"],
    ]);
});

test("copied code finds the third of three namesakes", () => {
    const { card, scene } = studio();
    const links = [1, 2, 3].map(() => card("link"));
    const glows = [1, 2, 3].map(() => new StandardMaterial("glow", scene));
    links[2].addBehavior(new TrailBehavior({ material: glows[2], space: links[1] }));
    const code = CodeFor(links[2], inspectedOn(links[2]), false);
    links[2].removeBehavior(links[2].behaviors[0]);
    new Function("scene", "TrailBehavior", code)(scene, TrailBehavior);
    const { material, space } = GetBehavior(links[2], TrailBehavior);
    expect([links[0].behaviors.length, glows.indexOf(material), links.indexOf(space)]).toEqual([0, 2, 1]);
});

describe("a refusal", () => {
    test.each([
        ["0,5", 0.5],
        [" .25 ", 0.25],
        ["7", 'Weight must be a number from 0 to 1, and "7" is not.'],
        ["−2", 'Weight must be a number from 0 to 1, and "−2" is not.'],
        ["abc", 'Weight must be a number from 0 to 1, and "abc" is not.'],
        ["", 'Weight must be a number from 0 to 1, and "" is not.'],
        ["1,000", '"1,000" could mean two things. Type it without a comma, or with a point.'],
    ])("of the typed number %p", (typed, expected) => {
        expect(ReadTypedNumber(typed, "Weight", { min: 0, max: 1 })).toBe(expected);
    });

    test("of any row names the row, and nothing that only code knows", () => {
        const messages = [];
        for (const { Behavior } of Definitions) {
            const { settings, defaults } = Behavior._schema;
            const tries = Object.entries(settings).flatMap(([name, { kind, text }]) => {
                if (kind === "direction") return [v(0, 0, 0), v(0, 1, 0), v(0, 0, 1)].map((value) => ({ [name]: value }));
                return ["?", "[1]", '[{"text":1}]', "x".repeat(2000)].flatMap((typed) =>
                    text ? { [name]: text.read(typed) } : []
                );
            });
            if (settings.minDistance) tries.push({ minDistance: 5, maxDistance: 2 });
            for (const changes of tries) {
                try {
                    new Behavior(changes);
                } catch (error) {
                    const message = ExplainRefusal(Behavior._schema, defaults, changes, error);
                    // Loop is a list, so nothing can be typed into it.
                    if (!("loop" in changes))
                        expect(message.toLowerCase()).toContain(settings[Object.keys(changes)[0]].label.toLowerCase());
                    messages.push(message);
                }
            }
        }
        expect(messages.length).toBeGreaterThan(60);
        expect(
            [...new Set(messages)].filter((message) =>
                /\w\(\)|Color[34]|Vector[23]|\bnull\b|Async|\bstring\b|\barray\b/.test(message)
            )
        ).toEqual([]);
    });
});
