// The village's scenery and controls. The fight is in scenes/village.ts.
import {
    Color3,
    DirectionalLight,
    Matrix,
    MeshBuilder,
    MirrorTexture,
    Plane,
    PointerEventTypes,
    PointLight,
    ShadowGenerator,
    Vector3,
    type Engine,
    type Mesh,
    type Scene,
} from "@babylonjs/core";
import { AdvancedDynamicTexture, Button, StackPanel } from "@babylonjs/gui";
import { CreateSprite, GetBehavior, LoadSpriteSheetAsync, SpriteBehavior } from "babylonjs-billboard-kit";
import { flame, oak, person } from "./pixelArt.js";
import { paint, seededRandom, stage } from "./props.js";

/** The wall's face. */
const NORTH = 6;

export async function village(engine: Engine) {
    const { scene, camera, ground, animate } = stage(engine, "dusk", [0, 8.5, -12.5], [0, 0.9, 1]);
    Object.assign(camera, { fov: 1.2, lowerBetaLimit: 0.5 }).inputs.removeByType("ArcRotateCameraKeyboardMoveInput");
    scene.lights[0].intensity = 0.55;
    const sun = new DirectionalLight("sun", new Vector3(1, -0.9, 0.6), scene);
    Object.assign(sun, { intensity: 0.85, diffuse: new Color3(1, 0.9, 0.75), position: new Vector3(-25, 22, -15) });
    Object.assign(sun, { shadowFrustumSize: 44, shadowMinZ: 10, shadowMaxZ: 70 });
    const shadows = Object.assign(new ShadowGenerator(2048, sun), { usePercentageCloserFiltering: true, bias: 0.002 });
    ground.receiveShadows = true;
    const load = async (files: Promise<File[]>) => LoadSpriteSheetAsync(await files, scene, { pixelArt: true });

    const random = seededRandom(4);
    const style = { height: 1.8, mode: "spherical" } as const;
    // Thin instances take their headings from their matrices, and play in the vertex shader.
    const idlers = CreateSprite("idlers", { ...style, sheet: await load(person("#4c9a55", "#2d2430", "#caa55a")) }, scene);
    const spots = [
        [-6, NORTH - 0.1, 3],
        [-4.6, NORTH - 0.1, 3.3],
        [6, 4.5, 1.5],
        [7.2, 4.5, 4.7],
        [-7, -1, 2],
        [-6.2, -2, 5.6],
    ];
    for (const [x, z, heading] of spots) {
        const index = idlers.thinInstanceAdd(Matrix.RotationY(heading).setTranslationFromFloats(x, 0, z));
        GetBehavior(idlers, SpriteBehavior)?.setThinInstanceClip(index, "idle", random());
    }
    const trees = CreateSprite("trees", { sheet: await load(oak()), height: 5 }, scene);
    for (const [x, z] of [
        [-9.5, 2],
        [10, 1],
        [-11, -5],
        [11.5, -5],
        [-2, 9],
        [3.5, 10],
    ])
        trees.thinInstanceAdd(Matrix.Translation(x, 0, z));

    const fire = CreateSprite("torch", { sheet: await load(flame()), height: 0.8, lit: false }, scene);
    fire.position.set(4, 1.7, NORTH - 1);
    const glow = Object.assign(new PointLight("torchlight", new Vector3(4, 2.1, NORTH - 1.2), scene), { range: 8 });
    glow.diffuse = new Color3(1, 0.55, 0.2);

    animate((seconds) => (glow.intensity = 1.3 + 0.15 * Math.sin(13 * seconds) + 0.1 * Math.sin(29 * seconds)));
    for (const mesh of [idlers, trees, ...build(scene)]) shadows.addShadowCaster(mesh);
    addMirror(scene);

    const keys = new Set<string>();
    const commands = new Map<string, () => unknown>();
    function onKey({ type, code, target, ctrlKey, metaKey }: KeyboardEvent) {
        // Keys that are meant for a text box, a list or the browser are not the hero's.
        const isTaken = ctrlKey || metaKey || (target as Element).closest("input, textarea, dialog, pre, [role]");
        if (type === "keydown" && !isTaken && !keys.has(code)) commands.get(code)?.();
        if (type === "keydown" && !isTaken) keys.add(code);
        else keys.delete(code);
    }
    const leaving = new AbortController();
    for (const type of ["keydown", "keyup"] as const) addEventListener(type, onKey, leaving);
    addEventListener("blur", () => keys.clear(), leaving);
    scene.onDisposeObservable.add(() => leaving.abort());
    let goal: Vector3 | null = null;
    scene.onPointerObservable.add(() => {
        goal = scene.pick(scene.pointerX, scene.pointerY, (mesh) => mesh === ground).pickedPoint;
        goal?.set(goal.x, 0, Math.min(goal.z, NORTH - 0.1));
    }, PointerEventTypes.POINTERTAP);

    /** The direction in which the keys or the last tap send the hero, or zero. The camera follows the hero. */
    function steer({ position }: Mesh, reach: number): Vector3 {
        const held = (...codes: string[]) => Number(codes.some((code) => keys.has(code)));
        const pushed = new Vector3(
            held("ArrowRight", "KeyD") - held("ArrowLeft", "KeyA"),
            0,
            held("ArrowUp", "KeyW") - held("ArrowDown", "KeyS")
        );
        if (pushed.length() > 0 || (goal && Vector3.Distance(goal, position) <= reach)) goal = null;
        position.z = Math.min(position.z, NORTH - 0.1);
        camera.target.set(position.x, 0.9, position.z + 1);
        return (
            goal?.subtract(position) ?? Vector3.TransformNormal(pushed, Matrix.RotationY(-camera.alpha - Math.PI / 2))
        ).normalize();
    }

    const bar = Object.assign(new StackPanel(), {
        horizontalAlignment: 0,
        verticalAlignment: 0,
        left: 12,
        top: 12,
        width: "110px",
        spacing: 4,
    });
    AdvancedDynamicTexture.CreateFullscreenUI("controls", true, scene, undefined, true).addControl(bar);
    /** Adds a button, and a key that does the same. */
    function command(title: string, key: string, action: () => unknown): void {
        const button = Button.CreateSimpleButton(title, `${title} (${key})`);
        Object.assign(button, {
            height: "36px",
            thickness: 0,
            cornerRadius: 6,
            color: "white",
            fontSize: 14,
            background: "#0e1222dd",
        });
        button.onPointerDownObservable.add(() => void action());
        bar.addControl(button);
        commands.set(`Key${key}`, action);
    }
    return { scene, animate, shadows, steer, command };
}

/** A wall, two houses and the torch's post. */
function build(scene: Scene): Mesh[] {
    const block = (colour: string, [width, height, depth]: number[], at: number[]) =>
        Object.assign(MeshBuilder.CreateBox("block", { width, height, depth }, scene), {
            material: paint(scene, colour),
            position: Vector3.FromArray(at),
            receiveShadows: true,
        });
    const houses = [-8, 9].flatMap((x) => {
        const roof = MeshBuilder.CreateCylinder(
            "roof",
            { diameterTop: 0, diameterBottom: 7.6, height: 2.2, tessellation: 4 },
            scene
        );
        Object.assign(roof, { material: paint(scene, "#7d5a8c"), position: new Vector3(x, 5.1, 10) }).rotation.y = Math.PI / 4;
        return [block("#e3d5b4", [4.6, 4, 4.6], [x, 2, 10]), roof.convertToFlatShadedMesh()];
    });
    return [
        ...houses,
        block("#a9a39a", [24, 3, 0.6], [0, 1.5, NORTH + 0.3]),
        block("#5d3f28", [0.16, 1.75, 0.16], [4, 0.87, NORTH - 0.9]),
    ];
}

/** It needs nothing special: in its pass, each sprite shows the side that the mirror sees. */
function addMirror(scene: Scene): void {
    const reflection = new MirrorTexture("reflection", 1024, scene);
    reflection.mirrorPlane = new Plane(0, 0, 1, 0.02 - NORTH);
    reflection.renderListPredicate = ({ name }) => name !== "mirror";
    const mirror = MeshBuilder.CreatePlane("mirror", { width: 5, height: 2.7 }, scene);
    mirror.material = Object.assign(paint(scene, "#000000"), {
        reflectionTexture: reflection,
        emissiveColor: new Color3(0, 0.05, 0.1),
    });
    mirror.position.set(-0.5, 1.4, NORTH - 0.02);
}
