import { Fade } from "../pose/fade.js";
import { ANCHOR } from "../pose/layout.js";
import type { Poser } from "../pose/poser.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import type { Billboard } from "../runtime/billboard.js";
import type { Feature } from "../runtime/feature.js";

const anchor = new Vec();

/** `minDistance`, `maxDistance` and `fadeDistance`. */
export class Range implements Feature {
    private readonly poser: Poser;

    constructor(billboard: Billboard) {
        this.poser = billboard.poser;
    }

    get fades(): boolean {
        return this.poser.values.fadeDistance > 0;
    }

    opacity(viewer: Viewer): number {
        const { poses, base, values } = this.poser;
        return Fade(anchor.read(poses, base + ANCHOR), values, viewer.camera);
    }
}
