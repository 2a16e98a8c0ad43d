// The ways to turn an instance that nodes.js compares. `setUp` runs once for each instance, and `each` every frame.
import { workerData } from "node:worker_threads";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

// A thread may be given another build of the kit, to compare with.
const { BillboardBehavior, LabelBehavior } = await import(workerData?.kit ?? "babylonjs-billboard-kit");

const kit = (options) => ({ setUp: (instance) => instance.addBehavior(new BillboardBehavior(options)) });
const builtIn = (mode) => ({ setUp: (instance) => (instance.billboardMode = mode) });
const oneInTen = ({ setUp }) => ({ setUp: (instance, index) => index % 10 === 0 && setUp(instance) });
/** Turns nothing. It shows what Babylon's loops lose by meeting a second kind of instance, which any override makes. */
const ownMethod = { setUp: (instance) => Object.assign(instance, { computeWorldMatrix }) };
function computeWorldMatrix(force, camera) {
    return Object.getPrototypeOf(this).computeWorldMatrix.call(this, force, camera);
}
const plain = { static: {}, "static again": {} };

const standing = {
    ...plain,
    "billboardMode ALL": builtIn(7),
    "billboardMode Y": builtIn(2),
    lookAt: { each: (instance, frame, camera) => instance.lookAt(camera.position) },
    "kit spherical": kit({}),
    "kit cylindrical": kit({ mode: "cylindrical" }),
    "kit axial": kit({ mode: "axial" }),
    "kit screen-aligned": kit({ facing: "viewPlane", rollWithCamera: true }),
    "kit cylindrical, pivot": { setUp: (instance) => kit({ mode: "cylindrical" }).setUp(instance.setPivotPoint(Vector3.Down())) },
    "kit velocity": kit({ mode: "velocity" }),
};

/** The camera is 1.4 to 2.8 times the side of the grid away, so every label is in range and the further half is fading. */
const label = {
    setUp: (mesh, _, side) =>
        kit({ sizing: "pixels", pixelsPerUnit: 4, overlay: true, maxDistance: side * 3, fadeDistance: side }).setUp(mesh),
};

/** A bolt is three times as long as it is wide, and each is aimed another way. */
const bolt = (endOn) => ({
    setUp(instance, index) {
        instance.scaling.y = 3;
        instance.rotation.set(index, 2 * index, 0);
        // A build from before `endOn` is compared as "thin".
        kit({ mode: "axial", ...(!workerData?.kit && { endOn }) }).setUp(instance);
    },
});

const tag = { pixelsPerUnit: 4 };

/** Each scene's frames are compared with its own static ones, which move and spawn alike. */
export const scenes = {
    standing: { techniques: standing },
    labels: {
        copy: (source) => source.clone("label"),
        techniques: { ...plain, billboardMode: builtIn(7), kit: label },
    },
    decluttering: {
        copy: (source) => source.clone("label"),
        hides: true,
        techniques: {
            ...plain,
            undecluttered: kit({ ...tag, facing: "viewPlane", rollWithCamera: true, sizing: "pixels", overlay: true }),
            "kit labels": { setUp: (mesh) => mesh.addBehavior(new LabelBehavior(tag)) },
        },
    },
    spawning: { spawns: 100, techniques: { ...plain, billboardMode: builtIn(7), kit: kit({}) } },
    "one in ten": {
        techniques: {
            ...plain,
            "any own method": oneInTen(ownMethod),
            billboardMode: oneInTen(builtIn(7)),
            kit: oneInTen(kit({})),
        },
    },
    cylindrical: {
        techniques: { ...plain, "any own method": ownMethod, billboardMode: builtIn(2), kit: kit({ mode: "cylindrical" }) },
    },
    bolts: {
        moves: true,
        techniques: { ...plain, billboardMode: builtIn(7), "kit thin": bolt("thin"), "kit round": bolt("round") },
    },
    moving: { moves: true, techniques: { ...plain, billboardMode: builtIn(7), kit: kit({}) } },
};
