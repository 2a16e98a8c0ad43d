// What an app needs to load a saved scene with its behaviours.
import { AppendSceneAsync, RegisterShadowGeneratorSceneComponent, Scene, ShadowGenerator, type Engine } from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { EnableBillboards } from "babylonjs-billboard-kit";
import { RegisterBillboardLoader } from "babylonjs-billboard-kit/loaders";

/** @param url the address of a .babylon, .glb or .gltf file */
export async function createScene(engine: Engine, url: string) {
    const scene = new Scene(engine);
    // The first is for .babylon files, and the second for glTF.
    EnableBillboards(scene);
    RegisterBillboardLoader();
    // Without this, Babylon reads no shadows from a file until the app has made a shadow of its own.
    RegisterShadowGeneratorSceneComponent(ShadowGenerator);
    await AppendSceneAsync(url, scene);

    scene.createDefaultLight();
    scene.activeCamera ??= scene.cameras.at(0) ?? null;
    scene.createDefaultCamera(true);
    scene.activeCamera?.attachControl();
    return scene;
}
