// Saved sprites in pixels, through Babylon's UMD loaders and serializers.
import { expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";

const inLab = useLab();

test.each([
    [".babylon", true, false],
    [".glb", true, false],
    [".glb", true, true],
    [".glb", false, false],
    [".glb", false, true],
])("saved as %s, a scene looks the same: with the kit %s, right-handed %s", async (format, hasKit, rightHanded) => {
    const { lit, different } = await inLab(
        async ({ format, hasKit, rightHanded }) => {
            await load("babylonjs-loaders/babylonjs.loaders.js", "babylonjs-serializers/babylonjs.serializers.js");
            BillboardKit.RegisterBillboardExporter();
            BillboardKit.RegisterBillboardLoader();
            let set = await lab({ rightHanded });
            const sheet = await spriteLab.character(set.scene, { pivot: { x: 0.25, y: 1 } });
            const source = spriteLab.unlit(sheet, {}, [-3, -1, 0]);
            Object.assign(source.createInstance("profile"), { position: v(0, -1, 0), rotation: v(0, Math.PI / 2, 0) });
            Object.assign(source.createInstance("other profile"), { position: v(3, -1, 0), rotation: v(0, -Math.PI / 2, 0) });
            spriteLab.flatten(set, 20);
            const before = await set.loop();
            const saved =
                format === ".glb"
                    ? (await BABYLON.GLTF2Export.GLBAsync(set.scene, "a", { shouldExportNode: (node) => node !== set.camera }))
                          .files["a.glb"]
                    : JSON.stringify(BABYLON.SceneSerializer.Serialize(set.scene));

            set = await lab({ rightHanded });
            await BABYLON.AppendSceneAsync(new File([saved], `a${format}`), set.scene);
            BillboardKit.EnableBillboards(set.scene);
            if (!hasKit) {
                // Another viewer: a plain billboard, and the file's own materials.
                const plain = await BABYLON.LoadAssetContainerAsync(new File([saved], "a.glb"), set.scene, {
                    pluginOptions: { gltf: { onParsed: ({ json }) => json.nodes.forEach((node) => delete node.extras) } },
                });
                for (const mesh of set.scene.meshes) mesh.setEnabled(false);
                plain.addAllToScene();
            }
            for (const material of set.scene.materials)
                if (format === ".glb")
                    Object.assign(material, {
                        unlit: true,
                        albedoColor: BABYLON.Color3.White(),
                        emissiveColor: BABYLON.Color3.Black(),
                    });
            spriteLab.flatten(set, 20);
            await set.scene.whenReadyAsync();
            return (await set.loop()).compare(before);
        },
        { format, hasKit, rightHanded }
    );
    expect(lit).toBeGreaterThan(3000);
    expect(different).toBeLessThan(lit / 12);
});
