// Where the files that a saved scene names are looked for.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { LAB, useBrowser } from "../support/pages.js";
import { picture, pngOf } from "../support/sheets.js";

const open = useBrowser();
const square = (colour) => pngOf(picture(8, 8, () => colour));
const [RED, GREEN] = [square([255, 0, 0, 255]), square([0, 255, 0, 255])];
const PAGE = "/tests/browser/art/square.png";
const PACK = "/pack/art/square.png";

let page, requests;
/** What the server has, by path. Like a dev server, it answers anything else with its page. */
let served = {};
const levels = {};

beforeAll(async () => {
    page = Object.assign(await open(LAB), { isShared: true });
    await page.route(/\/(pack|art|moved)\//, (route) => {
        const { pathname } = new URL(route.request().url());
        requests.push([pathname, route.request().headers()["x-token"]]);
        return route.fulfill(
            served[pathname] ? { body: served[pathname] } : { body: "<!doctype html>", contentType: "text/html" }
        );
    });
    [served, requests] = [{ [PAGE]: RED }, []];
    const made = await page.evaluate(async () => {
        await load("babylonjs-loaders/babylonjs.loaders.min.js", "babylonjs-serializers/babylonjs.serializers.min.js");
        const kit = BillboardKit;
        kit.RegisterBillboardLoader();
        kit.RegisterBillboardExporter();
        const { scene, shoot } = await lab();
        const sheet = await kit.LoadSpriteSheetAsync("art/square.png", scene, { pivot: { x: 0.5, y: 0.5 } });
        kit.CreateSprite("sprite", { sheet, height: 2 }, scene).position.x = -2;
        const post = new BABYLON.TransformNode("post", scene);
        post.position.x = 2;
        post.addBehavior(new kit.TextLabelBehavior({ icon: "art/square.png", iconSize: 20, fadeTime: 0 }));
        await shoot();
        const { files } = await BABYLON.GLTF2Export.GLBAsync(scene, "level", {
            shouldExportNode: (node) => node.name !== "camera",
        });
        scene.activeCamera.doNotSerialize = true;
        const glb = [...new Uint8Array(await files["level.glb"].arrayBuffer())];
        return { glb, text: JSON.stringify(BABYLON.SceneSerializer.Serialize(scene)) };
    });
    Object.assign(levels, { "/pack/level.glb": Buffer.from(made.glb), "/pack/level.babylon": made.text });
});

/** @returns the colours of the sprite and of the icon, and the addresses in the next save */
function openLevel(url, files) {
    [served, requests] = [{ ...levels, ...files }, []];
    return page.evaluate(async (url) => {
        const { scene, camera, shoot } = await lab();
        BillboardKit.EnableBillboards(scene);
        new BABYLON.HemisphericLight("light", v(0, 0, -1), scene).intensity = 3;
        await BABYLON.AppendSceneAsync(url, scene);
        scene.activeCamera = camera;
        scene.clearColor.set(0, 0, 0, 1);
        const shot = await shoot();
        const saved = JSON.stringify(BABYLON.SceneSerializer.Serialize(scene));
        return [shot.colour(-40, 0), shot.colour(40, 0), ...saved.match(/(?<="(?:source|icon)":\[?")[^"]+/g)];
    }, url);
}
const asGiven = ["art/square.png", "art/square.png"];

describe.each(["/pack/level.babylon", "/pack/level.glb"])("the sheet and the icon of %s", (url) => {
    test("come from the page's folder first", async () => {
        expect(await openLevel(url, { [PAGE]: RED, [PACK]: GREEN })).toEqual(["red", "red", ...asGiven]);
    });

    test("come from beside the file when the page's folder answers with a page", async () => {
        expect(await openLevel(url, { [PACK]: GREEN })).toEqual(["green", "green", ...asGiven]);
    });
});

test("Babylon's URL override and request headers apply", async () => {
    await page.evaluate(() => {
        BABYLON.Tools.PreprocessUrl = (url) => url.replace(/^art\//, "/moved/");
        BABYLON.WebRequest.CustomRequestHeaders["X-Token"] = "secret";
    });
    try {
        expect(await openLevel("/pack/level.babylon", { "/moved/square.png": GREEN })).toEqual(["green", "green", ...asGiven]);
        expect(requests.filter(([path]) => path.endsWith(".png"))).toEqual(Array(2).fill(["/moved/square.png", "secret"]));
    } finally {
        await page.evaluate(() => {
            BABYLON.Tools.PreprocessUrl = (url) => url;
            delete BABYLON.WebRequest.CustomRequestHeaders["X-Token"];
        });
    }
});
