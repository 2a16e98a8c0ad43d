import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Describe } from "../../../settings/check.js";

export type IconImage = HTMLImageElement | ImageBitmap;

/** The images of a scene's icons, each loaded once. */
export class Icons {
    private readonly images = new Map<string, IconImage | "loading" | "failed">();
    private loadingCount = 0;

    constructor(private readonly onLoaded: () => void) {}

    get isLoading(): boolean {
        return this.loadingCount > 0;
    }

    /** Starts loading it on the first call. */
    get(url: string): IconImage | "loading" | "failed" {
        if (!this.images.has(url)) void this.load(url);
        return this.images.get(url) ?? "loading";
    }

    private async load(url: string): Promise<void> {
        this.images.set(url, "loading");
        this.loadingCount++;
        try {
            this.images.set(url, await Decode(url));
        } catch {
            this.images.set(url, "failed");
            Logger.Warn(
                `Text label: icon ${Describe(url)} is left out. It is missing, is no image, or is on a site without CORS.`
            );
        }
        this.loadingCount--;
        this.onLoaded();
    }
}

/** An element can show SVG at any size, but a worker has none. */
async function Decode(url: string): Promise<IconImage> {
    if (typeof Image === "undefined") return createImageBitmap(await (await fetch(url)).blob());
    const image = new Image();
    image.crossOrigin = "anonymous";
    await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject, src: url }));
    return image;
}
