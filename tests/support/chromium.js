// Finds or installs Chromium, and serves the project to it from loopback.
import { execSync } from "node:child_process";
import { createReadStream, existsSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const root = fileURLToPath(new URL("../../", import.meta.url));

/** For pages with a render loop. Left to itself, the software rasteriser takes every core from the test. */
export const FRAMES_A_SECOND = 8;

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

// BABYLON_PACKAGES names a node_modules folder with another version of Babylon: see scripts/testVersions.js.
const { BABYLON_PACKAGES } = process.env;
const OTHER_FILES = BABYLON_PACKAGES ? { "/node_modules/babylonjs/babylon.js": join(BABYLON_PACKAGES, "babylon.js") } : {};

// WebGL2 and WebGPU on the CPU, so that every machine draws the same pixels.
const SOFTWARE = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-webgpu-adapter=swiftshader",
];
const QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];

function findChromium() {
    const { CHROMIUM_PATH, PATH = "" } = process.env;
    if (CHROMIUM_PATH && !existsSync(CHROMIUM_PATH))
        throw new Error(`CHROMIUM_PATH is "${CHROMIUM_PATH}", and there is no such file.`);
    const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
    return [CHROMIUM_PATH, ...onPath, chromium.executablePath()].find((path) => path && existsSync(path));
}

export function ensureChromium() {
    const installers = [`node "${join(root, "node_modules/playwright-core/cli.js")}" install chromium`];
    if (process.getuid?.() === 0 && existsSync("/usr/bin/apt-get"))
        installers.unshift("apt-get update -qq && apt-get install -y -qq chromium");
    for (const command of installers) {
        if (findChromium()) break;
        console.error(`Chromium is missing. Running: ${command}`);
        try {
            execSync(command, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
        } catch {
            console.error("That did not work.");
        }
    }
    const path = findChromium();
    if (!path) throw new Error("The browser tests need Chromium. Install it, or set CHROMIUM_PATH to its executable.");
    return path;
}

const SCRIPT_FONTS = { ar: "fonts-noto-core", hi: "fonts-noto-core", ja: "fonts-noto-cjk", "und-zsye": "fonts-noto-color-emoji" };

/** Installs fonts for the scripts that the tests write in, where a bare Debian lacks them. Desktops have their own. */
export function ensureFonts() {
    if (process.getuid?.() !== 0 || !existsSync("/usr/bin/apt-get")) return;
    ensureChromium();
    const isMissing = (language) => execSync(`fc-list :lang=${language}`).length === 0;
    const packages = new Set(
        Object.keys(SCRIPT_FONTS)
            .filter(isMissing)
            .map((language) => SCRIPT_FONTS[language])
    );
    if (packages.size === 0) return;
    const command = `apt-get update -qq && apt-get install -y -qq ${[...packages].join(" ")}`;
    console.error(`Fonts are missing. Running: ${command}`);
    execSync(command, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}

/** @returns `open(path)`, which gives a page whose `errors` collects what goes wrong in it, and `close()` */
export async function startBrowser({ software = true, antialias = false } = {}) {
    const server = createServer((request, response) => {
        const { pathname } = new URL(request.url, "http://localhost");
        const file = OTHER_FILES[pathname] ?? join(root, normalize(decodeURIComponent(pathname)));
        // Isolation gives the benchmark its fine clock.
        const headers = {
            "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
            "Cross-Origin-Opener-Policy": "same-origin",
            "Cross-Origin-Embedder-Policy": "require-corp",
        };
        if (file.startsWith(root) && statSync(file, { throwIfNoEntry: false })?.isFile())
            createReadStream(file).pipe(response.writeHead(200, headers));
        else response.writeHead(404).end();
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const origin = `http://127.0.0.1:${server.address().port}`;
    const browser = await chromium.launch({
        executablePath: ensureChromium(),
        args: [
            "--enable-unsafe-webgpu",
            ...QUIET,
            ...(software ? SOFTWARE : []),
            ...(antialias ? [] : ["--webgl-antialiasing-mode=none"]),
        ],
    });

    return {
        origin,
        async open(path, options = {}) {
            const context = await browser.newContext({
                viewport: { width: 1400, height: 900 },
                permissions: ["clipboard-read", "clipboard-write"],
                ...options,
            });
            const page = await context.newPage();
            page.setDefaultTimeout(30_000);
            page.errors = [];
            page.on("pageerror", (error) => page.errors.push(error.stack ?? error.message));
            page.on("console", (message) => {
                // The Inspector's own: React complains of its text fields, its colour picker fetches a pattern, and in the UMD file its
                // Tools pane fetches a GIF encoder.
                const isInspectorsFetch = /\/(gif\.worker\.js|transparent-pattern\.png)$/.test(message.location().url);
                if (isInspectorsFetch || /validateOnlyOnBlur|`validator`/.test(message.text())) return;
                if (message.type() === "error" || /GL_INVALID|WebGPU uncaptured/.test(message.text()))
                    page.errors.push(`${message.text()} ${message.location().url}`);
            });
            // Everything must work offline.
            await context.route(
                (url) => url.protocol.startsWith("http") && url.origin !== origin,
                (route) => route.abort()
            );
            // OpenPBRMaterial asks Babylon's site for a noise texture, and waits for it.
            await context.route(/blue_noise_rgb\.png$/, (route) =>
                route.fulfill({
                    body: PNG.sync.write(new PNG({ width: 1, height: 1 })),
                    headers: { "Access-Control-Allow-Origin": "*" },
                })
            );
            await page.goto(origin + path);
            return page;
        },
        async close() {
            await browser.close();
            server.closeAllConnections();
            server.close();
        },
    };
}
