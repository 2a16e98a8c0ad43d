// The real Inspector on a node with several behaviours. The page gets the kit's source with the tests' own behaviours in it.
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { build } from "esbuild";
import { root } from "../support/chromium.js";
import { dismissPopUps, press, row, select, type } from "../support/inspectorPage.js";
import { useBrowser } from "../support/pages.js";

const open = useBrowser();

/** Binds Babylon's modules to its globals, as the UMD build does. */
const globals = {
    name: "globals",
    setup(bundler) {
        bundler.onResolve({ filter: /^@babylonjs\// }, ({ path }) => ({ path, namespace: "global" }));
        bundler.onLoad({ filter: /./, namespace: "global" }, ({ path }) => ({
            contents: `module.exports = ${path === "@babylonjs/inspector" ? "INSPECTOR" : "BABYLON"};`,
        }));
    },
};

async function openInspector() {
    const contents = `
        export { NameTagBehavior } from "./tests/support/besideBehaviors.js";
        export { BillboardServiceDefinition } from "./src/inspector.ts";`;
    const { outputFiles } = await build({
        stdin: { contents, resolveDir: root },
        bundle: true,
        globalName: "BillboardKit",
        alias: { react: join(root, "src/integrations/umd/react.ts") },
        plugins: [globals],
        write: false,
    });
    const page = await open("/tests/browser/snippets.html", { viewport: { width: 1100, height: 1400 } });
    await page.evaluate(() => BABYLON.Tools.LoadScriptAsync(BABYLON.DebugLayer.InspectorURL));
    await page.addScriptTag({ content: outputFiles[0].text });
    await dismissPopUps(page);
    await page.evaluate(() => {
        window.scene = new BABYLON.Scene(new BABYLON.Engine(document.querySelector("canvas")));
        new BABYLON.FreeCamera("camera", new BABYLON.Vector3(0, 0, -5), scene);
        BABYLON.MeshBuilder.CreatePlane("<b>ship</b>", {}, scene);
        INSPECTOR.ShowInspector(scene, { serviceDefinitions: [BillboardKit.BillboardServiceDefinition] });
    });
    await select(page, "<b>ship</b>");
    return page;
}

test("each behaviour of a node is added, edited, copied and removed on its own", async () => {
    const page = await openInspector();
    const read = () => page.evaluate(() => scene.meshes[0].behaviors.map(({ name, enabled }) => [name, enabled]));
    const offered = (name) => page.getByRole("button", { name, exact: true }).count();

    await press(page, "Add name tag");
    await page.getByText("It reads <b>ship</b>").waitFor();
    await press(page, "Add as tree");
    await press(page, "Add tether");
    await page.getByRole("heading", { name: "Tether" }).waitFor();
    expect([await offered("Add name tag"), await offered("Add impostor"), await offered("Copy code")]).toEqual([0, 0, 3]);

    // The deciding behaviour comes first, and the others in the order in which they came.
    const switches = page.locator('xpath=//div[div[@id="property"]][*[1][normalize-space(.)="Enabled"]]/..').getByRole("switch");
    await switches.nth(1).click();
    expect(await read()).toEqual([
        ["NameTag", false],
        ["Billboard", true],
        ["Tether", true],
    ]);

    await type(page, "Text", "Nautilus");
    await press(page, "Shout");
    await page.getByText("It reads NAUTILUS").waitFor();
    await page.getByRole("button", { name: "Copy code", exact: true }).nth(1).click();
    await page.getByText("Copied", { exact: true }).waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
        'scene.getNodeByName("<b>ship</b>").addBehavior(new BillboardKit.NameTagBehavior({ enabled: false, text: "NAUTILUS" }));'
    );

    await press(page, "Remove billboard");
    await press(page, "Remove name tag");
    await page.getByRole("button", { name: "Add name tag", exact: true }).waitFor();
    expect([await read(), await offered("Add impostor"), await row(page, "Slack").count()]).toEqual([[["Tether", true]], 1, 1]);
});
