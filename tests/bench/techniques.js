// The ways to turn an instance that nodes.js compares. `setUp` runs once for each instance, and `each` every frame.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";

const kit = (options) => ({ setUp: (instance) => instance.addBehavior(new BillboardBehavior(options)) });
const builtIn = (mode) => ({ setUp: (instance) => (instance.billboardMode = mode) });
const moving = (technique) => ({ ...technique, each: (instance, frame) => (instance.position.y = Math.sin(frame)) });
const oneInTen = ({ setUp }) => ({ setUp: (instance, index) => index % 10 === 0 && setUp(instance) });

export const techniques = {
    static: {},
    "static again": {},
    "billboardMode ALL": builtIn(7),
    "billboardMode Y": builtIn(2),
    lookAt: { each: (instance, frame, camera) => instance.lookAt(camera.position) },
    "kit spherical": kit({}),
    "kit cylindrical": kit({ mode: "cylindrical" }),
    "kit axial": kit({ mode: "axial" }),
    "kit screen-aligned": kit({ facing: "viewPlane", rollWithCamera: true }),
    "kit cylindrical, pivot": { setUp: (instance) => kit({ mode: "cylindrical" }).setUp(instance.setPivotPoint(Vector3.Down())) },
    "kit velocity": kit({ mode: "velocity" }),
    "moving, billboardMode ALL": moving(builtIn(7)),
    "moving, kit spherical": moving(kit({})),
    "one in ten, billboardMode ALL": oneInTen(builtIn(7)),
    "one in ten, kit spherical": oneInTen(kit({})),
};
