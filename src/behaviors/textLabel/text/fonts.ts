import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Ruler } from "./ruler.js";

/** A canvas to draw text on, or null on an engine that shows nothing. */
export function CreatePen(engine: AbstractEngine, width = 1, height = 1): CanvasRenderingContext2D | null {
    if (!engine.getRenderingCanvas()) return null;
    const canvas = engine.createCanvas(width, height) as object as HTMLCanvasElement;
    return canvas.getContext("2d", { willReadFrequently: true });
}

/** The fonts that text is measured with, which change as web fonts arrive. */
export class Fonts {
    /** Changes whenever any text may have another size or shape. */
    version = 0;
    ruler: Ruler;
    /** A worker has its own. */
    private readonly set = ((globalThis.document ?? globalThis) as { fonts?: FontFaceSet }).fonts;
    private known = this.listLoaded();

    constructor(
        private readonly engine: AbstractEngine,
        private readonly onChanged: () => void
    ) {
        this.ruler = new Ruler(CreatePen(engine));
        this.set?.addEventListener("loadingdone", this.renew);
    }

    /** Nothing announces a font that is added once it has loaded, and in a worker nothing announces one that loads. */
    get areOutdated(): boolean {
        const loaded = this.listLoaded();
        return loaded.length !== this.known.length || loaded.some((face, index) => face !== this.known[index]);
    }

    poll(): void {
        if (this.areOutdated) this.renew();
    }

    dispose(): void {
        this.set?.removeEventListener("loadingdone", this.renew);
    }

    private listLoaded(): FontFace[] {
        return [...(this.set ?? [])].filter(({ status }) => status === "loaded");
    }

    /** A canvas may go on using the font that it found first. */
    private readonly renew = (): void => {
        this.known = this.listLoaded();
        this.version++;
        this.ruler = new Ruler(CreatePen(this.engine), this.version);
        this.onChanged();
    };
}
