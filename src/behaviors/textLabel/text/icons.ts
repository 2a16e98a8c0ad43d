import { EncodeArrayBufferToBase64 } from "@babylonjs/core/Misc/stringTools.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { FetchFile, FetchImage, NO_SVG_IN_WORKER, RootsFor } from "../../../babylon/files.js";
import { Lazy } from "../../../core/lazy.js";
import { MISSING_DATA } from "../../../core/saving/advice.js";
import { Describe } from "../../../settings/check.js";
import { MISSING_ICON } from "../savedIcons.js";

export type IconImage = HTMLImageElement | ImageBitmap;

/** One behaviour's use of icons. */
export interface IconUser {
    /** Has the behaviour wait for the icon, and hear of its failure. */
    need(icon: Icon): void;
}

/** The image at one address, for as long as a behaviour of the scene uses it. Its value is null on an engine that shows nothing. */
export class Icon extends Lazy<IconImage | null> {
    readonly users = new Set<IconUser>();
    /** It stays set during another attempt, so that the labels go on showing their text. */
    hasFailed = false;
    /** The content of a `blob:` URL as a `data:` URL, once it has been read. */
    embedded: string | undefined;
    private isAskedFor = false;

    /** @param key what tells it from the scene's other icons */
    constructor(
        readonly key: string,
        readonly url: string,
        load: (icon: Icon) => Promise<IconImage | null>
    ) {
        const explain = ({ message }: Error) => {
            if (url.startsWith(MISSING_ICON)) return `Text label: an icon is left out, because ${MISSING_DATA}`;
            if (message === NO_SVG_IN_WORKER) return `Text label: icon ${Describe(url)} is left out, because ${message}`;
            return `Text label: icon ${Describe(url)} is left out. It is missing, is no image, or is on a site without CORS.`;
        };
        super(() => load(this), explain);
    }

    get isBlob(): boolean {
        return this.url.startsWith("blob:");
    }

    /** For drawing. The first call starts to load an icon that has waited until it is shown. */
    get image(): IconImage | "loading" | "failed" {
        if (this.value) return this.value;
        if (this.hasFailed) return "failed";
        if (!this.isAskedFor) for (const user of this.users) user.need(this);
        this.isAskedFor = true;
        return "loading";
    }
}

/** The icons of a scene's text labels. Each is loaded once, and goes with its last user. */
export class Icons {
    /** Changes when an icon arrives that labels have been painted without. */
    version = 0;
    private readonly byKey = new Map<string, Icon>();

    constructor(
        private readonly scene: Scene,
        readonly areDrawn: boolean,
        private readonly onSettled: () => void
    ) {}

    /** @param rootUrl the folder of the file that the user was loaded from, or an empty text */
    hold(url: string, rootUrl: string, user: IconUser): Icon {
        const roots = RootsFor(url, rootUrl);
        const key = roots.length > 1 ? `${rootUrl} ${url}` : url;
        const icon = this.byKey.get(key) ?? new Icon(key, url, (loading) => this.load(loading, roots));
        this.byKey.set(key, icon);
        icon.users.add(user);
        return icon;
    }

    release(icon: Icon, user: IconUser): void {
        icon.users.delete(user);
        if (icon.users.size === 0) this.byKey.delete(icon.key);
    }

    private async load(icon: Icon, roots: string[]): Promise<IconImage | null> {
        try {
            if (icon.url.startsWith(MISSING_ICON)) throw new Error(MISSING_DATA);
            if (icon.isBlob) icon.embedded ??= await DataUrlOf(await (await FetchFile(icon.url, this.scene)).blob());
            const image = this.areDrawn ? await this.findImage(icon.embedded ?? icon.url, roots) : null;
            if (icon.hasFailed) this.version++;
            icon.hasFailed = false;
            return image;
        } catch (error) {
            icon.hasFailed = true;
            throw error;
        } finally {
            this.onSettled();
        }
    }

    private async findImage(url: string, [root, ...others]: string[]): Promise<IconImage> {
        const image = FetchImage(root + url, this.scene);
        return others.length > 0 ? image.catch(() => this.findImage(url, others)) : image;
    }
}

export async function DataUrlOf(blob: Blob): Promise<string> {
    return `data:${blob.type};base64,${EncodeArrayBufferToBase64(await blob.arrayBuffer())}`;
}
