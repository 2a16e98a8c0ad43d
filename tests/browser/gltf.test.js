import { beforeAll, expect, test } from "@jest/globals";
import { PNG } from "pngjs";
import { gltfWith } from "../support/gltf.js";
import { useLab } from "../support/pages.js";

const inLab = useLab();
const UPRIGHT = ["red", "green", "blue", "yellow"];

const image = Object.assign(new PNG({ width: 2, height: 2 }), {
    data: Buffer.from([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 0, 255]),
});
const textured = {
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, extensions: { KHR_materials_unlit: {} } }],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ magFilter: 9728, minFilter: 9728 }],
    images: [{ uri: `data:image/png;base64,${PNG.sync.write(image).toString("base64")}` }],
};

beforeAll(() =>
    inLab(async () => {
        await load("babylonjs-loaders/babylonjs.loaders.min.js", "babylonjs-serializers/babylonjs.serializers.min.js");
        BillboardKit.RegisterBillboardLoader();
        BillboardKit.RegisterBillboardExporter();
        /** The colours at the top left, top right, bottom left and bottom right of the centre. */
        window.corners = (picture) =>
            [
                [-8, 8],
                [8, 8],
                [-8, -8],
                [8, -8],
            ].map((at) => picture.colour(...at));
    })
);

test.each([[{}], [{ rotationAxis: ["Y"] }], [{ rotationAxis: ["X", "Y"], overlay: true }]])(
    "%j reads the right way round, and the same in both handednesses",
    async (billboard) => {
        const file = gltfWith(
            [
                { children: [1, 2], rotation: [0.5, 0.5, 0.5, 0.5], scale: [1, 2, 3] },
                { mesh: 0, billboard },
                { mesh: 1, translation: [3, 0, 0], billboard },
            ],
            textured
        );
        const { colours, lit, different } = await inLab(async (file) => {
            const pictures = [];
            for (const rightHanded of [false, true]) {
                const { scene, view } = await lab({ rightHanded });
                await BABYLON.AppendSceneAsync(`data:${JSON.stringify(file)}`, scene, { pluginExtension: ".gltf" });
                pictures.push(await view([rightHanded ? 7 : -7, 2, -7]));
            }
            return { colours: pictures.map(window.corners), ...pictures[0].compare(pictures[1]) };
        }, file);
        expect(colours).toEqual([UPRIGHT, UPRIGHT]);
        expect(lit).toBeGreaterThan(2500);
        expect(different).toBeLessThan(20);
    }
);

test.each([
    [false, false],
    [false, true],
    [true, false],
    [true, true],
])("a native plane keeps its picture and size in an export (right-handed: from %s, to %s)", async (from, to) => {
    const [before, after] = await inLab(
        async ({ from, to }) => {
            const measure = (picture) => [window.corners(picture), picture.box("red").width];
            const source = await lab({ rightHanded: from });
            const mesh = source.plane("quadrants", { mode: "cylindrical" }, [0, 0, 0], 1);
            mesh.material.emissiveColor.set(0, 0, 0);
            mesh.material.emissiveTexture = mesh.material.diffuseTexture;
            Object.assign(mesh.material, { useEmissiveAsIllumination: true });
            mesh.parent = Object.assign(new BABYLON.TransformNode("parent"), { scaling: v(2, 2, 2), rotation: v(0, 2, 0) });
            const before = measure(await source.view([6, 0, 8]));
            const { files } = await BABYLON.GLTF2Export.GLTFAsync(source.scene, "scene", {
                shouldExportNode: (node) => node !== source.camera,
            });

            // Without the extras, as another viewer would read it.
            const json = JSON.parse(files["scene.gltf"]);
            for (const node of json.nodes) delete node.extras;
            for (const item of [...json.buffers, ...json.images]) item.uri = URL.createObjectURL(files[item.uri]);
            const { scene, view } = await lab({ rightHanded: to });
            await BABYLON.AppendSceneAsync(`data:${JSON.stringify(json)}`, scene, { pluginExtension: ".gltf" });
            return [before, measure(await view([-8, 0, 6]))];
        },
        { from, to }
    );
    // Seen from its front, Babylon's plane is mirrored in a right-handed scene, with the kit or without.
    expect(before).toEqual([from ? ["green", "red", "yellow", "blue"] : UPRIGHT, 20]);
    expect(after).toEqual(before);
});
