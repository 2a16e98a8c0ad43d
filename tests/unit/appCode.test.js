// The app's observers may pick, edit, remove, dispose or throw.
import { describe, expect, jest, test } from "@jest/globals";
import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import {
    BeamBehavior,
    BillboardBehavior,
    LabelBehavior,
    LabelSetBehavior,
    TextLabelBehavior,
    TrailBehavior,
} from "babylonjs-billboard-kit";
import { createCrowd, CROWDS } from "../support/crowds.js";
import { stage, v, warnings } from "../support/stage.js";

const ERROR = new Error("The app's own.");
function errors() {
    const logged = [];
    jest.spyOn(console, "error").mockImplementation((error) => logged.push(error));
    return logged;
}

/** Each with a vector that may be edited in place. */
const KINDS = {
    billboard: [() => new BillboardBehavior(), "worldOffset"],
    beam: [() => new BeamBehavior({ from: v(0, 0, 0), to: v(0, 1, 0) }), "front"],
    label: [() => new LabelBehavior(), "worldOffset"],
    "text label": [() => new TextLabelBehavior({ text: "a", group: null }), "worldOffset"],
    "label set": [() => new LabelSetBehavior({ items: [{ text: "a", position: v(0, 0, 0) }], group: null }), "worldOffset"],
    trail: [() => new TrailBehavior(), "offset"],
};
const DEEDS = {
    picks: ({ scene }) => scene.pick(540, 540),
    removes: ({ behavior }) => behavior.attachedNode?.removeBehavior(behavior),
    disposes: ({ mesh }) => mesh.dispose(),
    "disposes of the next": ({ next }) => next.dispose(),
    copies: ({ mesh }) => mesh.clone("copy"),
    "turns it off": ({ behavior }) => (behavior.enabled = false),
    throws() {
        throw ERROR;
    },
};

describe.each(Object.keys(KINDS))("an observer of a %s", (kind) => {
    const [make, vector] = KINDS[kind];
    const observables = ["onSettingsChangedObservable", "onShownChangedObservable"].filter((name) => name in make());
    test.each(observables.flatMap((name) => Object.keys(DEEDS).map((deed) => [name, deed])))(
        "in %s %s, and the frame goes on",
        (name, deed) => {
            const { scene, plane } = stage();
            const [logged, warned] = [errors(), warnings()];
            const [mesh, next, last] = [0, 2, 4].map((x) => plane(null, { at: [x - 2, 0, 0] }).addBehavior(make()));
            const [behavior] = mesh.behaviors;
            let calls = 0;
            behavior[name].add(() => calls++ === 0 && DEEDS[deed]({ scene, mesh, next, behavior }));
            behavior[vector].x += 0.1;
            let frames = 0;
            scene.onAfterRenderObservable.add(() => frames++);
            scene.render();
            expect(calls).toBeGreaterThan(0);
            scene.render();
            expect([frames, logged, warned]).toEqual([2, deed === "throws" ? [ERROR] : [], []]);
            expect([scene.getActiveMeshes().data.includes(last), last.behaviors[0].isShown ?? true]).toEqual([true, true]);
        }
    );
});

test("outside a frame, an edit in place is told of by the time that the matrix has been computed", () => {
    const behavior = new BillboardBehavior();
    const mesh = stage().plane(null, {}).addBehavior(behavior);
    behavior.onSettingsChangedObservable.add(() => mesh.removeBehavior(behavior));
    behavior.worldOffset.y += 1;
    expect([mesh.computeWorldMatrix(true).m[13], mesh.behaviors]).toEqual([0, []]);
});

test("an observer of an assignment throws to whoever assigned, and one of a keyframe is logged", () => {
    const { scene, plane, run } = stage();
    const [behavior, logged, warned] = [new BillboardBehavior(), errors(), warnings()];
    plane(null, {}).addBehavior(behavior);
    behavior.onSettingsChangedObservable.add(DEEDS.throws);
    scene.onBeforeRenderObservable.addOnce(() => expect(() => (behavior.roll = 1)).toThrow(ERROR));
    scene.render();
    expect([behavior.roll, logged]).toEqual([1, []]);
    Animation.CreateAndStartAnimation("roll", behavior, "roll", 30, 30, 0, 1, 0, undefined, undefined, scene);
    run(2, 0.1);
    expect([logged[0], warned]).toEqual([ERROR, []]);
});

test("removal tells of its closing false before it returns, when the behaviour may be added again", () => {
    const { scene, plane } = stage();
    const [first, second] = [plane(null, {}), plane(null, {})];
    const label = new TextLabelBehavior({ text: "a" });
    const heard = [];
    label.onShownChangedObservable.add((isShown) => heard.push(isShown) === 2 && second.addBehavior(label));
    first.addBehavior(label);
    scene.render();
    first.removeBehavior(label);
    expect(heard).toEqual([true, false]);
    scene.render();
    expect([heard, label.attachedNode, second.clone("copy").behaviors.length]).toEqual([[true, false, true], second, 1]);
});

test("1,000 sprites that each cast a ray at each step are heard one after another", async () => {
    const { scene, meshes, attach, draw } = await createCrowd(CROWDS["observed sprites"], 1000);
    attach();
    draw();
    let [steps, depth, deepest] = [0, 0, 0];
    const ray = new Ray(v(0, 0, -1), v(0, 0, 1));
    for (const { behaviors } of meshes) {
        behaviors[0].onFrameChangedObservable.addOnce(() => {
            deepest = Math.max(deepest, ++depth);
            scene.pickWithRay(ray, () => false);
            steps++;
            depth--;
        });
    }
    for (let frame = 0; frame < 3; frame++) draw();
    expect([steps, deepest]).toEqual([1000, 1]);
    scene.getEngine().dispose();
});

test("a second trail on a node replaces the first, with one warning for the scene", () => {
    const [{ plane }, warned] = [stage(), warnings()];
    const wings = [0, 1].map(() => plane(null, {}).addBehavior(new TrailBehavior()).addBehavior(new TrailBehavior()));
    expect([wings.map(({ behaviors }) => behaviors.length), warned]).toEqual([[1, 1], [expect.stringContaining("child node")]]);
});

test("a label that an earlier observer disposes of is not told that it is shown", () => {
    const { scene, plane } = stage();
    const [first, second] = [-2, 2].map((x) => plane(null, { at: [x, 0, 0] }).addBehavior(new TextLabelBehavior({ text: "a" })));
    const heard = [];
    first.behaviors[0].onShownChangedObservable.add(() => heard.push("first") && second.dispose());
    second.behaviors[0].onShownChangedObservable.add((isShown) => heard.push(isShown));
    scene.render();
    expect(heard).toEqual(["first"]);
});

test("an observer that throws as its target is disposed of keeps no other billboard from losing that target", () => {
    const [{ plane }, logged] = [stage(), errors()];
    const target = plane(null, {});
    const watchers = [0, 1].map(() => plane(null, {}).addBehavior(new BillboardBehavior({ target })).behaviors[0]);
    watchers[0].onSettingsChangedObservable.add(DEEDS.throws);
    target.dispose();
    expect([watchers.map((each) => each.target), logged]).toEqual([[null, null], [ERROR]]);
});

test("3,000 that each dispose of themselves when their target goes are all gone when the first disposal returns", async () => {
    const { scene, meshes, attach } = await createCrowd(CROWDS["a queue that faces the next"], 3000);
    const logged = errors();
    attach();
    for (const mesh of meshes) mesh.behaviors[0].onSettingsChangedObservable.add(() => mesh.dispose());
    meshes.at(-1).dispose();
    expect([meshes.filter((mesh) => !mesh.isDisposed()).length, logged]).toEqual([0, []]);
    scene.getEngine().dispose();
});

test("3,000 labels whose observers each dispose of the next are all gone after one frame", async () => {
    const { scene, meshes, attach, draw } = await createCrowd(
        { behavior: () => new TextLabelBehavior({ text: "a", group: null }), isPiled: true },
        3000
    );
    const logged = errors();
    attach();
    draw();
    meshes.forEach((mesh, index) => mesh.behaviors[0].onShownChangedObservable.add(() => meshes[index + 1]?.dispose()));
    meshes[0].setEnabled(false);
    draw();
    expect([meshes.filter((mesh) => !mesh.isDisposed()).length, logged]).toEqual([1, []]);
    scene.getEngine().dispose();
});

test.each([
    ["adds it again", (mesh, label) => mesh.addBehavior(label), ["first", "last", "label"]],
    ["removes an earlier behaviour", (mesh) => mesh.removeBehavior(mesh.behaviors[0]), ["last"]],
    ["removes all the others", (mesh) => [...mesh.behaviors].forEach((each) => mesh.removeBehavior(each)), []],
])("an observer that hears of a label's removal and %s leaves the node's list right", async (_, edit, expected) => {
    const { scene, meshes, draw } = await createCrowd({ isPiled: true }, 1);
    const [mesh] = meshes;
    const other = (name) => ({ name, init() {}, attach() {}, detach() {} });
    const label = Object.assign(new TextLabelBehavior({ text: "a", group: null }), { name: "label" });
    for (const each of [other("first"), label, other("last")]) mesh.addBehavior(each, true);
    draw();
    label.onShownChangedObservable.addOnce(() => edit(mesh, label));
    mesh.removeBehavior(label);
    expect(mesh.behaviors.map(({ name }) => name)).toEqual(expected);
    scene.getEngine().dispose();
});
