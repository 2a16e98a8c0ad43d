import type { Scene } from "@babylonjs/core/scene.js";
import { IsRelative } from "../../../babylon/files.js";
import type { Loads } from "../../../core/loads.js";
import { UNKNOWN_FOLDER } from "../../../core/saving/advice.js";
import type { Icon, Icons, IconUser } from "../text/icons.js";

/** A set may have very many icons. Those beyond this number wait until they are shown. */
const LOADED_AT_ONCE = 64;

/** The behaviour whose icons are held. */
export interface IconOwner {
    readonly _loads: Loads;
    readonly _kitStore: { readonly rootUrl: string | null };
    /** The content of each `blob:` URL that it uses, as a `data:` URL. */
    _blobIcons: Map<string, string> | null;
}

/** The icons that one behaviour uses, its own and those of its items. */
export class HeldIcons implements IconUser {
    private held = new Map<string, Icon>();

    constructor(
        private readonly icons: Icons,
        private readonly owner: IconOwner,
        private readonly scene: Scene
    ) {}

    get count(): number {
        return this.held.size;
    }

    /** Holds the icon at a URL. @returns null if the setting names no image */
    at(url: string | null): Icon | null {
        if (url === null || url === "dot") return null;
        const { held, icons, owner } = this;
        const known = held.get(url);
        if (known) return known;
        const icon = icons.hold(url, owner._kitStore.rootUrl ?? "", this);
        held.set(url, icon);
        icon.embedded ??= owner._blobIcons?.get(url);
        // A blob is read at once, because saving cannot wait for it, and the app may revoke it.
        if (icon.isBlob || (icons.areDrawn && held.size <= LOADED_AT_ONCE)) this.need(icon);
        return icon;
    }

    /** Lets go of the icons that `useIcons` does not ask for. */
    keepOnly(useIcons: () => void): void {
        const before = this.held;
        if (before.size > 0) this.held = new Map();
        useIcons();
        for (const [url, icon] of before) if (!this.held.has(url)) this.release(icon);
    }

    need(icon: Icon): void {
        const keepContent = () => {
            if (icon.embedded === undefined) return;
            this.owner._blobIcons ??= new Map();
            this.owner._blobIcons.set(icon.url, icon.embedded);
        };
        const mayLieBeside = this.owner._kitStore.rootUrl === null && IsRelative(icon.url);
        const lead = (text: string) => (mayLieBeside ? `${text} ${UNKNOWN_FOLDER}` : text);
        this.owner._loads.need(TopicOf(icon), icon, this.scene, keepContent, lead);
        keepContent();
    }

    /** The contents of blobs stay with the behaviour, which may be added to a node again. */
    dispose(): void {
        for (const icon of this.held.values()) this.icons.release(icon, this);
    }

    private release(icon: Icon): void {
        this.owner._loads.cancel(TopicOf(icon));
        this.owner._blobIcons?.delete(icon.url);
        this.icons.release(icon, this);
    }
}

function TopicOf({ url }: Icon): string {
    return `icon ${url}`;
}
