import { Matrix, SceneInstrumentation, type Engine, type Mesh } from "@babylonjs/core";
import { AdvancedDynamicTexture, RadioButton, Slider, StackPanel, TextBlock } from "@babylonjs/gui";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { pine, seededRandom, stage, standee } from "../props.js";

function addThinInstances(tree: Mesh, places: Float32Array) {
    tree.thinInstanceSetBuffer("matrix", places);
    return tree;
}

function addInstances(tree: Mesh, places: Float32Array) {
    for (let at = 0; at < places.length; at += 16) {
        const instance = tree.createInstance("tree");
        Matrix.FromArray(places, at).decompose(instance.scaling, undefined, instance.position);
        instance.billboardMode = 2;
    }
    tree.isVisible = false;
}

// The first is all it takes. A setting with memory, such as halfLife, moves the work to the CPU.
const techniques: Record<string, { most: number; plant: (tree: Mesh, places: Float32Array) => unknown }> = {
    "Kit, in the shader": {
        most: 1e6,
        plant: (...args) => addThinInstances(...args).addBehavior(new BillboardBehavior({ mode: "cylindrical" })),
    },
    "Kit, on the CPU": {
        most: 1e6,
        plant: (...args) => addThinInstances(...args).addBehavior(new BillboardBehavior({ mode: "cylindrical", halfLife: 0.05 })),
    },
    "Not turning": { most: 1e6, plant: addThinInstances },
    "billboardMode instances": { most: 20_000, plant: addInstances },
};

export function createScene(engine: Engine) {
    const { scene, camera } = stage(engine, "dusk", [0, 26, -70], [0, 8, 0], 500);
    camera.useAutoRotationBehavior = true;
    const material = pine(scene);
    let [count, technique] = [2000, Object.values(techniques)[0]];
    let tree: Mesh | undefined;

    function replant() {
        const planted = Math.min(count, technique.most);
        const [places, random] = [new Float32Array(planted * 16), seededRandom()];
        for (let index = 0; index < planted; index++) {
            const [size, angle, distance] = [0.7 + random() * 0.9, random() * Math.PI * 2, Math.sqrt(index) * 1.8];
            places.set(
                [size, 0, 0, 0, 0, size, 0, 0, 0, 0, size, 0, Math.cos(angle) * distance, 0, Math.sin(angle) * distance, 1],
                index * 16
            );
        }
        tree?.dispose();
        technique.plant((tree = standee("forest", 3, 6, material)), places);
    }
    replant();

    const panel = Object.assign(new StackPanel(), {
        width: "270px",
        background: "#0e1222dd",
        color: "white",
        fontSize: 14,
        horizontalAlignment: 0,
        verticalAlignment: 0,
        left: 16,
        top: 16,
    });
    const gui = AdvancedDynamicTexture.CreateFullscreenUI("controls", true, scene, undefined, true);
    gui.addControl(panel);
    const readout = Object.assign(new TextBlock("readout"), { height: "64px" });
    const slider = Object.assign(new Slider("count"), {
        minimum: 3,
        maximum: 6,
        value: Math.log10(count),
        width: "240px",
        height: "22px",
        color: "#ffc857",
    });
    slider.onValueChangedObservable.add((power) => (count = Number((10 ** power).toPrecision(2))));
    slider.onPointerUpObservable.add(replant);
    panel.addControl(readout).addControl(slider);
    for (const [name, choice] of Object.entries(techniques)) {
        const row = RadioButton.AddRadioButtonWithHeader(name, "technique", choice === technique, (_, isOn) => {
            if (!isOn || choice === technique) return;
            technique = choice;
            replant();
        });
        panel.addControl(Object.assign(row, { height: "32px", horizontalAlignment: 0, paddingLeft: 16 }));
    }

    const timer = new SceneInstrumentation(scene);
    timer.captureFrameTime = true;
    const ticker = setInterval(() => {
        const times = `${(1000 / engine.getFps()).toFixed(1)} ms a frame, ${timer.frameTimeCounter.current.toFixed(1)} ms in script`;
        readout.text = `${Math.min(count, technique.most).toLocaleString("en")} trees${count > technique.most ? " (its limit here)" : ""}\n${times}`;
    }, 250);
    scene.onDisposeObservable.add(() => clearInterval(ticker));
    return scene;
}
