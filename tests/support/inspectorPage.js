// Driving the real Inspector as a user does.
import { PNG } from "pngjs";

/** The line of the properties pane with this label. Expanded parts, such as a vector's X, are inside it. */
export function row(page, label) {
    return page.locator(`xpath=//div[div[@id="property"]][*[1][normalize-space(.)="${label}"]]/..`).first();
}

export async function select(page, name) {
    await page.getByPlaceholder("Filter").first().fill(name);
    await page.getByRole("treeitem").getByText(name, { exact: true }).first().click();
}

export async function choose(page, label, option) {
    await row(page, label).getByRole("combobox").click();
    await page.getByRole("option", { name: option, exact: true }).click();
}

/** Types into a number's box, or into one of the boxes of an expanded vector. */
export async function type(page, label, text, part = 0) {
    const box = row(page, label).getByRole("textbox").nth(part);
    await box.click();
    await box.fill(text);
    await box.press("Enter");
}

/** That button has no name in the Inspector of Babylon 9.0. The row's other toggle is the kit's, for a handle. */
export const expand = (page, label) => row(page, label).locator('button[aria-pressed]:not([aria-label^="Drag"])').first().click();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

export const seen = (page, text) => page.getByText(text).first().waitFor();

/** Runs a function of the node named "sign" and its behaviours, in a page of inspectorApp.html. */
export const withSign = (page, code) =>
    page.evaluate((code) => ((sign) => (0, eval)(code)(sign, ...sign.behaviors))(scene.getNodeByName("sign")), code.toString());

/** Presses a button that asks for files, and gives it these. */
export async function chooseFiles(page, button, files) {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
    const sent = files.map(async (file) => ({
        name: file.name,
        mimeType: file.type,
        buffer: Buffer.from(await file.arrayBuffer()),
    }));
    await chooser.setFiles(await Promise.all(sent));
}

/** Drops files on an element. */
export async function dropFiles(locator, files) {
    const sent = await Promise.all(
        files.map(async (file) => [[...new Uint8Array(await file.arrayBuffer())], file.name, file.type])
    );
    const dataTransfer = await locator.evaluateHandle((_, sent) => {
        const transfer = new DataTransfer();
        for (const [bytes, name, type] of sent) transfer.items.add(new File([Uint8Array.from(bytes)], name, { type }));
        return transfer;
    }, sent);
    await locator.dispatchEvent("drop", { dataTransfer });
}

/** Drags with the mouse between two points of the world, in a page of inspectorApp.html. */
export async function dragInWorld(page, from, to) {
    await frames(page);
    const [start, end] = await page.evaluate((points) => points.map((point) => window.onPage(window.v(...point))), [from, to]);
    await page.mouse.move(...start);
    await page.mouse.down();
    await page.mouse.move(...end, { steps: 4 });
    await frames(page);
    await page.mouse.up();
}

export const frames = (page) =>
    page.evaluate(async () => {
        for (let frame = 0; frame < 2; frame++) await new Promise((resolve) => scene.onAfterRenderObservable.addOnce(resolve));
    });

/** Dismisses the Inspector's teaching pop-ups, which hide the rest from role queries. */
export const dismissPopUps = (page) =>
    page.addLocatorHandler(page.getByRole("button", { name: "dismiss", exact: true }).first(), (button) => button.click(), {
        noWaitAfter: true,
    });

/** The number of the canvas's pixels, as the user sees them, for which `matches(red, green, blue)` holds. */
export async function countPixels(page, matches) {
    // The drawing is held back for the screenshot, which would otherwise queue behind more frames of a software rasteriser.
    const drawing = await page.evaluateHandle(async () => {
        const own = (window.playground?.scene ?? scene).getEngine();
        for (let frame = 0; frame < 2; frame++) await new Promise((resolve) => own.onEndFrameObservable.addOnce(resolve));
        return Object.assign(own, { skipFrameRender: true });
    });
    const clip = await page.locator("canvas").first().boundingBox();
    const { data } = PNG.sync.read(await page.screenshot({ clip, timeout: 120_000 }));
    await drawing.evaluate((own) => void (own.skipFrameRender = false));
    let count = 0;
    for (let at = 0; at < data.length; at += 4) if (matches(data[at], data[at + 1], data[at + 2])) count++;
    return count;
}

/** Opens the pane that has a button. The panes' tabs have no names, and their order differs between versions. */
export async function openTab(page, button) {
    for (const tab of (await page.getByRole("radio").all()).slice(3)) {
        await tab.click();
        const isThere = await page
            .getByRole("button", { name: button, exact: true })
            .waitFor({ timeout: 1500 })
            .then(
                () => true,
                () => false
            );
        if (isThere) return;
    }
    throw new Error(`No pane has "${button}".`);
}
