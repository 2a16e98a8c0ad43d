import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { startBrowser } from "./chromium.js";

/** A browser for the tests of one file. An error in any page fails the test that was running. */
export function useBrowser() {
    let browser;
    let pages = [];
    beforeAll(async () => (browser = await startBrowser()));
    afterAll(() => browser?.close());
    afterEach(async () => {
        const errors = pages.flatMap((page) => page.errors.splice(0));
        for (const page of pages.filter((page) => !page.isShared)) await page.context().close();
        pages = pages.filter((page) => page.isShared);
        expect(errors).toEqual([]);
    });
    return async (path, options) => {
        const page = await browser.open(path, options);
        pages.push(page);
        return page;
    };
}

export const LAB = "/tests/browser/lab.html";

/** Gives a function that runs code in one shared page of lab.html. */
export function useLab(open = useBrowser()) {
    let page;
    return async (code, argument) => {
        page ??= Object.assign(await open(LAB), { isShared: true });
        return page.evaluate(code, argument);
    };
}
