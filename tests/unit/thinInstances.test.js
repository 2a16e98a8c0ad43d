// What thin instances need beside drawing, which tests/browser/thinInstances.test.js checks by pixels.
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Matrix, Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { BillboardBehavior, EnableBillboards, GetBillboard } from "babylonjs-billboard-kit";
import { BillboardOf } from "../../src/facing/runtime/billboard.ts";
import { CpuPath } from "../../src/rendering/thinInstances/cpuPath.ts";
import { anyOptions, seeded, transform, triple } from "../support/arbitraries.js";
import { asSource, named, save } from "../support/files.js";
import { aim, frontOf, pointOf, stage, v } from "../support/stage.js";
import { runs } from "../support/tables.js";

// The first thin instances of a program start loading the code that draws them, which a ready scene has.
beforeAll(() => field({}, [[0, 0, 0]]).scene.whenReadyAsync());

const PIXELS_AT_10 = 1080 / (20 * Math.tan(0.4));

/** A pickable 2×2 plane with thin instances at these points. */
function field(options, points, set = stage()) {
    set.engine.getCaps().instancedArrays = true;
    const mesh = set.plane(options, { size: 2 });
    mesh.thinInstanceEnablePicking = true;
    mesh.thinInstanceAdd(points.map((point) => Matrix.Translation(...point)));
    return { ...set, mesh };
}

test.each(["before", "after"])("attached %s the instances are added, picking gives the one that is drawn", (when) => {
    const { scene, mesh, view } = field(when === "before" ? { facing: "viewPlane" } : null, [
        [0, 0, -3],
        [0, 0, 3],
    ]);
    if (when === "after") mesh.addBehavior(new BillboardBehavior({ facing: "viewPlane" }));
    const buffer = mesh.thinInstanceGetWorldMatrices().map((matrix) => matrix.clone());
    view([10, 0, 0]);
    const picks = [-3.9, 0, 2.1, 4.1].map((z) => scene.pick(540 + z * PIXELS_AT_10, 540));
    expect(picks.map((pick) => pick.thinInstanceIndex)).toEqual([0, -1, 1, -1]);
    expect(picks[2].pickedPoint).toBeNear([0, 0, 2.1]);
    expect(mesh.getWorldMatrix()).toBeNear(Matrix.Identity());
    mesh.thinInstanceGetWorldMatrices().forEach((matrix, index) => expect(matrix).toBeNear(buffer[index], 0));

    mesh.thinInstanceSetMatrixAt(0, Matrix.Translation(0, 0, 0));
    expect(scene.pick(540, 545).thinInstanceIndex).toBe(0);
});

test("on the CPU, settings that only aim give each instance the pose of a node with its matrix", () => {
    const aiming = anyOptions.map(({ mode = "spherical", facing, target, front, axis }) => ({
        mode: mode === "velocity" ? "axial" : mode,
        facing,
        target,
        ...(front && { front, axis, up: front.cross(axis) }),
    }));
    const property = fc.property(
        aiming,
        fc.option(transform(true), { nil: { at: [1, 2, 3] } }),
        fc.array(transform(false), { minLength: 1, maxLength: 3 }),
        triple(-1, 1),
        fc.boolean(),
        (options, own, instances, pivot, isOverhead) => {
            const { engine, plane, view } = stage();
            engine.getCaps().instancedArrays = true;
            const mesh = plane(options, { ...own, pivot });
            const twins = instances.map((instance) => plane(null, { ...instance, pivot }));
            mesh.thinInstanceAdd(twins.map((twin) => twin.computeWorldMatrix(true).clone()));
            for (const twin of twins) twin.addBehavior(new BillboardBehavior(options)).parent = mesh;
            const path = new CpuPath(BillboardOf(mesh));
            const anchor = pointOf(twins[0], pivot);
            for (const eye of [[9, 40, -30], isOverhead ? anchor.add(v(0, 64, 0)).asArray() : [-50, 3, 20]]) {
                view(eye, anchor.asArray());
                const matrices = new Float32Array(twins.length * 16);
                path.prepared().solveAll(twins.length, BillboardOf(mesh).runtime.viewers.current(), matrices);
                const shown = twins.map((_, index) => Matrix.FromArray(matrices, index * 16).multiply(mesh.getWorldMatrix()));
                twins.forEach((twin, index) => expect(shown[index]).toBeNear(twin.getWorldMatrix(), 5e-3));
            }
            engine.dispose();
        }
    );
    fc.assert(property, seeded(150));
});

test("a pick hits the instance that it hits among nodes with the same matrices, for any settings", () => {
    let hits = 0;
    const property = fc.property(
        anyOptions,
        transform(false),
        fc.array(transform(false), { minLength: 4, maxLength: 4 }),
        triple(-0.5, 0.5),
        (given, own, instances, pivot) => {
            const options = {
                ...given,
                enabled: true,
                thinInstances: "each",
                inheritScale: true,
                overlay: false,
                referenceDistance: 40,
            };
            const { engine, scene, plane, view } = stage();
            engine.getCaps().instancedArrays = true;
            const mesh = Object.assign(plane(options, { ...own, pivot }), { thinInstanceEnablePicking: true });
            const twins = instances.map((instance) => plane(null, { ...instance, pivot }));
            mesh.thinInstanceAdd(twins.map((twin) => twin.computeWorldMatrix(true).clone()));
            for (const twin of twins) twin.addBehavior(new BillboardBehavior(options)).parent = mesh;
            view([9, 12, -30]);
            for (const twin of twins) {
                const corner = pointOf(twin, [0.45, -0.45, 0]);
                const ray = Ray.CreateNewFromTo(
                    scene.activeCamera.position,
                    corner.scale(2).subtract(scene.activeCamera.position)
                );
                const asNodes = scene
                    .multiPickWithRay(ray, (each) => each !== mesh)
                    .map((pick) => twins.indexOf(pick.pickedMesh));
                expect(scene.multiPickWithRay(ray, (each) => each === mesh).map((pick) => pick.thinInstanceIndex)).toEqual(
                    asNodes
                );
                hits += asNodes.length;
            }
            engine.dispose();
        }
    );
    fc.assert(property, seeded(80));
    expect(hits).toBeGreaterThan(runs(200));
});

test("picking follows pixel sizes, offsets and the distance range", () => {
    const { scene, mesh } = field({ sizing: "pixels", pixelsPerUnit: 32, screenOffset: new Vector2(200, 0), maxDistance: 100 }, [
        [0, 0, 190],
        [0, 0, 40],
    ]);
    scene.render();
    expect([0, 200, 230, 234].map((x) => scene.multiPick(540 + x, 545).map((pick) => pick.thinInstanceIndex))).toEqual([
        [],
        [1],
        [1],
        [],
    ]);
    GetBillboard(mesh).screenOffset = new Vector2(2000, 0);
    scene.render();
    expect(scene.isActiveMesh(mesh)).toBe(true);
});

test("the mesh's box holds every instance from any view, and a mesh out of view is still culled", () => {
    const property = fc.property(
        anyOptions,
        transform(true),
        fc.array(transform(false), { minLength: 1, maxLength: 3 }),
        triple(-40, 40),
        (given, own, instances, eye) => {
            const options = {
                ...given,
                enabled: true,
                thinInstances: "each",
                screenOffset: Vector2.Zero(),
                maxScale: 3,
                stretch: 0,
                depthBias: Math.abs(given.depthBias ?? 0),
            };
            const { engine, scene, camera, plane, view } = stage();
            engine.getCaps().instancedArrays = true;
            const mesh = plane(options, own);
            const twins = instances.map((instance) => plane({ ...options, inheritScale: true }, { ...instance, parent: mesh }));
            GetBillboard(mesh).inheritScale = true;
            mesh.thinInstanceAdd(instances.map((instance) => plane(null, instance).computeWorldMatrix(true).clone()));
            view(eye);
            const { boundingBox } = mesh.getBoundingInfo();
            for (const corner of twins.flatMap((twin) =>
                [
                    [-0.5, -0.5, 0],
                    [0.5, -0.5, 0],
                    [0.5, 0.5, 0],
                    [-0.5, 0.5, 0],
                ].map((point) => pointOf(twin, point))
            )) {
                const local = pointOf(Matrix.Invert(mesh.getWorldMatrix()), corner.asArray());
                expect(local.clone().maximizeInPlace(boundingBox.minimum).minimizeInPlace(boundingBox.maximum)).toBeNear(local);
            }
            aim(camera, [0, 0, -500], [0, 0, -600]);
            scene.render();
            expect(scene.isActiveMesh(mesh)).toBe(false);
            engine.dispose();
        }
    );
    fc.assert(property, seeded(60));
});

test("detaching, or turning as a whole, gives the mesh its own box back", () => {
    const { mesh, view } = field({}, [[0, 0, 3]]);
    view([10, 0, 0]);
    expect(mesh.getBoundingInfo().maximum).toBeNear([Math.SQRT2, Math.SQRT2, 3 + Math.SQRT2]);
    GetBillboard(mesh).thinInstances = "whole";
    expect(GetBillboard(mesh).thinInstancePath).toBeNull();
    expect(frontOf(mesh)).toBeNear([1, 0, 0]);
    expect(mesh.getBoundingInfo().maximum).toBeNear([1, 1, 3]);
    GetBillboard(mesh).thinInstances = "each";
    mesh.removeBehavior(GetBillboard(mesh));
    expect(mesh.getBoundingInfo().maximum).toBeNear([1, 1, 3]);
});

test("a mesh whose instances are taken away turns as a node again", () => {
    const { mesh, view } = field({}, [[0, 0, 3]]);
    view([10, 0, 0]);
    mesh.thinInstanceSetBuffer("matrix", null);
    expect(frontOf(mesh)).toBeNear([1, 0, 0]);
});

test.each([
    [{}, "shader", "the shaders take the pose"],
    [{ sizing: "distance", referenceDistance: 5 }, "shader", "the shaders take the pose"],
    [{ sizing: "distance" }, "cpu", "referenceDistance"],
    [{ deadZone: 0.1 }, "cpu", "deadZone"],
    [{ mode: "velocity" }, "cpu", "velocity"],
])("%j takes the %s path, and says why", (options, path, reason) => {
    expect(GetBillboard(field(options, [[0, 0, 0]]).mesh).thinInstancePath).toEqual({
        path,
        reason: expect.stringContaining(reason),
    });
});

test("on the CPU, each instance eases and travels on its own", async () => {
    const { scene, camera, mesh, run } = field({ halfLife: 0.25 }, [[0, 0, 0]]);
    await scene.whenReadyAsync();
    run(1, 0.25);
    aim(camera, [10, 0, 0]);
    run(1, 0.25);
    // Half way, the plane runs along x = z, so a ray along -X at z = 0.5 meets it at x = 0.5.
    const pickAt = (y, z) =>
        scene.pickWithRay(
            Object.assign(scene.createPickingRay(0, 0, null, camera), { origin: v(10, y, z), direction: v(-1, 0, 0) })
        );
    expect(pickAt(0.1, 0.5).pickedPoint).toBeNear([0.5, 0.1, 0.5]);

    GetBillboard(mesh).set({ halfLife: 0, mode: "velocity" });
    run(1, 0.25);
    mesh.thinInstanceSetMatrixAt(0, Matrix.Scaling(0.1, 3, 1).setTranslationFromFloats(0, 0, 0.5));
    run(1, 0.25);
    expect([pickAt(0.01, 3).hit, pickAt(1, 0.5).hit]).toEqual([true, false]);
});

test("it is saved, opens without the kit, and turns again with it", async () => {
    const first = field({ mode: "cylindrical" }, [[0, 0, 3]]);
    first.scene.render();
    const file = save(first.scene);
    expect(JSON.stringify(file.materials)).not.toMatch(/billboard/i);
    expect(file.meshes[0].thinInstances.matrixData.slice(0, 16)).toBeNear(Matrix.Translation(0, 0, 3));

    const { engine, scene, camera, view } = stage();
    engine.getCaps().instancedArrays = true;
    await AppendSceneAsync(asSource(file), scene);
    scene.activeCamera = camera;
    view([10, 0, 3], [0, 0, 3]);
    expect([named(scene, "plane")[0].thinInstanceCount, scene.pick(600, 545).hit]).toEqual([1, false]);
    EnableBillboards(scene);
    expect(scene.pick(600, 545).thinInstanceIndex).toBe(0);
});
