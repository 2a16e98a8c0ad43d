// Scenery for the arena, all drawn in code. Nothing here is about billboards.
import { FreeCamera, Mesh, MeshBuilder, Texture, Vector3, type AbstractMesh, type Engine, type Scene } from "@babylonjs/core";
import { paint, picture, stage } from "./props.js";

const EYE_HEIGHT = 1.8;
const HALF_WIDTH = 20;

/** A night stage that is seen in the first person: drag to look, and walk with WASD or the arrow keys. */
export function arena(engine: Engine) {
    const { scene, camera: orbiter, ground, animate } = stage(engine, "night", [0, 2, -10], [0, 2, 0]);
    orbiter.dispose();
    const camera = new FreeCamera("player", new Vector3(0, EYE_HEIGHT, -10), scene);
    Object.assign(camera, {
        fovMode: FreeCamera.FOVMODE_HORIZONTAL_FIXED,
        fov: 1.4,
        minZ: 0.1,
        speed: 0.4,
        angularSensibility: 3000,
    });
    Object.assign(camera, { keysUp: [38, 87], keysDown: [40, 83], keysLeft: [37, 65], keysRight: [39, 68] });
    camera.attachControl();
    animate(() => {
        const { position } = camera;
        position.minimizeInPlaceFromFloats(HALF_WIDTH, EYE_HEIGHT, HALF_WIDTH);
        position.maximizeInPlaceFromFloats(-HALF_WIDTH, EYE_HEIGHT, -HALF_WIDTH);
    });

    const wall = MeshBuilder.CreateBox("wall", { width: 2 * HALF_WIDTH + 6, height: 5, depth: 1 }, scene);
    Object.assign(wall, { material: paint(scene, "#232a5e"), position: new Vector3(0, 2.5, HALF_WIDTH + 2.5) });
    const isSolid = (mesh: AbstractMesh) => mesh === ground || ["wall", "base", "turret"].includes(mesh.name);
    return { scene, camera, animate, isSolid };
}

/** A gun on a base. It points along +Z, and droops while nothing aims it. */
export function turret(scene: Scene, position: Vector3): Mesh {
    const material = scene.getMaterialByName("#8792d8") ?? paint(scene, "#8792d8");
    const base = MeshBuilder.CreateCylinder("base", { height: 1.6, diameterTop: 0.8, diameterBottom: 2 }, scene);
    Object.assign(base, { material, position: new Vector3(position.x, 0.8, position.z) });
    const barrel = MeshBuilder.CreateBox("barrel", { size: 0.35, depth: 2 }, scene);
    barrel.position.z = 0.9;
    const gun = Mesh.MergeMeshes([MeshBuilder.CreateBox("body", { size: 1.3, width: 1.7 }, scene), barrel]) as Mesh;
    return Object.assign(gun, { name: "turret", material, position, rotation: new Vector3(0.6, Math.PI, 0) });
}

/** A glow that fills the ellipse inside its picture, with a white core. */
export function blob(scene: Scene, colour: string) {
    return picture(scene, "blob", [64, 64], "glow", (pen) => {
        const fill = pen.createRadialGradient(32, 32, 0, 32, 32, 32);
        ["#fff", "#fff", colour, `${colour}70`, `${colour}00`].forEach((stop, index) => fill.addColorStop(index / 4, stop));
        Object.assign(pen, { fillStyle: fill }).fillRect(0, 0, 64, 64);
    });
}

/** An arrowhead that points up, to be repeated along a beam. */
export function chevrons(scene: Scene, colour: string) {
    const material = picture(scene, "chevrons", [64, 128], "glow", (pen) => {
        Object.assign(pen, { fillStyle: `${colour}40` }).fillRect(22, 0, 20, 128);
        Object.assign(pen, { fillStyle: colour }).fill(new Path2D("M32 8L60 64V112L32 56L4 112V64z"));
    });
    // A `DynamicTexture` is clamped unless it is told to repeat.
    (material.diffuseTexture as Texture).wrapV = Texture.WRAP_ADDRESSMODE;
    return material;
}

/** Plain light that adds to what lies behind it. */
export function shine(scene: Scene) {
    return picture(scene, "shine", [2, 2], "glow", (pen) => Object.assign(pen, { fillStyle: "#fff" }).fillRect(0, 0, 2, 2));
}
