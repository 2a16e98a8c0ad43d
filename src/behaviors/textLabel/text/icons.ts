import { Lazy } from "../../../core/lazy.js";
import { Describe } from "../../../settings/check.js";

export type IconImage = HTMLImageElement | ImageBitmap;

/** A behaviour that may have items with icons of their own. */
export interface IconUser {
    onItemIconFailed(url: string, icon: Lazy<IconImage>, cause: Error): void;
}

/** The images of a scene's icons, each loaded once. */
export class Icons {
    private readonly icons = new Map<string, Lazy<IconImage>>();
    /** The state of each icon that drawing has asked for, and that has no image. */
    private readonly states = new Map<string, "loading" | "failed">();

    constructor(
        private readonly users: ReadonlySet<IconUser>,
        private readonly onSettled: () => void
    ) {}

    get isLoading(): boolean {
        return [...this.states.values()].includes("loading");
    }

    lazyAt(url: string): Lazy<IconImage> {
        const explain = () =>
            `Text label: icon ${Describe(url)} is left out. It is missing, is no image, or is on a site without CORS.`;
        const icon = this.icons.get(url) ?? new Lazy(() => Decode(url), explain);
        this.icons.set(url, icon);
        return icon;
    }

    /** For drawing. It starts to load the icon on the first call. */
    get(url: string): IconImage | "loading" | "failed" {
        const { value } = this.lazyAt(url);
        if (value) return value;
        if (!this.states.has(url)) void this.load(url);
        return this.states.get(url) ?? "loading";
    }

    private async load(url: string): Promise<void> {
        const icon = this.lazyAt(url);
        this.states.set(url, "loading");
        try {
            await icon.loadAsync();
            this.states.delete(url);
        } catch (cause) {
            this.states.set(url, "failed");
            for (const user of [...this.users]) user.onItemIconFailed(url, icon, cause as Error);
        }
        this.onSettled();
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
