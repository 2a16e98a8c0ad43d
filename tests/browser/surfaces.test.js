// uprightDepth, normalBend, and billboards that do not shadow themselves, beside twins with no kit.
import { describe, expect, test } from "@jest/globals";
import { useLab } from "../support/pages.js";
import { SLOW_ENGINES } from "../support/tables.js";

const inLab = useLab();
const KINDS = ["mesh", "child", "instance", "thin instance"];

/** Runs in the page. `card(kind, options)` gives a 2 × 2 plane that stands on the origin, turned by a billboard unless `options` is null. */
function defineCards() {
    globalThis.card = (set, kind, options, material) => {
        const mesh = set.plane("quadrants", null, [0, 1, 0]).bakeCurrentTransformIntoVertices();
        Object.assign(mesh, { receiveShadows: true }, material && { material });
        const shown = kind === "instance" ? mesh.createInstance("instance") : mesh;
        if (kind === "instance") mesh.isVisible = false;
        // One with no billboard in the same draw, far below.
        if (kind === "instance")
            Object.assign(mesh.createInstance("plain"), { alwaysSelectAsActiveMesh: true }).position.y = -500;
        if (kind === "thin instance") mesh.thinInstanceAdd(BABYLON.Matrix.RotationY(1));
        if (kind === "child") mesh.parent = new BABYLON.TransformNode("parent");
        if (options) (mesh.parent ?? shown).addBehavior(new BillboardKit.BillboardBehavior(options));
        return shown;
    };
}

describe.each(SLOW_ENGINES)("with WebGPU %s", (webgpu) => {
    test.each([...KINDS.map((kind) => [kind, 0]), ["mesh", 1]])(
        "uprightDepth keeps a %s out of the wall, and where it was (camera mode %i)",
        async (kind, mode) => {
            await inLab(defineCards);
            const { free, sunk, upright, behind } = await inLab(
                async ({ kind, mode, webgpu }) => {
                    const shoot = async (uprightDepth, wallAt) => {
                        const set = await lab({ webgpu });
                        Object.assign(set.camera, {
                            mode,
                            position: v(0, 3.5, -3),
                            orthoLeft: -3,
                            orthoRight: 3,
                            orthoBottom: -3,
                            orthoTop: 3,
                        });
                        set.camera.setTarget(v(0, 0.5, 0));
                        card(set, kind, { facing: "viewPlane", uprightDepth });
                        if (wallAt) set.plane("black", null, [0, 0, wallAt], 20);
                        return set.loop();
                    };
                    const free = await shoot(false);
                    const against = async (...given) => (await shoot(...given)).compare(free).different;
                    return {
                        free: free.compare(free).lit,
                        sunk: await against(false, 0.1),
                        upright: await against(true, 0.1),
                        behind: await against(true, -0.1),
                    };
                },
                { kind, mode, webgpu }
            );
            expect(sunk).toBeGreaterThan(0.8 * free);
            expect(upright).toBeLessThan(0.01 * free);
            expect(behind).toBe(free);
        }
    );

    test.each(KINDS)("normalBend leans a %s's light toward its axis", async (kind) => {
        await inLab(defineCards);
        const [bends, toSun] = [
            [0, 0.5, 1],
            [0.48, 0.6, -0.64],
        ];
        const seen = await inLab(
            async ({ kind, bends, toSun, webgpu }) => {
                const set = await lab({ webgpu });
                new BABYLON.DirectionalLight("sun", v(...toSun).negate(), set.scene);
                const material = Object.assign(new BABYLON.StandardMaterial("matte"), { specularColor: BABYLON.Color3.Black() });
                const shown = card(set, kind, { mode: "cylindrical" }, material);
                const results = [];
                for (const normalBend of bends) {
                    BillboardKit.GetBillboard(shown.parent ?? shown).normalBend = normalBend;
                    for (const eye of [
                        [0, 0, -10],
                        [10, 0, 0],
                    ])
                        results.push((await set.view(eye)).rgb(0, 10)[0]);
                }
                return results;
            },
            { kind, bends, toSun, webgpu }
        );
        const lambert = (bend, level) => (255 * ((1 - bend) * level + bend * toSun[1])) / Math.hypot(1 - bend, bend);
        expect(seen).toBeNear(
            bends.flatMap((bend) => [lambert(bend, -toSun[2]), lambert(bend, toSun[0])]),
            2
        );
    });

    test.each([
        ["mesh", "sun", { mode: "cylindrical" }],
        ["child", "sun, filtered", { mode: "cylindrical", facing: "viewPlane" }],
        ["instance", "cascades", { mode: "cylindrical" }],
        ["thin instance", "cascades", { facing: "viewPlane", uprightDepth: true }],
        ["thin instance", "high sun", { mode: "axial" }],
        ["mesh", "sun, exponential", { mode: "cylindrical" }],
        ["mesh", "point, exponential", { mode: "cylindrical" }],
        ["mesh", "point, blurred", { mode: "cylindrical" }],
        ["mesh", "sun, blurred", { mode: "cylindrical" }],
        ["mesh", "spot", { facing: "viewPlane" }],
        ["instance", "point", { mode: "cylindrical" }],
        ["mesh", "sun, filtered", { mode: "cylindrical", shadowFacing: "camera" }],
    ])("a %s under a %s with %j takes a roof's shadow and not its own", async (kind, light, options) => {
        await inLab(defineCards);
        const { own, roof, twinsRoof } = await inLab(
            async ({ kind, light: name, options, webgpu }) => {
                const set = await lab({ webgpu });
                Object.assign(set.camera, { position: v(0, 1, -4), minZ: 0.5, maxZ: 20 }).setTarget(v(0, 1, 0));
                const place = name === "high sun" ? v(0.4, 8, -0.4) : v(5, 5, -4);
                const direction = v(0, 1, 0).subtract(place).normalize();
                const light =
                    {
                        spot: () => new BABYLON.SpotLight("spot", place, direction, 1, 0),
                        point: () => new BABYLON.PointLight("point", place),
                    }[name.split(",")[0]]?.() ??
                    Object.assign(new BABYLON.DirectionalLight("sun", direction), { position: place, shadowFrustumSize: 8 });
                Object.assign(light, { shadowMinZ: 1, shadowMaxZ: 20, intensity: name === "high sun" ? 15 : 2 });
                const generator =
                    name === "cascades"
                        ? new BABYLON.CascadedShadowGenerator(512, light)
                        : new BABYLON.ShadowGenerator(512, light);
                if (name !== "cascades") generator.usePercentageCloserFiltering = name.includes("filtered");
                if (name.includes("exponential")) generator.useExponentialShadowMap = true;
                if (name.includes("blurred")) generator.useBlurExponentialShadowMap = true;
                const material = Object.assign(new BABYLON.StandardMaterial("matte"), {
                    specularColor: BABYLON.Color3.Black(),
                    backFaceCulling: false,
                });
                const shown = card(set, kind, options, material);
                const darkened = (a, b) => a.compare(b).different / a.compare(b).lit;
                const clear = await set.loop();
                generator.addShadowCaster(shown);
                const own = darkened(await set.loop(), clear);

                const roof = BABYLON.MeshBuilder.CreateBox("roof", { size: name === "high sun" ? 3 : 0.6 });
                roof.position = BABYLON.Vector3.Lerp(v(0, 1, 0), place, 0.55);
                generator.addShadowCaster(roof);
                const shaded = await set.loop();
                shown.setEnabled(false);
                card(set, "mesh", null, material);
                return { own, roof: darkened(shaded, clear), twinsRoof: darkened(await set.loop(), clear) };
            },
            { kind, light, options, webgpu }
        );
        expect(own).toBeLessThan(0.005);
        expect(twinsRoof).toBeGreaterThan(0.1);
        expect(roof).toBeNear(twinsRoof, 0.05);
    });
});
