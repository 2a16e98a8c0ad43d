import type { Scene } from "@babylonjs/core/scene.js";
import type { SharedStyle } from "../runtime/look.js";
import type { Fonts } from "../text/fonts.js";
import type { Icons } from "../text/icons.js";
import { IconArtwork, LeaderArtwork, SwatchArtwork, TextArtwork, type Artwork } from "../text/painter.js";
import { Atlas, type Picture } from "./atlas.js";

/** The texels that new labels may have painted in one frame. Each picture also counts as this many, for its fixed cost. */
const TEXELS_A_FRAME = 1_000_000;
const TEXELS_A_PICTURE = 4000;

/** The pictures of one label, and what they were painted for. */
export class LabelPictures {
    label: Picture | null = null;
    icon: Picture | null = null;
    leader: Picture | null = null;
    /** Patches of the colours of a bar's two parts. */
    barTrack: Picture | null = null;
    barFill: Picture | null = null;

    constructor(
        readonly text: string,
        readonly look: SharedStyle,
        readonly hasBar: boolean,
        readonly scale: number,
        readonly version: number
    ) {}

    get isWhole(): boolean {
        const hasLostBar = this.barTrack?.isEvicted || this.barFill?.isEvicted;
        return !this.label?.isEvicted && !this.icon?.isEvicted && !this.leader?.isEvicted && !hasLostBar;
    }
}

/** Paints labels into the atlas as they come to be shown, a few in each frame. */
export class Pictures {
    readonly atlas: Atlas;
    /** Whether a label has been put off until the next frame. */
    isBehind = false;
    private texelsLeft = TEXELS_A_FRAME;

    constructor(
        scene: Scene,
        private readonly fonts: Fonts,
        private readonly icons: Icons
    ) {
        this.atlas = new Atlas(scene);
    }

    beginFrame(): void {
        this.texelsLeft = TEXELS_A_FRAME;
        this.isBehind = false;
    }

    /**
     * @param before the label's last pictures, which stay if they are right, or if new ones cannot be had
     * @param isUrgent it is painted whatever that costs, because it would otherwise blink
     * @returns null if it cannot be drawn yet
     */
    for(
        text: string,
        look: SharedStyle,
        hasBar: boolean,
        scale: number,
        before: LabelPictures | null,
        isUrgent: boolean
    ): LabelPictures | null {
        const kept = before?.isWhole ? this.touch(before) : null;
        const version = this.fonts.version + this.icons.version;
        const isRight =
            kept?.text === text &&
            kept.look === look &&
            kept.hasBar === hasBar &&
            kept.scale === scale &&
            kept.version === version;
        if (isRight) return kept;
        if (!isUrgent && this.texelsLeft <= 0) {
            this.isBehind = true;
            return null;
        }
        const { texelsLeft } = this;
        const painted = this.paint(new LabelPictures(text, look, hasBar, scale, version));
        // Texts that keep changing would otherwise leave nothing for new labels.
        if (isUrgent) this.texelsLeft = texelsLeft;
        return painted ?? (isUrgent ? kept : null);
    }

    private paint(pictures: LabelPictures): LabelPictures | null {
        const { text, look, scale } = pictures;
        const { values } = look;
        const image = look.icon?.image ?? null;
        if (image === "loading") return null;
        const stroke = `${scale} ${values.color} ${values.haloColor} ${values.haloWidth}`;
        if (values.icon !== null && image !== "failed") {
            const key = `icon ${values.iconSize} ${image ? `${scale} ${look.icon?.key}` : `${stroke} ${values.iconColor}`}`;
            pictures.icon = this.obtain(key, () => IconArtwork(image, values, scale));
            if (!pictures.icon) return null;
        }
        if (pictures.hasBar) {
            const swatch = (color: string) => this.obtain(`swatch ${color}`, () => SwatchArtwork(color));
            pictures.barTrack = swatch(values.haloColor);
            pictures.barFill = swatch(values.barColor);
        }
        if (text === "") return pictures;
        if (values.leader) pictures.leader = this.obtain(`leader ${stroke}`, () => LeaderArtwork(values, scale));
        const key = `text ${scale} ${this.fonts.version} ${look.styleKey}${text}`;
        pictures.label = this.obtain(key, () => TextArtwork(text, values, this.fonts.ruler, scale));
        return pictures.label && pictures;
    }

    private obtain(key: string, create: () => Artwork): Picture | null {
        const known = this.atlas.find(key);
        if (known) return this.atlas.touch(known);
        const artwork = create();
        this.texelsLeft -= artwork.width * artwork.height + TEXELS_A_PICTURE;
        return this.atlas.add(key, artwork);
    }

    private touch(pictures: LabelPictures): LabelPictures {
        const { atlas } = this;
        if (pictures.label) atlas.touch(pictures.label);
        if (pictures.icon) atlas.touch(pictures.icon);
        if (pictures.leader) atlas.touch(pictures.leader);
        if (pictures.barTrack) atlas.touch(pictures.barTrack);
        if (pictures.barFill) atlas.touch(pictures.barFill);
        return pictures;
    }
}
