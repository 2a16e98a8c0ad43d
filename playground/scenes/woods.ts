import {
    CascadedShadowGenerator,
    DirectionalLight,
    Matrix,
    Quaternion,
    SSAO2RenderingPipeline,
    Vector3,
    type Engine,
    type Mesh,
    type StandardMaterial,
} from "@babylonjs/core";
import { ImpostorBehavior } from "babylonjs-billboard-kit";
import { seededRandom, stage, switches } from "../props.js";
import { growTree } from "../trees.js";

const [COUNT, SPACING] = [10_000, 9];
/** As meshes, more than these would stall most devices. */
const MOST_MESHES = 1500;

/** Trees in a spiral, the innermost first, with a clear ring to walk in. */
function plant(): Float32Array {
    const [places, random] = [new Float32Array(COUNT * 16), seededRandom()];
    for (let index = 0; index < COUNT; index++) {
        const radius = SPACING * Math.sqrt(index / Math.PI) + random() * 3;
        const at = new Vector3(Math.sin(index * 2.4), 0, Math.cos(index * 2.4)).scale(radius < 50 ? radius : radius + 14);
        const size = 0.8 + random() * 0.5;
        Matrix.Compose(
            new Vector3(size, size * (0.9 + random() * 0.4), size),
            Quaternion.FromEulerAngles(0, random() * 6.3, 0),
            at
        ).copyToArray(places, index * 16);
    }
    return places;
}

export function createScene(engine: Engine) {
    const { scene, camera, ground, animate } = stage(engine, "day", [57, 15, -20], [57, 10, 0], 400);
    const tree = growTree(scene, "#6fb04a");
    const parts = tree.getChildMeshes<Mesh>();
    const places = plant();
    for (const part of parts) part.thinInstanceSetBuffer("matrix", places);

    // This is all it takes. The forest is planted once the bake is ready, because until then it would be meshes.
    const impostor = new ImpostorBehavior();
    tree.addBehavior(impostor);
    let planted = 0;
    function plantWhatCanBeDrawn() {
        // Someone may turn the behaviour off or remove it, here or in the Inspector.
        const isOn = impostor.attachedNode && impostor.enabled;
        const count = isOn ? (impostor.activeAtlas ? COUNT : 1) : MOST_MESHES;
        if (count === planted) return;
        planted = count;
        for (const part of parts) Object.assign(part, { thinInstanceCount: count }).thinInstanceRefreshBoundingInfo();
    }
    plantWhatCanBeDrawn();
    animate(plantWhatCanBeDrawn);

    scene.lights[0].intensity = 0.55;
    const sun = Object.assign(new DirectionalLight("sun", Vector3.Down(), scene), { intensity: 0.75 });
    for (const mesh of [...parts, ground]) mesh.receiveShadows = true;
    function setShadows(isOn: boolean) {
        sun.getShadowGenerator()?.dispose();
        if (!isOn) return;
        const shadows = Object.assign(new CascadedShadowGenerator(1024, sun), { numCascades: 2, shadowMaxZ: 160, bias: 0.002 });
        for (const part of parts) shadows.addShadowCaster(part);
    }
    setShadows(true);

    let occlusion: SSAO2RenderingPipeline | null = null;
    function setOcclusion(isOn: boolean) {
        occlusion?.dispose(true);
        occlusion = isOn ? Object.assign(new SSAO2RenderingPipeline("occlusion", scene, 1, [camera]), { maxZ: 250 }) : null;
    }

    let isWalking = true;
    animate((seconds) => {
        sun.direction.set(Math.sin(seconds * 0.15 + 2), -0.8, Math.cos(seconds * 0.15 + 2));
        if (!isWalking) return;
        camera.target.set(57 * Math.cos(seconds * 0.04), 10, 57 * Math.sin(seconds * 0.04));
        camera.alpha = seconds * 0.04 - Math.PI / 2 - 0.17;
    });

    const readout = switches(scene, [
        ["Impostors", true, (isOn) => (impostor.enabled = isOn)],
        // The impostors keep the colours that were baked.
        [
            "Tint meshes",
            false,
            (isOn) => parts.forEach((part) => (part.material as StandardMaterial).emissiveColor.set(isOn ? 1 : 0, 0, 0)),
        ],
        ["Cascaded shadows", true, setShadows],
        ["Ambient occlusion", false, setOcclusion],
        ["Frozen scene", false, (isOn) => (isOn ? scene.freezeActiveMeshes() : scene.unfreezeActiveMeshes())],
        ["Walk", true, (isOn) => (isWalking = isOn)],
    ]);
    scene.onAfterRenderObservable.add(() => {
        const { meshes, impostors } = impostor.counts;
        const [a, b, triangles] = [meshes, impostors, scene.getActiveIndices() / 3].map((count) => count.toLocaleString("en"));
        const counts = planted === COUNT ? `${a} meshes, ${b} impostors` : `${planted.toLocaleString("en")} meshes`;
        readout.text = planted === 1 ? "Baking…" : `${counts}\n${triangles} triangles`;
    });
    return scene;
}
