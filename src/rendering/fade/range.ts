import { Fade } from "../../facing/fade.js";
import { ANCHOR } from "../../facing/poseFields.js";
import type { Poser } from "../../facing/poser.js";
import { Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import type { Feature } from "../../facing/runtime/feature.js";

const anchor = new Vec();

/** `minDistance`, `maxDistance` and `fadeDistance`. */
export class Range implements Feature {
    private readonly poser: Poser;

    constructor(private readonly billboard: Billboard) {
        this.poser = billboard.poser;
    }

    get fades(): boolean {
        return this.poser.values.fadeDistance > 0;
    }

    opacity(viewer: Viewer): number {
        const { poses, base, values } = this.poser;
        const opacity = Fade(anchor.read(poses, base + ANCHOR), values, viewer.camera);
        return opacity === 0 && this.billboard.features.some((feature) => feature.isFadingOut?.(viewer)) ? 1 : opacity;
    }
}
