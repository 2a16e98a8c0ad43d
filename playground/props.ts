// Scenery for the examples, all drawn in code. Nothing here is about billboards.
import {
    ArcRotateCamera,
    Color3,
    DynamicTexture,
    HemisphericLight,
    Mesh,
    MeshBuilder,
    Scene,
    StandardMaterial,
    Texture,
    Vector3,
    type Engine,
} from "@babylonjs/core";
import { AdvancedDynamicTexture, Button, Checkbox, InputText, ScrollViewer, StackPanel, TextBlock } from "@babylonjs/gui";

type Pen = CanvasRenderingContext2D;

/** The same "random" numbers, 0 to 1, on every visit. */
export function seededRandom(seed = 1): () => number {
    return () => (seed = (seed * 16807) % 2147483647) / 2147483647;
}

/** An unlit material with a picture. `edges` says what becomes of its transparent parts. */
export function picture(
    scene: Scene,
    name: string,
    [width, height]: number[],
    edges: "none" | "cut" | "blend" | "glow",
    draw: (pen: Pen) => void
): StandardMaterial {
    const texture = new DynamicTexture(name, { width, height }, scene, true);
    draw(texture.getContext() as Pen);
    texture.update();
    texture.hasAlpha = edges !== "none";
    texture.anisotropicFilteringLevel = 8;
    const material = new StandardMaterial(name, scene);
    material.diffuseTexture = texture;
    material.emissiveColor = Color3.White();
    material.disableLighting = true;
    material.useAlphaFromDiffuseTexture = edges === "blend" || edges === "glow";
    if (edges === "glow") Object.assign(material, { alphaMode: 1, fogEnabled: false });
    return material;
}

export function paint(scene: Scene, colour: string): StandardMaterial {
    const material = new StandardMaterial(colour, scene);
    material.diffuseColor = Color3.FromHexString(colour);
    material.specularColor = Color3.Black();
    return material;
}

function gradient(pen: Pen, line: [number, number, number, number], colours: string[]): void {
    const fill = pen.createLinearGradient(...line);
    colours.forEach((colour, index) => fill.addColorStop(index / (colours.length - 1), colour));
    pen.fillStyle = fill;
}

function shape(pen: Pen, colour: string, path: string): void {
    pen.fillStyle = colour;
    pen.fill(new Path2D(path));
}

const moods = {
    day: { zenith: "#3d7fd1", horizon: "#e6eedc", ground: "#86b25f", lines: "#7fab59" },
    dusk: { zenith: "#27336e", horizon: "#f2b688", ground: "#557d55", lines: "#50774f" },
    night: { zenith: "#05061a", horizon: "#2c1f5e", ground: "#0b0e26", lines: "#2f3f9c" },
};

/** A scene with a sky, haze, a ground and a camera to drag. */
export function stage(engine: Engine, mood: keyof typeof moods, eye: number[], lookAt: number[], reach = 120) {
    const { zenith, horizon, ground: soil, lines } = moods[mood];
    const scene = new Scene(engine);
    const camera = new ArcRotateCamera("camera", 0, 0, 1, Vector3.FromArray(lookAt), scene);
    camera.setPosition(Vector3.FromArray(eye));
    Object.assign(camera, {
        lowerRadiusLimit: 2,
        upperRadiusLimit: reach,
        upperBetaLimit: 1.56,
        wheelDeltaPercentage: 0.02,
        minZ: 0.5,
    });
    // The same width of scene stays in view when the Inspector or the code narrows the canvas.
    Object.assign(camera, { fovMode: ArcRotateCamera.FOVMODE_HORIZONTAL_FIXED, fov: 1.3 });
    camera.attachControl();
    new HemisphericLight("daylight", new Vector3(0.3, 1, -0.4), scene).groundColor.set(0.45, 0.45, 0.55);
    Object.assign(scene, {
        fogMode: Scene.FOGMODE_LINEAR,
        fogStart: reach / 6,
        fogEnd: reach * 1.3,
        fogColor: Color3.FromHexString(horizon),
    });

    const sky = MeshBuilder.CreateSphere("sky", { diameter: 9000, segments: 12, sideOrientation: Mesh.BACKSIDE }, scene);
    sky.material = picture(scene, "sky", [4, 256], "none", (pen) => {
        gradient(pen, [0, 129, 0, 162], [horizon, zenith]);
        pen.fillRect(0, 0, 4, 256);
    });
    Object.assign(sky, { isPickable: false, applyFog: false });

    const ground = MeshBuilder.CreateGround("ground", { width: reach * 6, height: reach * 6, subdivisions: 8 }, scene);
    const tiles = picture(scene, "ground", [128, 128], "none", (pen) => {
        shape(pen, lines, "M0 0h128v128H0z");
        shape(pen, soil, "M2 2h124v124H2z");
    });
    Object.assign(tiles, { disableLighting: false, emissiveColor: Color3.Black(), specularColor: Color3.Black() });
    Object.assign(tiles.diffuseTexture as Texture, {
        uScale: reach * 2,
        vScale: reach * 2,
        wrapU: Texture.WRAP_ADDRESSMODE,
        wrapV: Texture.WRAP_ADDRESSMODE,
    });
    ground.material = tiles;

    let seconds = 0;
    scene.onBeforeAnimationsObservable.add(
        () => (seconds += scene.animationTimeScale * Math.min(engine.getDeltaTime() / 1000, 0.1))
    );
    /** Calls back once a frame with the time in seconds, which stands still while `scene.animationTimeScale` is 0. */
    const animate = (step: (seconds: number) => void) => scene.onBeforeRenderObservable.add(() => step(seconds));
    return { scene, camera, ground, animate };
}

/** A plane with its origin at its foot. */
export function standee(name: string, width: number, height: number, material: StandardMaterial): Mesh {
    const mesh = MeshBuilder.CreatePlane(name, { width, height }, material.getScene());
    mesh.position.y = height / 2;
    mesh.bakeCurrentTransformIntoVertices();
    mesh.material = material;
    return mesh;
}

export function pine(scene: Scene, light = "#3f9463", dark = "#256b4f"): StandardMaterial {
    return picture(scene, "pine", [256, 512], "cut", (pen) => {
        shape(pen, "#6b4630", "M114 400h28l4 112h-36z");
        for (const [top, foot, half] of [
            [200, 440, 122],
            [120, 330, 100],
            [55, 225, 76],
            [4, 130, 50],
        ]) {
            shape(pen, dark, `M128 ${top}L${128 + half} ${foot}Q128 ${foot + 30} ${128 - half} ${foot}z`);
            shape(pen, light, `M128 ${top}L138 ${foot - 6}Q90 ${foot + 2} ${133 - half} ${foot - 10}z`);
        }
    });
}

export function player(scene: Scene): StandardMaterial {
    return picture(scene, "player", [128, 256], "cut", (pen) => {
        shape(
            pen,
            "#f3c9a0",
            "M34 42a30 30 0 1 0 60 0a30 30 0 1 0-60 0M8 100h16v62H8zM104 100h16v62h-16zM38 190h20v50H38zM70 190h20v50H70z"
        );
        shape(pen, "#e8443a", "M30 76h68l24 14v28H98v50H30v-50H6V90z");
        shape(pen, "#fff", "M30 166h68v36H68v-12h-8v12H30zM50 98h28v8l-14 40h-10l14-39H50z");
        shape(
            pen,
            "#2a2233",
            "M33 38a31 31 0 0 1 62 0q-30-22-62 0M48 42h7v9h-7zM73 42h7v9h-7zM30 238h30v18H30zM68 238h30v18H68z"
        );
    });
}

/** A glow along the picture's height, fading at its sides and, unless `even`, toward its tail. */
export function glow(scene: Scene, colour: string, even = false): StandardMaterial {
    return picture(scene, "glow", [64, 128], "glow", (pen) => {
        gradient(pen, [0, 0, 64, 0], [`${colour}00`, `${colour}50`, colour, "#fff", colour, `${colour}50`, `${colour}00`]);
        pen.fillRect(0, 0, 64, 128);
        pen.globalCompositeOperation = "destination-in";
        gradient(
            pen,
            [0, 0, 0, 128],
            even ? ["#000", "#000"] : ["#0000", "#000", "#000", "#000d", "#000b", "#0008", "#0004", "#0000"]
        );
        pen.fillRect(0, 0, 64, 128);
    });
}

export function pin(scene: Scene, colour: string): StandardMaterial {
    return picture(scene, "pin", [96, 128], "blend", (pen) => {
        shape(pen, "#fff", "M48 127C30 96 3 76 3 47a45 45 0 0 1 90 0c0 29-27 49-45 80");
        shape(pen, colour, "M48 115C32 90 9 72 9 47a39 39 0 0 1 78 0c0 25-23 43-39 68");
        shape(pen, "#fff", "M32 46a16 16 0 1 0 32 0a16 16 0 1 0-32 0");
    });
}

/** A card whose arrow and letter show any flip or roll. */
export function card(scene: Scene, colour: string): StandardMaterial {
    const material = picture(scene, "card", [192, 256], "none", (pen) => {
        shape(pen, "#fff", "M0 0h192v256H0z");
        shape(pen, colour, "M8 8h176v240H8z");
        shape(pen, "#fff", "M96 24l52 58H44zM62 100h76v26H90v24h40v24H90v54H62z");
    });
    material.backFaceCulling = false;
    return material;
}

/** A plane of four units by one, with a line of text. */
export function sign(scene: Scene, text: string): Mesh {
    const material = picture(scene, text, [512, 128], "blend", (pen) => {
        Object.assign(pen, {
            font: "600 46px system-ui, sans-serif",
            textAlign: "center",
            textBaseline: "middle",
            fillStyle: "#0e1222e0",
        });
        const width = Math.min(pen.measureText(text).width + 56, 512);
        pen.roundRect(256 - width / 2, 22, width, 84, 42);
        pen.fill();
        pen.fillStyle = "#fff";
        pen.fillText(text, 256, 66, 470);
    });
    material.fogEnabled = false;
    return standee(`${text} label`, 4, 1, material);
}

/** A panel of switches in the corner. @returns its line of text */
export function switches(scene: Scene, rows: [title: string, isOn: boolean, onChange: (isOn: boolean) => void][]): TextBlock {
    const corner = { horizontalAlignment: 0, verticalAlignment: 0, left: 12, top: 12 };
    const panel = Object.assign(new StackPanel(), corner, {
        width: "190px",
        background: "#0e1222dd",
        color: "white",
        fontSize: 14,
    });
    const gui = AdvancedDynamicTexture.CreateFullscreenUI("controls", true, scene, undefined, true);
    gui.addControl(panel);
    for (const [title, isChecked, onChange] of rows) {
        const row = Checkbox.AddCheckBoxWithHeader(title, onChange);
        Object.assign(row.children[0], { name: title, isChecked, color: "#ffc857" });
        panel.addControl(Object.assign(row, { height: "30px", horizontalAlignment: 0, paddingLeft: 10 }));
    }
    const readout = Object.assign(new TextBlock("readout"), { resizeToFit: true, fontSize: 12, paddingBottom: 6 });
    panel.addControl(readout);
    return readout;
}

/** A box to type in, above the line of text of a panel of switches. Enter sends what it holds. */
export function searchBox(readout: TextBlock, onSearch: (text: string) => void): void {
    const look = { width: "170px", height: "30px", color: "white", background: "#232a45", focusedBackground: "#39425f" };
    const box = Object.assign(new InputText("search"), look, { placeholderText: "Find a place", autoStretchWidth: false });
    box.onKeyboardEventProcessedObservable.add(({ key }) => key === "Enter" && onSearch(box.text));
    // A phone's text comes whole, from a prompt.
    box.onTextChangedObservable.add(() => navigator.userAgent.includes("Mobile") && onSearch(box.text));
    readout.zIndex = 1;
    readout.parent?.addControl(box);
}

/** A list in the corner, of which one is marked, with a line of text below it. */
export function choices(scene: Scene, onChoose: (name: string) => void) {
    const gui = AdvancedDynamicTexture.CreateFullscreenUI("controls", true, scene, undefined, true);
    const corner = { horizontalAlignment: 0, verticalAlignment: 0, left: 12, top: 12, color: "white", fontSize: 13 };
    const box = Object.assign(new ScrollViewer(), corner, { width: "170px", thickness: 0, barSize: 8 });
    const list = new StackPanel();
    const readout = Object.assign(new TextBlock("readout"), corner, { resizeToFit: true, textHorizontalAlignment: 0 });
    box.addControl(list);
    gui.addControl(box).addControl(Object.assign(readout, { outlineWidth: 3, outlineColor: "#0e1222" }));

    function setNames(names: readonly string[]) {
        for (const button of [...list.children]) button.dispose();
        for (const name of names) {
            const button = Object.assign(Button.CreateSimpleButton(name, name), { height: "30px", thickness: 0 });
            button.onPointerClickObservable.add(() => onChoose(name));
            list.addControl(button);
        }
        const height = Math.min(30 * names.length + 2, 272);
        box.height = `${height}px`;
        readout.top = height + 20;
    }
    function mark(chosen: string | null) {
        for (const button of list.children as Button[]) button.background = button.name === chosen ? "#9a6a10" : "#0e1222dd";
    }
    return { setNames, mark, readout };
}
