// A trail's settings, its life, and its saved form.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/ExtrasAsMetadata.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { BillboardBehavior, EnableBillboards, NeedsFrame, TrailBehavior } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";
import { RegisterBillboardExporter } from "babylonjs-billboard-kit/serializers";
import { STYLE } from "../../src/behaviors/trail/path/segmentFields.ts";
import { asSource, loadRoutes, named, save, savedNode } from "../support/files.js";
import { gltfWith } from "../support/gltf.js";
import { exported } from "../support/gltfExport.js";
import { observerCounts, pointOf, stage, v, warnings } from "../support/stage.js";
import { headOf, piecesOf, readerOf, segmentsOf, trailStage } from "../support/trailStage.js";

RegisterBillboardLoader();
RegisterBillboardExporter();

const line = (time) => [10 * time, 0, 0];
const trailOn = (node) => node.getBehaviorByName("Trail");

describe("settings", () => {
    test.each([
        [{ lifetime: 0 }, "lifetime 0 is not allowed; use a finite number above 0"],
        [{ width: -1 }, "width -1 is not allowed"],
        [{ tileLength: 0 }, "tileLength 0 is not allowed"],
        [{ color: "reddish" }, 'color "reddish" is not a colour; use a Color3 or Color4'],
        [{ endColor: 3 }, "endColor 3 is not a colour"],
        [{ color: new Color4(NaN, 0, 0, 1) }, "color (NaN, 0, 0, 1) is not a colour"],
        [{ material: "smoke" }, 'material "smoke" is not a material'],
        [{ across: v(0, 0, 0) }, "across (0, 0, 0) is zero"],
        [{ space: v(1, 2, 3) }, "space (1, 2, 3) is not a node"],
        [{ length: 60 }, 'there is no setting "length"'],
    ])("%j is refused by name", (options, message) => {
        expect(() => new TrailBehavior(options)).toThrow(`Trail: ${message}`);
    });

    test("a MultiMaterial is refused, and another scene's material is not drawn with", () => {
        const { scene, flier } = trailStage();
        expect(() => flier(line, { material: new MultiMaterial("many", scene) })).toThrow("is a MultiMaterial");
        const warned = warnings();
        const trail = flier(line, { material: new StandardMaterial("foreign", stage().scene) });
        expect([trail.mesh === flier(line).mesh, warned]).toEqual([true, [expect.stringContaining("is another scene's")]]);
    });

    test("a colour is copied in and may be edited in place, which reaches no other trail; a bad edit is undone", () => {
        const { flier, fly } = trailStage();
        const given = new Color4(0, 1, 0, 1);
        const trail = flier(line, { endColor: given });
        given.g = 0;
        trail.color.r = 0.25;
        fly(0.05);
        const drawn = () => trail._liveTrail.placed.batch.styles.data.subarray(STYLE.color, STYLE.endColor + 4);
        expect(drawn()).toBeNear([0.25, 1, 1, 1, 0, 1, 0, 1]);
        expect(new TrailBehavior().color).toBeNear([1, 1, 1, 1]);
        const warned = warnings();
        trail.color.a = NaN;
        fly(0.05);
        expect([trail.color.a, drawn()[3], warned]).toEqual([1, 1, [expect.stringContaining("is not a colour")]]);
    });
});

describe("life", () => {
    test.each([
        ["emitting", (trail, on) => (trail.emitting = on), 2],
        ["enabled", (trail, on) => (trail.enabled = on), 1],
        ["the node", (trail, on) => trail.attachedNode.setEnabled(on), 2],
        [
            "the node's place in the scene",
            ({ attachedNode: node }, on) => node.getScene()[on ? "addTransformNode" : "removeTransformNode"](node),
            2,
        ],
        ["a node whose trail does not linger", (trail, on) => trail.set({ lingers: false }).attachedNode.setEnabled(on), 1],
    ])("turning %s off and on starts a new piece", (_, turn, pieces) => {
        const { flier, fly } = trailStage();
        const trail = flier(line);
        fly(0.1);
        turn(trail, false);
        fly(0.1);
        expect(piecesOf(segmentsOf(trail))).toBe(pieces - 1);
        turn(trail, true);
        fly(0.1);
        expect([piecesOf(segmentsOf(trail)), headOf(trail).x]).toBeNear([pieces, 3]);
    });

    const endings = {
        "is disabled": (trail) => trail.attachedNode.setEnabled(false),
        "stops emitting": (trail) => (trail.emitting = false),
        "is disposed of under a parent": (trail) => trail.attachedNode.dispose(),
        "is disposed of with its parent": (trail) => trail.attachedNode.parent.dispose(),
    };
    test.each(Object.keys(endings))("a bullet that %s reaches where it hit, and not a pool that it is moved to", (ending) => {
        const reached = [2.1, -50].map((last) => {
            const { scene, flier, frame, node } = trailStage();
            const trail = flier(null, {}, node(null, { parent: node(null, { at: [0, 7, 0] }) }));
            const [read, bullet] = [readerOf(trail), trail.attachedNode];
            for (const x of [0, 1]) {
                bullet.position.x = x;
                frame(0.05);
            }
            scene.onBeforeRenderObservable.addOnce(() => {
                bullet.position.x = last;
                endings[ending](trail);
            });
            frame(0.05);
            return read().at(-1).to.asArray();
        });
        expect(reached.flat()).toBeNear([2.1, 7, 0, 1, 7, 0]);
    });

    test("clear() also takes the pieces that were left to die", () => {
        const { scene, flier, fly } = trailStage();
        const trail = flier(line, { material: new StandardMaterial("smoke", scene) });
        const readFirst = readerOf(trail);
        for (const emitting of [true, false, true]) {
            trail.emitting = emitting;
            fly(0.1);
        }
        expect([piecesOf(readFirst()), piecesOf(segmentsOf(trail))]).toEqual([1, 1]);
        trail.clear();
        expect([readFirst(), segmentsOf(trail)]).toEqual([[], []]);
    });

    test("clear() leaves no streak to where the node jumps, in either order", () => {
        const { flier, fly } = trailStage();
        let jump = 0;
        const trail = flier((time) => [10 * time, jump, 0]);
        trail.clear();
        fly(0.1);
        trail.clear();
        jump = 50;
        fly(0.1);
        expect([...new Set(segmentsOf(trail).map(({ from }) => from.y))]).toEqual([50]);
    });

    test("it holds still while the scene's animations do", () => {
        const { flier, fly, scene } = trailStage();
        const trail = flier((time) => line(Math.min(time, 0.1)));
        fly(0.1);
        scene.animationTimeScale = 0;
        fly(2);
        expect(piecesOf(segmentsOf(trail))).toBe(1);
    });

    test("a longer lifetime brings nothing back", () => {
        const { flier, fly } = trailStage();
        const trail = flier(line, { lifetime: 0.1 });
        fly(0.5);
        trail.lifetime = 5;
        fly(0.1);
        expect(segmentsOf(trail)[0].from.x).toBeNear(4, 0.2);
    });

    test("a disposed node's trail reaches where it hit, dies away, asks for frames until then, and leaves nothing", () => {
        const { scene, flier, fly, frame } = trailStage();
        const lists = () => [scene.meshes, scene.materials, scene.textures, scene.geometries].map(({ length }) => length);
        const before = [{ ...observerCounts(scene), onDisposeObservable: expect.any(Number) }, lists()];
        const trail = flier();
        const [read, bullet] = [readerOf(trail), trail.attachedNode];
        fly(0.1);
        expect(NeedsFrame(scene)).toBe(false);
        bullet.position.x = 1;
        frame(0.1);
        const hit = scene.onBeforeRenderObservable.add(
            () => bullet.isDisposed() || bullet.setAbsolutePosition(v(2, 0, 0)).dispose()
        );
        frame(0.1);
        fly(0.45);
        expect([read().at(-1).to.x, NeedsFrame(scene), lists()]).toEqual([2, true, before[1]]);
        scene.onBeforeRenderObservable._remove(hit);
        fly(0.1);
        expect([read(), NeedsFrame(scene)]).toEqual([[], false]);
        expect([observerCounts(scene), lists()]).toEqual(before);
    });

    test.each([
        ["its behaviour is removed", (trail) => trail.attachedNode.removeBehavior(trail)],
        ["it does not linger", (trail) => trail.set({ lingers: false }).attachedNode.dispose()],
    ])("it vanishes when %s, and the next trail has the same mesh", (_, end) => {
        const { flier, fly } = trailStage();
        const trail = flier(line);
        const [read, { mesh }] = [readerOf(trail), trail];
        fly(0.1);
        end(trail);
        expect([read(), trail.mesh, flier(line).mesh === mesh, mesh.isDisposed()]).toEqual([[], null, true, false]);
    });

    test("it goes on when its material, its mesh or its space is disposed of, and ends with its scene", () => {
        const { scene, flier, fly, node } = trailStage();
        const [material, space] = [new StandardMaterial("smoke", scene), node(null)];
        const trail = flier(line, { material, space });
        expect([trail.mesh.material === material, material.getBindedMeshes()]).toEqual([true, []]);
        for (const end of [() => material.dispose(), () => trail.mesh.dispose(), () => space.dispose()]) {
            fly(0.1);
            end();
            fly(0.1);
            expect([piecesOf(segmentsOf(trail)), trail.mesh.isDisposed()]).toEqual([1, false]);
        }
        expect([trail.material, trail.space, Object.hasOwn(material, "markDirty")]).toEqual([null, null, false]);
        const { mesh } = trail;
        scene.dispose();
        expect([mesh.isDisposed(), trail.attachedNode]).toEqual([true, null]);
    });

    test("spawning needs no more room as it goes on, and gives that back", () => {
        const { flier, frame } = trailStage();
        const { segments, styles } = flier()._liveTrail.placed.batch;
        const bullets = [];
        const roomAfter = (frames, born) => {
            for (let count = 0; count < frames; count++) {
                for (let index = 0; index < born; index++) bullets.push(flier(null, { lifetime: 0.2 }).attachedNode);
                for (const bullet of bullets) bullet.position.x++;
                for (const bullet of bullets.splice(0, Math.max(bullets.length - 5 * born, 0))) bullet.dispose();
                frame(0.05);
            }
            return segments.data.length + styles.data.length;
        };
        const steady = roomAfter(30, 10);
        expect(roomAfter(150, 10)).toBe(steady);
        expect(roomAfter(60, 0)).toBeLessThan(steady / 4);
    });
});

describe("saving", () => {
    const numbers = { lifetime: 2, width: 0.3, endWidth: 0.1, minPixels: 2, tileLength: 4, lingers: false, emitting: false };
    function rocketScene(options) {
        const set = trailStage(options);
        const material = new StandardMaterial("smoke", set.scene);
        const space = set.node(null, { name: "train" });
        const rocket = Object.assign(set.plane(null, { name: "rocket", parent: space, turn: [10, 20, 30] }), { material });
        const others = { color: new Color4(1, 0.5, 0, 1), offset: v(1, 2, 3), across: v(3, 2, 1), material, space };
        return { ...set, rocket, trail: set.flier(null, { ...numbers, ...others }, rocket) };
    }
    function expectSame(copy) {
        const trail = trailOn(copy);
        expect(trail).toMatchObject(numbers);
        expect([...trail.color.asArray(), ...trail.endColor.asArray()]).toEqual([1, 0.5, 0, 1, 1, 1, 1, 0]);
        expect([trail.material === copy.material, trail.space === copy.parent]).toEqual([true, true]);
    }

    test("a file has its settings beside the node's billboard, and no mesh or material of the kit's", () => {
        const { scene, flier, fly, plane } = trailStage();
        const rocket = plane(null, { name: "rocket" }).addBehavior(new BillboardBehavior());
        flier(line, { color: new Color4(1, 1, 1, 1), endColor: new Color4(1, 0, 0, 0) }, rocket);
        fly(0.1);
        const json = save(scene);
        expect(savedNode(json, "rocket").metadata.billboardKit.beside).toEqual([{ type: "trail", endColor: [1, 0, 0, 0] }]);
        expect([json.meshes.length, json.geometries.vertexData.length, JSON.stringify(json).includes("trails")]).toEqual([
            1,
            1,
            false,
        ]);
    });

    test.each(Object.keys(loadRoutes))("it comes back through %s", async (route) => {
        const warned = warnings();
        const scene = await loadRoutes[route](asSource(save(rocketScene().scene)), { pluginExtension: ".babylon" }, stage());
        EnableBillboards(scene);
        expectSame(named(scene, "rocket")[0]);
        expect(warned).toEqual([]);
    });

    test("a clone has its own, in the space that was cloned with it", () => {
        const [copy] = rocketScene().rocket.parent.clone("second train").getChildMeshes();
        expectSame(copy);
    });

    test.each([false, true])("it comes back through glTF at the same place (right-handed: %s)", async (rightHanded) => {
        const { scene: first, rocket, trail } = rocketScene({ rightHanded });
        const json = await exported(first);
        const { scene } = stage({ rightHanded });
        EnableBillboards(scene);
        await AppendSceneAsync(asSource(json), scene, { pluginExtension: ".gltf" });
        const [copy] = named(scene, "rocket");
        expectSame(copy);
        expect(json.meshes.length).toBe(1);
        for (const name of ["offset", "across"])
            expect(pointOf(copy.computeWorldMatrix(true), trailOn(copy)[name].asArray())).toBeNear(
                pointOf(rocket.computeWorldMatrix(true), trail[name].asArray())
            );
    });

    test("a material that is missing is warned of once, saved again, and taken up when it comes", async () => {
        const { scene, fly } = trailStage();
        const warned = warnings();
        EnableBillboards(scene);
        const billboard = JSON.stringify({ type: "trail", material: "smoke", color: [1, 0, 0, 1] });
        await AppendSceneAsync(asSource(gltfWith([{ name: "comet", extras: { billboard } }])), scene, {
            pluginExtension: ".gltf",
        });
        fly(0.05);
        const [comet] = named(scene, "comet");
        expect([trailOn(comet).material, warned]).toEqual([
            null,
            [expect.stringContaining('material "smoke" is not in the scene')],
        ]);
        expect(comet.serialize().metadata.billboardKit.beside[0].material).toEqual({ name: "smoke" });
        const smoke = new StandardMaterial("smoke", scene);
        fly(0.05);
        expect([trailOn(comet).material === smoke, trailOn(comet).mesh.material === smoke]).toEqual([true, true]);
    });
});

test("a trail that an earlier release saved opens with every setting", async () => {
    const { scene } = stage();
    await AppendSceneAsync(`data:${readFileSync(new URL("../fixtures/trail.babylon", import.meta.url), "utf8")}`, scene);
    EnableBillboards(scene);
    const trail = trailOn(scene.getNodeByName("sword"));
    expect(trail).toMatchObject({
        emitting: false,
        lifetime: 0.8,
        width: 2,
        endWidth: 0.5,
        minPixels: 3,
        tileLength: 4,
        lingers: false,
    });
    expect([trail.color, trail.endColor, trail.offset, trail.across].flatMap((each) => each.asArray())).toEqual([
        ...[1, 0.5, 0, 1],
        ...[0, 0, 1, 0.25],
        ...[0, 1, 0],
        ...[0, 0, 1],
    ]);
    expect([trail.material.name, trail.space.name]).toEqual(["glow", "train"]);
});

test("trails of many materials add no more observers to the engine than those of one", () => {
    const { scene, engine, node, run } = stage();
    const addTrail = () => node(null).addBehavior(new TrailBehavior({ material: new StandardMaterial("own", scene) }));
    addTrail();
    run(2, 0.05);
    const withOne = observerCounts(engine);
    for (let count = 0; count < 20; count++) addTrail();
    run(2, 0.05);
    expect(observerCounts(engine)).toEqual(withOne);
});
