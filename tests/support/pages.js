import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { startBrowser } from "./chromium.js";
import { INSPECTOR_APP } from "./inspectorApp.js";
import { select } from "./inspectorPage.js";
import { PLAYGROUND, shown } from "./playgroundPage.js";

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

/** Gives a function that builds an example afresh in one shared page, because the playground takes seconds to load. */
export function usePlayground(browse = useBrowser()) {
    let page;
    return async (name, viewport, { draws = true } = {}) => {
        page ??= Object.assign(await browse(`${PLAYGROUND}#beams`, { viewport }), { isShared: true });
        await page.waitForFunction(() => window.playground?.scene);
        await page.setViewportSize(viewport);
        await page.evaluate(
            ([name, draws]) => {
                for (const button of document.querySelectorAll('header [aria-pressed="true"]')) button.click();
                playground.name = "";
                playground.engine.skipFrameRender = !draws;
                history.replaceState(null, "", `#${name}`);
                dispatchEvent(new HashChangeEvent("hashchange"));
            },
            [name, draws]
        );
        // The last test may have left edits.
        await page.waitForFunction((name) => playground.name === name || document.querySelector("#question").open, name);
        await page.evaluate(() => document.querySelector("#question").close("discard"));
        await page.waitForFunction((name) => playground.name === name, name);
        if (draws) await shown(page, name);
        return page;
    };
}

/**
 * Gives a function that opens the Inspector on a new scene, in one shared page of inspectorApp.html.
 * Its `build` runs in the page, and the node named "sign" is then selected.
 */
export function useInspector(browse = useBrowser()) {
    let page;
    return async (build, { argument, theme, rightHanded } = {}) => {
        const options = { viewport: { width: 1200, height: 800 }, reducedMotion: "reduce" };
        page ??= Object.assign(await browse(INSPECTOR_APP, options), { isShared: true });
        await page.evaluate((rightHanded) => window.newScene({ rightHanded }), rightHanded);
        await page.evaluate(build, argument);
        await page.evaluate((theme) => window.openInspector(theme), theme);
        await select(page, "sign");
        return page;
    };
}
