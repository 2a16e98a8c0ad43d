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

export const expand = (page, label) => row(page, label).getByRole("button", { name: "Expand/Collapse property" }).click();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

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
