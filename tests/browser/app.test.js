// Billboards among what apps do in a real page: gizmos, drags, screenshots, views, a second copy of the kit and WebXR.
import { describe, expect, test } from "@jest/globals";
import { LAB, useBrowser, useLab } from "../support/pages.js";

const open = useBrowser();
const inLab = useLab(open);

describe("a real drag gives what it gives on a twin with no billboard", () => {
    let page;
    const tools = {
        PositionGizmo: "gizmo(new BABYLON.PositionGizmo()).xGizmo._rootMesh",
        "PositionGizmo's plane":
            "Object.assign(gizmo(new BABYLON.PositionGizmo()), { planarGizmoEnabled: true }).zPlaneGizmo._rootMesh",
        RotationGizmo: "gizmo(new BABYLON.PlaneRotationGizmo(v(0, 0, 1)))._rootMesh",
        ScaleGizmo: "gizmo(new BABYLON.ScaleGizmo()).xGizmo._rootMesh",
        "BoundingBoxGizmo's scale": "gizmo(new BABYLON.BoundingBoxGizmo())._scaleBoxesParent",
        "BoundingBoxGizmo's rotation": "gizmo(new BABYLON.BoundingBoxGizmo())._rotateAnchorsParent",
        PointerDragBehavior: "drag(new BABYLON.PointerDragBehavior())",
        "PointerDragBehavior along an axis": "drag(new BABYLON.PointerDragBehavior({ dragAxis: v(1, 0, 0) }))",
        SixDofDragBehavior: "drag(Object.assign(new BABYLON.SixDofDragBehavior(), { rotateDraggedObject: false }))",
    };

    /** In the page. @returns a point at which the tool can be grabbed */
    async function setUp({ tool, hasKit, hasPivot }) {
        const set = (globalThis.set = await lab());
        const { scene, camera, loop } = set;
        camera.position.set(4, 3, -9);
        camera.setTarget(v(0, 0, 0));
        const box = (set.box = BABYLON.MeshBuilder.CreateBox("box", { size: 2 }, scene));
        box.rotationQuaternion = BABYLON.Quaternion.RotationYawPitchRoll(0.3, 0, 0.1);
        if (hasPivot) box.setPivotPoint(v(0, -0.3, 0));
        // Babylon's drag reads a stale position from a plain node with a pivot, and makes it creep.
        for (const observable of hasKit ? [] : [scene.onBeforeRenderObservable, scene.onPointerObservable])
            observable.add(() => scene.incrementRenderId());
        const options = { sizing: "pixels", pixelsPerUnit: 35, screenOffset: new BABYLON.Vector2(0, 10), depthOffset: 0.5 };
        if (hasKit) box.addBehavior(new BillboardKit.BillboardBehavior(options));
        await loop();
        const gizmo = (each) => Object.assign(each, { attachedMesh: box, scaleRatio: 2 });
        const drag = (behavior) => box.addBehavior(behavior);
        const handle = new Function("gizmo", "drag", `return ${tool}`)(gizmo, drag);
        await loop();
        const isOnHandle = ([x, y]) => handle.getScene().pick(x, y, undefined, false, camera).pickedMesh?.isDescendantOf(handle);
        const grid = Array.from({ length: 66 * 66 }, (_, cell) => [(cell % 66) * 3, Math.floor(cell / 66) * 3]);
        const points = handle === box ? [[100, 98]] : grid.filter(isOnHandle);
        return points[points.length >> 1];
    }

    test.each(Object.keys(tools).flatMap((name) => [false, true].map((hasPivot) => [name, hasPivot])))(
        "%s (pivot: %s)",
        async (name, hasPivot) => {
            page ??= Object.assign(await open(LAB), { isShared: true });
            const authored = () =>
                page.evaluate(() => {
                    for (let frame = 0; frame < 40; frame++) globalThis.set.drawFrame();
                    return ["position", "rotationQuaternion", "scaling"].flatMap((part) => globalThis.set.box[part].asArray());
                });
            const results = [];
            for (const hasKit of [false, true]) {
                const [x, y] = await page.evaluate(setUp, { tool: tools[name], hasKit, hasPivot });
                const before = await authored();
                await page.mouse.move(x, y);
                await page.mouse.down();
                for (const step of [10, 20]) await page.mouse.move(x + step, y - step / 2).then(authored);
                await page.mouse.up();
                results.push(await authored());
                expect(results.at(-1)).not.toBeNear(before, 0.02);
            }
            // This one drags at the depth of the point that was grabbed, which is on the surface that is seen.
            expect(results[1]).toBeNear(results[0], name.startsWith("SixDof") ? 0.25 : 0.01);
        }
    );
});

test.each([1, 2])("at pixel ratio %p, a label covers the same share of any buffer, view and screenshot", async (ratio) => {
    const page = await open(LAB, { deviceScaleFactor: ratio });
    const shares = await page.evaluate(async () => {
        const { engine, scene, camera, plane, loop } = await lab();
        plane("red", { sizing: "pixels", pixelsPerUnit: 20 });
        const shareOf = (picture) => picture.box("red").height / picture.height;
        const shareIn = (source) => {
            const pen = new OffscreenCanvas(source.width, source.height).getContext("2d");
            pen.drawImage(source, 0, 0);
            return shareOf(new Picture(pen.getImageData(0, 0, source.width, source.height).data, source.width, source.height));
        };
        const shares = [shareOf(await loop())];
        engine.setSize(500, 500);
        shares.push(shareOf(await loop()));
        engine.setHardwareScalingLevel(2);
        shares.push(shareOf(await loop()));

        engine.runRenderLoop(() => scene.render());
        for (const size of [{ precision: 3 }, { precision: 1 }, { width: 600, height: 300 }]) {
            const image = Object.assign(new Image(), {
                src: await BABYLON.CreateScreenshotUsingRenderTargetAsync(engine, camera, size),
            });
            await image.decode();
            shares.push(shareIn(image));
        }
        const view = document.body.appendChild(
            Object.assign(document.createElement("canvas"), { style: "width: 400px; height: 400px" })
        );
        engine.registerView(view, camera);
        for (let frame = 0; frame < 3; frame++) await new Promise((resolve) => engine.onEndFrameObservable.addOnce(resolve));
        engine.stopRenderLoop();
        return [...shares, shareIn(view) * 2];
    });
    expect(shares).toBeNear(Array(7).fill(0.2), 0.011);
});

test("two copies of the kit share each node and scene", async () => {
    const page = await open(LAB);
    const result = await page.evaluate(async () => {
        const first = BillboardKit;
        await BABYLON.Tools.LoadScriptAsync("/dist/umd/billboardKit.js?again");
        const second = BillboardKit;
        const { scene, plane, view } = await lab();
        plane("white", null, [5, 0, 0], 9).rotation.y = -Math.PI / 2;
        const [mesh, other] = [plane("red", null), plane("blue", null, [-1, 0, 0], 4)];
        const keys = Reflect.ownKeys(mesh).length;
        mesh.addBehavior(new first.BillboardBehavior({ roll: 1 }));
        other.addBehavior(new first.BillboardBehavior({ overlay: true, target: mesh }));
        const observers = scene.onBeforeRenderObservable.observers.length;
        const later = new second.BillboardBehavior({ overlay: true, maxDistance: 99, fadeDistance: 1 });
        mesh.addBehavior(later);
        const picture = await view([10, 0, 0]);
        const saved = BABYLON.SceneSerializer.Serialize(scene).meshes.map(({ metadata }) => metadata?.billboardKit);
        const result = {
            areTwo: first !== second,
            behaviors: mesh.behaviors.length,
            found: [first, second].map((kit) => kit.GetBillboard(mesh) === later),
            moreObservers: scene.onBeforeRenderObservable.observers.length - observers,
            colours: [0, 30].map((x) => picture.colour(x, 0)),
            isLinked: saved[2].target.node === saved[1].key && saved[1].overlay,
        };
        for (const each of [other, mesh]) each.removeBehavior(first.GetBillboard(each));
        return {
            ...result,
            left: Reflect.ownKeys(mesh)
                .slice(keys)
                .filter((key) => typeof key === "symbol" || key in BABYLON.Mesh.prototype).length,
        };
    });
    expect(result).toEqual({
        areTwo: true,
        behaviors: 1,
        found: [true, true],
        moreObservers: 0,
        colours: ["red", "blue"],
        isLinked: true,
        left: 0,
    });
});

test.each(["scaling.x = -1", "front: Axis.Z"])(
    "in a right-handed scene, with %s, a picture reads as under billboardMode",
    async (way) => {
        const corners = await inLab(async (way) => {
            const corners = [];
            for (const hasKit of [false, true]) {
                const { plane, view } = await lab({ rightHanded: true });
                const front = way.startsWith("front") ? v(0, 0, 1) : undefined;
                const mesh = plane("quadrants", hasKit ? { facing: "viewPlane", rollWithCamera: true, front } : null);
                // A GUI plane has both faces.
                mesh.material.backFaceCulling = !front;
                if (!hasKit) mesh.billboardMode = BABYLON.Mesh.BILLBOARDMODE_ALL;
                else if (!front) mesh.scaling.x = -1;
                const picture = await view([6, 3, 7]);
                corners.push([picture.colour(-10, 10), picture.colour(10, 10), picture.colour(-10, -10)]);
            }
            return corners;
        }, way);
        expect(corners).toEqual(Array(2).fill(["red", "green", "blue"]));
    }
);

test("in a headset, both eyes see one pose, pixel sizes, overlays and thin instances", async () => {
    const page = await open(LAB, { viewport: { width: 400, height: 200 } });
    const result = await page.evaluate(async () => {
        await load("iwer/build/iwer.js");
        const device = new globalThis.IWER.XRDevice(globalThis.IWER.metaQuest3, { stereoEnabled: true });
        device.installRuntime({ forceInstall: true });
        const { engine, scene, camera, plane } = await lab({ width: 400 });
        camera.position.set(0, 0, 0);
        camera.setTarget(v(0, 0, 1));
        plane("red", { facing: "viewPlane", sizing: "pixels", pixelsPerUnit: 15, overlay: true }, [0, 1.6, 9]);
        plane("white", null, [0, 1.6, 5], 5);
        const aside = plane("green", {}, [2, 1.6, 2], 0.1);
        const thin = plane("blue", { facing: "viewPlane", sizing: "pixels", pixelsPerUnit: 10 }, [0, 0, 0]);
        thin.thinInstanceAdd(BABYLON.Matrix.RotationY(Math.PI / 2).setTranslationFromFloats(0, -0.5, 4));

        const helper = await BABYLON.WebXRExperienceHelper.CreateAsync(scene);
        engine.runRenderLoop(() => scene.render());
        await helper.enterXRAsync("immersive-vr", "local-floor");
        const fronts = [];
        scene.onAfterCameraRenderObservable.add(
            (eye) => eye.isRigCamera && fronts.push(aside.getDirection(v(0, 0, -1)).asArray())
        );
        await scene.whenReadyAsync();
        const picture = await frameInHeadset(scene);
        const head = helper.camera.globalPosition;
        const heights = (colour) => [picture.box(colour, 0, 0.5).height, picture.box(colour, 0.5, 1).height];
        const result = {
            fronts: fronts.slice(-2),
            toHead: head.subtract(aside.position).normalize().asArray(),
            heights: [...heights("red"), ...heights("blue")],
        };
        await helper.exitXRAsync();
        engine.stopRenderLoop();
        return result;
    });
    expect(result.fronts[0]).toEqual(result.fronts[1]);
    expect(result.fronts[0]).toBeNear(result.toHead);
    expect(result.heights).toBeNear([30, 30, 20, 20], 1);
});
