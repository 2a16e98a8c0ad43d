import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import "@babylonjs/core/Loading/Plugins/babylonFileLoader.js";
import { LoadSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Matrix, Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { describe, expect, test } from "@jest/globals";
import { BillboardBehavior, EnableBillboards, GetBillboard, LabelBehavior } from "babylonjs-billboard-kit";
import fc from "fast-check";
import { asArray, labelStage, PLACES, shownOf, SIZE } from "../support/labelStage.js";
import { addCamera, aim, observerCounts, place, v } from "../support/stage.js";
import { runs } from "../support/tables.js";

/** The box of the meshes' corners, by Babylon's own projection. */
function drawnRect(camera, ...meshes) {
    const viewport = camera.viewport.toGlobal(SIZE, SIZE);
    const points = meshes.flatMap((mesh) =>
        mesh
            .getBoundingInfo()
            .boundingBox.vectors.map((corner) =>
                Vector3.Project(corner, mesh.getWorldMatrix(), camera.getTransformationMatrix(), viewport)
            )
    );
    const [xs, ys] = ["x", "y"].map((axis) => points.map((point) => point[axis]));
    return [Math.min(...xs), Math.min(...ys), Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys)];
}

describe.each([false, true])("right-handed: %s", (rightHanded) => {
    test.each(Object.keys(PLACES))("%s stands beside the anchor from the first frame, with screenOffset added", (name) => {
        const { scene, camera, label } = labelStage({ rightHanded });
        const tag = label({ placements: [name], screenOffset: new Vector2(7, 5) }, [200, -100, 3], { scale: [1, 0.5, 1] });
        const expected = [740 + 7 - 50 + 50 * PLACES[name][0], 440 - 5 - 25 + 25 * PLACES[name][1], 100, 50];
        for (let frame = 0; frame < 2; frame++) {
            scene.render();
            expect(asArray(tag.screenRect)).toBeNear(expected, 0.02);
            expect(drawnRect(camera, tag.attachedNode)).toBeNear(expected, 0.02);
        }
    });

    test.each([
        ["to the right", [30, 0, 0], 0, [972, 490]],
        ["above", [0, 30, 0], Math.PI / 2, [490, 8]],
        ["behind, on the left", [-5, 0, -30], Math.PI, [8, 490]],
        ["behind and below", [0, -5, -30], -Math.PI / 2, [490, 972]],
        ["beside the camera", [5, 5, -10], Math.PI / 4, [972, 8]],
        ["straight behind", [0, 0, -30], 0, [972, 490]],
        ["beyond the far plane, to the right", [1e6, 0, 1e5], 0, [972, 490]],
    ])("a waypoint %s waits at the edge", (_, [x, y, z], angle, corner) => {
        const { scene, camera, label } = labelStage({ rightHanded });
        const goal = label({ keepOnScreen: true });
        goal.attachedNode.position.set(rightHanded ? -x : x, y, z);
        scene.render();
        expect([Math.cos(goal.edgeAngle), Math.sin(goal.edgeAngle)]).toBeNear([Math.cos(angle), Math.sin(angle)]);
        expect(drawnRect(camera, goal.attachedNode)).toBeNear([...corner, 100, 100], 0.1);
        expect(scene.pick(corner[0] + 40, corner[1] + 50).pickedMesh).toBe(goal.attachedNode);
        goal.attachedNode.position.setAll(0);
        scene.render();
        expect([goal.edgeAngle, goal.isShown]).toEqual([null, true]);
        expect(drawnRect(camera, goal.attachedNode)).toBeNear([490, 490, 100, 100], 0.1);
    });
});

describe("the layout", () => {
    const tags = fc.array(
        fc.record({
            x: fc.integer({ min: -290, max: 290 }),
            y: fc.integer({ min: -200, max: 200 }),
            width: fc.integer({ min: 5, max: 250 }),
            height: fc.integer({ min: 5, max: 90 }),
            priority: fc.constantFrom(0, 0, 1, -2.5),
            padding: fc.constantFrom(0.25, 2.25, 11.25),
            group: fc.constantFrom("", "", "other", null),
            placements: fc.shuffledSubarray(Object.keys(PLACES), { minLength: 1, maxLength: 3 }),
        }),
        { minLength: 2, maxLength: 40, size: "max" }
    );

    function build(specs) {
        const set = labelStage();
        const labels = specs.map(({ x, y, width, height, ...settings }, index) =>
            set.label({ ...settings, snapToPixels: false }, [x, y, 3 * index], { scale: [width / 100, height / 100, 1] })
        );
        return { ...set, labels };
    }

    const collide = (a, b, extra = 0) => {
        const gap = Math.max(a.padding, b.padding) + extra;
        const overlaps = (start, size) => a[start] < b[start] + b[size] + gap && b[start] < a[start] + a[size] + gap;
        return a.group !== null && a.group === b.group && overlaps("x", "width") && overlaps("y", "height");
    };
    const rectAt = (spec, [x, y], name) => ({
        ...spec,
        x: x + (spec.width / 2) * (PLACES[name][0] - 1),
        y: y + (spec.height / 2) * (PLACES[name][1] - 1),
    });

    test("of the first frame is the all-pairs answer", () => {
        const property = fc.property(tags, (specs) => {
            const { scene, engine, labels } = build(specs);
            scene.render();
            const distanceOf = (index) => labels[index].attachedNode.position.subtract(v(0, 0, -10)).length();
            const order = specs
                .map((_, index) => index)
                .sort((a, b) => specs[b].priority - specs[a].priority || distanceOf(a) - distanceOf(b));
            const placed = [];
            for (const index of order) {
                const spec = specs[index];
                const rect = spec.placements
                    .map((name) => rectAt(spec, [540 + spec.x, 540 + spec.y], name))
                    .find((each) => !placed.some((other) => collide(each, other)));
                expect(labels[index].isShown).toBe(rect !== undefined);
                if (rect) expect(asArray(labels[index].screenRect)).toBeNear(asArray(placed[placed.push(rect) - 1]), 0.05);
            }
            engine.dispose();
        });
        fc.assert(property, { seed: 1, numRuns: runs(60) });
    });

    test("along a camera path has no overlap, hides none with room once it stops, and is the same each time", () => {
        const walk = (specs) => {
            const { scene, engine, camera, labels, run } = build(specs);
            const history = [];
            for (let frame = 0; frame < 18; frame++) {
                // The camera stops for the last frames, in which the labels that change place finish fading.
                const step = Math.min(frame, 11);
                aim(camera, [step * 0.1, step * 0.05, -10], [0, 0, 20]);
                run(1, 0.05);
                const rects = labels.map((label, index) => {
                    const [x, y, width, height] = drawnRect(camera, label.attachedNode);
                    return { ...specs[index], x, y, width, height, label };
                });
                const shown = rects.filter(({ label }) => label.isShown);
                // One that is fading out of its old place may be within another's padding.
                const slack = (a, b) => (frame === 17 ? 0.05 : Math.max(a.padding, b.padding) + 0.05);
                expect(shown.filter((a) => shown.some((b) => a !== b && collide(a, b, -slack(a, b)))).length).toBe(0);
                for (const hidden of rects.filter(({ label }) => frame === 17 && !label.isShown)) {
                    const { x, y } = Vector3.Project(
                        hidden.label.attachedNode.position,
                        Matrix.Identity(),
                        scene.getTransformMatrix(),
                        camera.viewport.toGlobal(SIZE, SIZE)
                    );
                    const isBlocked = (name) =>
                        shown.some(
                            (other) => other.priority >= hidden.priority && collide(rectAt(hidden, [x, y], name), other, 3.05)
                        );
                    expect(hidden.placements.every(isBlocked)).toBe(true);
                }
                history.push(labels.map((label) => [label.opacity, label.screenRect]));
            }
            engine.dispose();
            return history;
        };
        fc.assert(
            fc.property(tags, (specs) => void expect(walk(specs)).toEqual(walk(specs))),
            { seed: 2, numRuns: runs(12) }
        );
    });

    test("does not flicker under a trembling camera", () => {
        const { camera, label, run } = labelStage();
        // Neighbours at two depths, which just touch, so that every tremor opens and closes the gaps.
        const labels = Array.from({ length: 10 }, (_, index) =>
            label({ placements: ["center", "top"] }, [102 * index - 460, 0, (index % 2) * 10])
        );
        labels.push(label({}, [-590, 300]));
        const tremble = (frames) => {
            for (let frame = 0; frame < frames; frame++) {
                aim(camera, [0.008 * Math.sin(frame * 2.1), 0, -10], [0.008 * Math.sin(frame * 2.1), 0, 0]);
                run(1, 0.016);
            }
        };
        tremble(6);
        const state = () => labels.map((each) => [each.isShown, Math.round(each.screenRect.y)]).join();
        const states = new Set();
        camera.getScene().onAfterRenderObservable.add(() => states.add(state()));
        tremble(60);
        expect(states.size).toBe(1);
    });

    test("on a tie keeps the one that is shown, and Infinity is never hidden", () => {
        const { scene, label } = labelStage();
        const far = label({}, [0, 0, 5]);
        scene.render();
        const near = label();
        scene.render();
        expect(shownOf(far, near)).toEqual([true, false]);
        near.priority = 1;
        scene.render();
        expect(shownOf(far, near)).toEqual([false, true]);
        far.priority = near.priority = Infinity;
        scene.render();
        expect(shownOf(far, near)).toEqual([true, true]);
    });

    test.each([
        ["disabled", (rival) => rival.attachedNode.setEnabled(false)],
        ["invisible", (rival) => (rival.attachedNode.isVisible = false)],
        ["turned off", (rival) => (rival.enabled = false)],
        ["out of range", (rival) => (rival.maxDistance = 5)],
        ["without size", (rival) => rival.attachedNode.scaling.setAll(0)],
        ["at NaN", (rival) => (rival.attachedNode.position.x = NaN)],
        ["behind the camera", (rival) => (rival.attachedNode.position.z = -20)],
        ["on another layer", (rival) => (rival.attachedNode.layerMask = 0x10000000)],
        [
            "in a container",
            (rival, scene) => Object.assign(new AssetContainer(scene), { meshes: [rival.attachedNode] }).removeAllFromScene(),
        ],
        ["detached", (rival) => rival.attachedNode.removeBehavior(rival)],
    ])("gives no room to a label that is %s", (_, change) => {
        const { scene, label } = labelStage();
        const [rival, tag] = [label({ priority: 1 }), label()];
        scene.render();
        change(rival, scene);
        scene.render();
        expect(shownOf(rival, tag)).toEqual([false, true]);
    });

    test("is each camera's own", () => {
        const { scene, camera, label } = labelStage();
        const [near, far] = [label(), label({}, [0, 0, 1.5])];
        const side = addCamera(scene, [10, 0, 0]);
        [camera.viewport, side.viewport] = [new Viewport(0.5, 0, 0.5, 0.5), new Viewport(0, 0, 0.5, 1)];
        scene.activeCameras = [camera, side];
        const drawn = [];
        scene.onAfterCameraRenderObservable.add(() => drawn.push(scene.getActiveMeshes().length));
        scene.render();
        expect([drawn, shownOf(near, far), far.opacity]).toEqual([[1, 2], [true, false], 0]);
        expect(asArray(near.screenRect)).toBeNear([760, 760, 100, 100], 0.02);
    });

    test("is shared by the eyes of a rig", () => {
        const { scene, camera, label } = labelStage();
        camera.setCameraRigMode(Camera.RIG_MODE_STEREOSCOPIC_SIDEBYSIDE_PARALLEL, { interaxialDistance: 0.064 });
        // From either eye alone, the two labels are well apart.
        scene.onBeforeRenderObservable.add(() =>
            camera.rigCameras.forEach((eye, index) => eye.position.set(index ? 1.5 : -1.5, 0, -10))
        );
        const [near] = [label(), label({}, [0, 0, 30])];
        const drawn = [];
        scene.onAfterDrawPhaseObservable.add(() =>
            drawn.push(scene.getActiveMeshes().data.slice(0, scene.getActiveMeshes().length))
        );
        scene.render();
        expect(drawn.slice(0, 2).map((meshes) => meshes.map((mesh) => mesh.uniqueId))).toEqual([
            [near.attachedNode.uniqueId],
            [near.attachedNode.uniqueId],
        ]);
    });
});

test("a label fades over fadeTime, tells of the change, and once hidden is neither drawn nor picked", () => {
    const { scene, label, run } = labelStage();
    const tag = label({ fadeTime: 0.4 }, [60, 0]);
    const told = [];
    tag.onShownChangedObservable.add((isShown) => told.push(isShown));
    run(1, 0.1);
    const rival = label({ priority: 1 });
    const opacities = () => Array.from({ length: 5 }, () => (run(1, 0.1), tag.opacity));
    expect(opacities()).toBeNear([0.75, 0.5, 0.25, 0, 0]);
    expect([scene.pick(630, 540).hit, scene.getActiveMeshes().length]).toEqual([false, 1]);
    expect([tag.attachedNode.isVisible, tag.attachedNode.visibility]).toEqual([true, 1]);
    rival.attachedNode.dispose();
    expect(opacities()).toBeNear([0.25, 0.5, 0.75, 1, 1]);
    expect([scene.pick(630, 540).pickedMesh === tag.attachedNode, told]).toEqual([true, [true, false, true]]);
});

test.each(["perspective", "lopsided orthographic"])("the rectangle holds the visible descendants, in a %s view", (kind) => {
    const { scene, camera, node, plane } = labelStage();
    if (kind !== "perspective") Object.assign(camera, { mode: 1, orthoLeft: -2, orthoRight: 8, orthoTop: 3, orthoBottom: -7 });
    const tag = new LabelBehavior({ placements: ["topRight"], snapToPixels: false });
    const parent = node(null, { at: [1, -1, 0] }).addBehavior(tag);
    const parts = [
        plane(null, { parent, at: [-1, 0, 0] }),
        place(CreateBox("box", {}, scene), { parent, at: [1, 1, 0], turn: [20, 30, 0] }),
    ];
    plane(null, { parent, at: [4, 0, 0] }).setEnabled(false);
    for (let frame = 0; frame < 3; frame++) scene.render();
    const [x, y, , height] = drawnRect(camera, ...parts);
    expect(asArray(tag.screenRect)).toBeNear(drawnRect(camera, ...parts), 0.1);
    const anchor = Vector3.Project(
        parent.position,
        Matrix.Identity(),
        scene.getTransformMatrix(),
        camera.viewport.toGlobal(SIZE, SIZE)
    );
    expect([x, y + height]).toBeNear([anchor.x, anchor.y], 0.1);
});

test("a label with no mesh or no camera is harmless, and removing the last leaves nothing behind", () => {
    const { scene, camera, node, label } = labelStage();
    const before = observerCounts(scene);
    const [bare, tag] = [new LabelBehavior({ keepOnScreen: true, occludedOpacity: 0 }), label({ placements: ["top"] })];
    node(null).addBehavior(bare);
    scene.render();
    expect([bare.isShown, bare.opacity, bare.screenRect.width]).toEqual([false, 0, 0]);
    camera.dispose();
    const mesh = tag.attachedNode;
    expect(mesh.computeWorldMatrix(true)).toBeNear(Matrix.Identity());
    for (const each of [bare, tag]) each.attachedNode.removeBehavior(each);
    expect(observerCounts(scene)).toMatchObject(before);
});

test.each([
    [{ priority: NaN }, "Label: priority NaN is not allowed; use a finite number, or Infinity."],
    [{ placements: [] }, "placements [] is not a list of places"],
    [{ placements: "top" }, 'placements "top" is not a list of places'],
    [{ placements: ["top", "above"] }, 'holds "above"; use only "center", "top"'],
    [{ gap: -1 }, "gap -1 is not allowed"],
    [{ normal: v(0, 0, 0) }, "normal (0, 0, 0) is zero"],
    [{ padding: -1 }, "padding -1 is not allowed"],
    [{ group: 3 }, "group 3 is not a name"],
    [{ fadeTime: Infinity }, "fadeTime Infinity is not allowed"],
    [{ occludedOpacity: 2 }, "occludedOpacity 2 is not allowed; use a finite number from 0 to 1."],
    [{ keepOnScreen: 1 }, "keepOnScreen 1 is not a boolean"],
    [{ edgeMargin: "8" }, 'edgeMargin "8" is not allowed'],
    [{ thinInstances: "each" }, 'there is no setting "thinInstances"'],
])("%j is refused by name", (options, message) => {
    expect(() => new LabelBehavior(options)).toThrow(message);
});

test("a label is found, cloned and saved like any billboard", async () => {
    const { scene, engine, label } = labelStage();
    const settings = { priority: Infinity, placements: ["top", "left"], group: null, overlay: false, occludedOpacity: 0.2 };
    const tag = label(settings);
    expect([GetBillboard(tag.attachedNode) === tag, tag.name, tag instanceof BillboardBehavior]).toEqual([true, "Label", true]);
    expect(new LabelBehavior()).toMatchObject({ facing: "viewPlane", rollWithCamera: true, sizing: "pixels", overlay: true });
    const text = JSON.stringify(SceneSerializer.Serialize(scene));
    expect(JSON.parse(text).meshes[0].metadata.billboardKit).toEqual({
        version: 1,
        type: "label",
        ...settings,
        priority: "Infinity",
    });
    const loaded = await LoadSceneAsync(`data:${text}`, engine);
    EnableBillboards(loaded);
    for (const copy of [loaded.meshes[0], tag.attachedNode.clone("clone"), tag.attachedNode.createInstance("instance")]) {
        expect(GetBillboard(copy)).toBeInstanceOf(LabelBehavior);
        expect(GetBillboard(copy)).toMatchObject(settings);
    }
});
