// An app with the Inspector, for tests/support/inspectorApp.js to bundle with any version of Babylon.
import * as BABYLON from "@babylonjs/core";
import { ShowInspector } from "@babylonjs/inspector";
import "@babylonjs/loaders/glTF/2.0/index.js";
import * as kit from "babylonjs-billboard-kit";
import { BillboardServiceDefinition } from "babylonjs-billboard-kit/inspector";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";

RegisterBillboardLoader();
BABYLON.Logger.LogLevels = BABYLON.Logger.WarningLogLevel | BABYLON.Logger.ErrorLogLevel;
const canvas = document.querySelector("canvas");
const engine = new BABYLON.Engine(canvas, false);
const v = (...parts) => new BABYLON.Vector3(...parts);
let token;

// The Inspector of Babylon 9.0 has no option to turn its teaching pop-ups off, so they are stored as seen.
const { getItem } = Storage.prototype;
Storage.prototype.getItem = function (key) {
    return key.includes("TeachingMoments/") ? "true" : getItem.call(this, key);
};

// Left to itself, the software rasteriser takes every core from the test.
setInterval(() => {
    engine.beginFrame();
    if (window.scene?.activeCamera && !engine.skipFrameRender) window.scene.render();
    engine.endFrame();
}, 80);

Object.assign(window, {
    BABYLON,
    kit,
    v,

    /** A new scene, whose camera is 10 from the origin and has X to its right. */
    async newScene({ rightHanded = false } = {}) {
        await window.closeInspector();
        window.scene?.dispose();
        localStorage.clear();
        const scene = (window.scene = new BABYLON.Scene(engine));
        scene.useRightHandedSystem = rightHanded;
        scene.clearColor.set(0, 0, 0, 1);
        new BABYLON.FreeCamera("camera", v(0, 0, rightHanded ? 10 : -10), scene).setTarget(v(0, 0, 0));
    },

    /** A red plane of 2 × 2. */
    plane(name, properties) {
        const mesh = BABYLON.CreatePlane(name, { size: 2 }, window.scene);
        mesh.material = window.scene.getMaterialByName("red") ?? new BABYLON.StandardMaterial("red", window.scene);
        Object.assign(mesh.material, { emissiveColor: BABYLON.Color3.Red(), disableLighting: true, backFaceCulling: false });
        return Object.assign(mesh, properties);
    },

    openInspector(themeMode = "light") {
        const options = { layoutMode: "inline", themeMode, disableTeachingMoments: true };
        token = ShowInspector(window.scene, { ...options, serviceDefinitions: [BillboardServiceDefinition] });
    },

    async closeInspector() {
        await token?.dispose();
        token = null;
        while (document.querySelector("[role=tree]")) await new Promise((resolve) => setTimeout(resolve, 20));
    },

    /** Where a point of the world is on the page. */
    onPage(point) {
        const { left, top, width, height } = canvas.getBoundingClientRect();
        const view = new BABYLON.Viewport(left, top, width, height);
        const { x, y } = BABYLON.Vector3.Project(point, BABYLON.Matrix.Identity(), window.scene.getTransformMatrix(), view);
        return [x, y];
    },
});
