// What apps do to billboards beside editing them: tweens, frames of every kind, proxies, loading and copying.
import { describe, expect, jest, test } from "@jest/globals";
import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { BackEase, EasingFunction } from "@babylonjs/core/Animations/easing.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Matrix, Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { isProxy, reactive, ref } from "vue";
import { BillboardBehavior, EnableBillboards, GetBillboard } from "babylonjs-billboard-kit";
import { FacingTable } from "../../src/settings/facingTable.ts";
import { asSource, named, save, savedNode } from "../support/files.js";
import { aim, degreesBetween, frontOf, pointOf, stage, v, warnings } from "../support/stage.js";

describe("tweens", () => {
    const ends = {
        number: [0.01, 1],
        direction: [v(0, 0, -1), v(0, 1, 0)],
        vector: [v(0, 0, 0), v(1, 1, 1)],
        offset: [new Vector2(0, 0), new Vector2(9, 9)],
    };
    const types = { number: Animation.ANIMATIONTYPE_FLOAT, offset: Animation.ANIMATIONTYPE_VECTOR2 };
    const tweened = Object.entries(FacingTable).filter(([, { kind }]) => kind in ends);

    test.each(tweened)("%s may overshoot at both ends without stopping the loop", (name, { kind }) => {
        const { scene, plane } = stage();
        const warned = warnings();
        const mesh = plane({ minScale: 0.005, maxScale: 1, minDistance: 0.005, maxDistance: 1 });
        const ease = new BackEase(3);
        ease.setEasingMode(EasingFunction.EASINGMODE_EASEINOUT);
        scene.useConstantAnimationDeltaTime = true;
        const animation = new Animation("tween", name, 60, types[kind] ?? Animation.ANIMATIONTYPE_VECTOR3);
        animation.setKeys(ends[kind].map((value, index) => ({ frame: index * 30, value })));
        animation.setEasingFunction(ease);
        const ended = jest.fn();
        scene.beginDirectAnimation(GetBillboard(mesh), [animation], 0, 30, false, 1, ended);
        for (let frame = 0; frame < 40; frame++) {
            scene.render();
            expect([...mesh.getWorldMatrix().asArray()].every(Number.isFinite)).toBe(true);
        }
        expect(ended).toHaveBeenCalledTimes(1);
        expect(warned.length).toBeLessThanOrEqual(1);
    });

    test("a number assigned to a property is clamped with one warning, and any other bad value still throws", () => {
        const warned = warnings();
        const behavior = GetBillboard(stage().plane({ maxDistance: 5 }, { name: "tree" }));
        const assign = (name, value) => Object.assign(behavior, { [name]: value })[name];
        expect([assign("weight", 1.2), assign("weight", -3), assign("minDistance", 9), assign("maxDistance", 1)]).toEqual([
            1, 0, 5, 5,
        ]);
        expect(assign("pixelsPerUnit", -1)).toBeGreaterThan(0);
        expect(warned.filter((text) => text.includes("weight"))).toEqual([
            'Billboard on "tree": weight 1.2 is out of range, and is clamped to 1.',
        ]);
        expect(() => assign("weight", NaN)).toThrow("weight NaN is not allowed");
        expect(() => behavior.set({ weight: 2 })).toThrow("weight 2 is not allowed");
    });
});

describe("with halfLife 1, half of a 90° jump is left after a second of", () => {
    let now = 0;
    const inEngineFrame = (engine, draw) => {
        engine._deltaTime = 100;
        engine.onBeginFrameObservable.notifyObservers(engine);
        draw();
        engine.endFrame();
    };
    const routes = {
        "engine frames": ({ engine, scene }) => inEngineFrame(engine, () => scene.render()),
        "engine frames with two views": ({ engine, scene }) => inEngineFrame(engine, () => [scene.render(), scene.render()]),
        "engine frames of which every other is drawn": ({ engine, scene }, frame) =>
            inEngineFrame(engine, () => frame % 2 || scene.render()),
        "frames that skip cameras and animations": ({ engine, scene }) => inEngineFrame(engine, () => scene.render(false, true)),
        "bare calls of scene.render": ({ scene }) => scene.render(),
        "frames whose time the app supplies": ({ engine, scene }) => {
            engine.getDeltaTime = () => 100;
            now += 5000;
            scene.render();
        },
        "a custom render function": ({ engine, scene, mesh }) => {
            scene.customRenderFunction = () => mesh.computeWorldMatrix();
            inEngineFrame(engine, () => scene.render());
        },
    };

    test.each(Object.keys(routes))("%s", (route) => {
        jest.spyOn(performance, "now").mockImplementation(() => now);
        const set = stage();
        const mesh = set.plane({ halfLife: 1 });
        for (let frame = 0; frame <= 10; frame++) {
            now += 100;
            routes[route]({ ...set, mesh }, frame);
            aim(set.camera, [10, 0, 0]);
        }
        expect(degreesBetween(frontOf(mesh), v(1, 0, 0))).toBeNear(45, 0.01);
    });
});

test("a before-render observer sees a billboard's child where this frame's camera puts it", () => {
    const { scene, plane, view } = stage();
    const child = plane(null, { parent: plane(), at: [0, 0, -1] });
    let seen;
    scene.onBeforeRenderObservable.add(() => (seen = pointOf(child)));
    view([0, 0, -10]);
    view([10, 0, 0]);
    expect(seen).toBeNear([1, 0, 0]);
});

describe.each([
    ["Vue's ref", (object) => ref(object).value],
    ["Vue's reactive", reactive],
])("through %s", (_, wrap) => {
    test.each(["behaviour", "mesh", "target", "scene"])("a %s works as the object itself", (which) => {
        const maybe = (name, object) => (name === which ? wrap(object) : object);
        const { scene, plane, node, view } = stage();
        plane(null, { name: "wall", at: [0, 0, -5], size: 9 });
        const mesh = CreatePlane("mesh", {}, maybe("scene", scene));
        const keys = Reflect.ownKeys(mesh);
        const target = node(null, { name: "target", at: [0, 0, -9] });
        const behavior = maybe("behaviour", new BillboardBehavior());
        expect(isProxy(maybe(which, mesh))).toBe(true);

        maybe("mesh", mesh).addBehavior(behavior);
        behavior.overlay = true;
        behavior.target = maybe("target", target);
        view([0, 0, -10]);
        expect(maybe("scene", scene).pick(540, 545).pickedMesh.name).toBe("mesh");
        target.position.set(9, 0, 0);
        maybe("scene", scene).render();
        expect(frontOf(maybe("mesh", mesh))).toBeNear([1, 0, 0]);
        expect(GetBillboard(maybe("mesh", mesh).clone("clone")).overlay).toBe(true);

        const file = save(maybe("scene", scene));
        const entry = savedNode(file, "mesh").metadata.billboardKit;
        expect(entry).toMatchObject({ overlay: true, target: { node: savedNode(file, "target").metadata.billboardKit.key } });

        maybe("mesh", mesh).removeBehavior(GetBillboard(maybe("mesh", mesh)));
        expect([GetBillboard(mesh), behavior.attachedNode]).toEqual([null, null]);
        expect(
            Reflect.ownKeys(mesh).filter((key) => !keys.includes(key) && (typeof key === "symbol" || key in Mesh.prototype))
        ).toEqual([]);
    });
});

describe("no behaviour is lost", () => {
    test("by a save while a texture loads", () => {
        const { scene, plane } = stage();
        const other = stage().scene;
        for (const each of [scene, other]) each.addPendingData("texture");
        plane({ roll: 1 });
        expect(savedNode(save(scene), "plane").metadata.billboardKit.roll).toBe(1);
        expect([scene.isLoading, other.isLoading, other.getWaitingItemsCount()]).toEqual([true, true, 1]);
    });

    test("by the copy constructor, in either of its forms", () => {
        const { scene, plane } = stage();
        const source = plane({ roll: 1 });
        const copies = [new Mesh("copy", scene, null, source), new Mesh("copy", scene, { source }), source.clone("clone")];
        expect(copies.map((copy) => copy.behaviors.map((behavior) => behavior.roll))).toEqual([[1], [1], [1]]);
        expect(new Set([source, ...copies].map(GetBillboard)).size).toBe(4);
    });

    test("nor the pivot of an instance, a clone or a transform node", async () => {
        const first = stage();
        const source = first.plane({}, { pivot: [0, -1, 0] });
        source.createInstance("instance");
        source.clone("clone");
        first.node({}, { pivot: [0, -1, 0] }).clone("node");
        const { scene, camera, view } = stage();
        await AppendSceneAsync(asSource(save(first.scene)), scene);
        EnableBillboards(scene);
        scene.activeCamera = camera;
        view([0, 9, -10]);
        for (const node of ["instance", "clone", "node"].flatMap((name) => named(scene, name))) {
            expect(pointOf(node, [0, -1, 0])).toBeNear([0, -1, 0]);
            expect(frontOf(node)).toBeNear([0, Math.SQRT1_2, -Math.SQRT1_2]);
        }
    });
});

test("thin instances are offset like nodes", () => {
    const { engine, scene, plane } = stage();
    engine.getCaps().instancedArrays = true;
    const mesh = Object.assign(plane({ worldOffset: v(0, 3, 0), facing: "viewPlane" }), { thinInstanceEnablePicking: true });
    mesh.thinInstanceAdd(Matrix.RotationZ(2));
    scene.render();
    expect(scene.pick(545, 540 - (3 * 1080) / (20 * Math.tan(0.4))).pickedPoint.y).toBeNear(3);
});
