// Each family of materials that Babylon ships, against each thing that the kit does to a material. A cell equals its twin, or warns.
/* global evenTrail, trailLab */
import { describe, expect, test } from "@jest/globals";
import { useBrowser, useLab } from "../support/pages.js";

const inLab = useLab(useBrowser());

const CORE = ["Standard", "PBR", "PBRMetallicRoughness", "PBRSpecularGlossiness", "OpenPBR", "Background", "Node", "Shader"];
const LIBRARY =
    "Cell Custom PBRCustom Fire Fur Gradient Grid Lava Mix Normal ShadowOnly Simple Sky Terrain TriPlanar Water".split(" ");
const ACTIONS = ["fade", "overlay", "thin instances", "tiled beam", "sprite", "trail", "impostor"];

/** In the page: the mean colour in the middle of a square with a white texture, and the warnings. */
async function draw({ family, action, hasKit }) {
    await load("babylonjs-materials/babylonjs.materials.js");
    const set = await trailLab({ width: 64, height: 64 });
    const { scene } = set;
    const kit = BillboardKit;
    const warnings = [];
    const { Warn } = BABYLON.Logger;
    BABYLON.Logger.Warn = (message) => warnings.push(message);
    // Some materials move with time.
    set.engine.getDeltaTime = () => 0;
    new BABYLON.HemisphericLight("sky", v(0, 0, -1), scene).intensity = 0.6;
    const sheet = await kit.LoadSpriteSheetAsync([await spriteLab.painted("white.png", 8, 8, ["#fff", 0, 0, 8, 8])], scene);
    const white = BABYLON.RawTexture.CreateRGBATexture(new Uint8Array([255, 255, 255, 255]), 1, 1, scene);
    // Lava shifts its UVs, which in a sheet would lead out of the frame.
    const texture = hasKit && action === "sprite" && family !== "Lava" ? sheet.texture : white;
    const own = {
        Node: () => BABYLON.NodeMaterial.CreateDefault("paint", scene),
        Shader: () =>
            new BABYLON.ShaderMaterial(
                "paint",
                scene,
                {
                    vertexSource:
                        "attribute vec3 position;\n#include<instancesDeclaration>\nuniform mat4 viewProjection;\nvoid main() {\n#include<instancesVertex>\ngl_Position = viewProjection * finalWorld * vec4(position, 1.); }",
                    fragmentSource: "void main() { gl_FragColor = vec4(1., 0., 1., 1.); }",
                },
                { attributes: ["position"], uniforms: ["world", "viewProjection"] }
            ),
    };
    const material = own[family]?.() ?? new BABYLON[`${family}Material`]("paint", scene);
    const slots = [
        "diffuse",
        "albedo",
        "base",
        "baseColor",
        "noise",
        "mix",
        ...(family === "Fire" ? ["distortion", "opacity"] : []),
    ];
    const names = slots.flatMap((slot) => ["", ..."1234XYZ"].map((suffix) => `${slot}Texture${suffix}`));
    // A Cell material is left without a texture, for a shader that has no UVs.
    for (const name of family === "Cell" ? [] : names) if (name in material && name !== "mixTexture2") material[name] = texture;
    for (const name of ["metallic", "specularWeight", "glossiness"]) if (name in material) material[name] = 0;
    material.specularColor?.setAll(0);
    if (family === "Grid") Object.assign(material, { mainColor: BABYLON.Color3.Green(), lineColor: BABYLON.Color3.Green() });
    if (family === "Fur") material.highLevelFur = false;

    const mesh = Object.assign(BABYLON.MeshBuilder.CreatePlane("square", { size: 4 }, scene), { material });
    if (action === "thin instances") mesh.thinInstanceAdd(BABYLON.Matrix.RotationY(hasKit ? 1.5 : 0));
    const make = {
        fade: () => new kit.BillboardBehavior({ maxDistance: 11, fadeDistance: 2 }),
        overlay: () => new kit.BillboardBehavior({ overlay: true }),
        "thin instances": () => new kit.BillboardBehavior({ thinInstances: "each" }),
        "tiled beam": () => new kit.BeamBehavior({ from: v(0, -2, 0), to: v(0, 2, 0), width: 4, tileLength: 4, minPixels: 2 }),
        sprite: () => new kit.SpriteBehavior({ sheet, normalBend: 0 }),
        trail: () => new kit.TrailBehavior({ ...evenTrail(4, [1, 1, 1, 1]), material, offset: v(0, -2, 0) }),
        impostor: () => new kit.ImpostorBehavior({ distance: 0, views: 8, size: 256, layout: "ring" }),
    };
    try {
        const behavior = hasKit ? make[action]() : null;
        if (behavior)
            await mesh
                .addBehavior(behavior)
                .behaviors[0].whenReadyAsync()
                .catch(({ message }) => warnings.push(message));
        if (behavior && action === "trail") {
            mesh.isVisible = false;
            set.drawFrame();
            behavior.offset.y = 2;
        }
        // Water would show the wall through its refraction.
        if (behavior && action === "overlay" && family !== "Water")
            set.plane("blue", null, [0, 0, -2], material.needAlphaBlendingForMesh(mesh) ? 0.01 : 10);
        await set.loop(3);
        return { colour: (await set.readFrame()).mean(), warnings };
    } finally {
        BABYLON.Logger.Warn = Warn;
    }
}

describe.each([...CORE, ...LIBRARY])("%sMaterial", (family) => {
    const twins = {};
    test.each(ACTIONS)("%s", async (action) => {
        const shape = action === "thin instances" ? action : "plain";
        twins[shape] ??= await inLab(draw, { family, action, hasKit: false });
        const twin = twins[shape];
        const { colour, warnings } = await inLab(draw, { family, action, hasKit: true });
        const share = action === "fade" ? 0.5 : 1;
        const isAsTwin = colour.every((channel, index) => Math.abs(channel - share * twin.colour[index]) <= 16);
        const own = warnings.filter((warning) => !twin.warnings.includes(warning));
        const outcome =
            isAsTwin || own.some((warning) => /"(paint|square)"/.test(warning)) ? "right, or told" : { colour, twin, own };
        expect(outcome).toBe("right, or told");
    });
});
