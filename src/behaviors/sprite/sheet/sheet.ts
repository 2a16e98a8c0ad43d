import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { Unproxied, Unwrap } from "../../../babylon/state.js";
import type { SpriteSheetOptions, SpriteSource } from "../sheetOptions.js";
import { ReadContent, type Role, type SheetContent } from "./content.js";
import { InFile } from "./files.js";
import { FilesOf, ReadRequest } from "./request.js";
import { SaveRequest } from "./saved.js";
import { Table } from "./table.js";
import { SheetTexture } from "./texture.js";

/** An artist's frames and clips, from `LoadSpriteSheetAsync`. Any number of sprites may share one. */
export class SpriteSheet extends Unproxied {
    /** In the file's order. Each can be played as a clip. */
    readonly frameNames: readonly string[];
    /** The first is what a sprite plays unless it is told another. */
    readonly clipNames: readonly string[];
    /** What was odd about its files, as sentences for people. */
    readonly notes: readonly string[];
    /** @internal */
    readonly _table: Table;
    /** @internal */
    readonly _content: SheetContent;
    /** @internal */
    readonly _scene: Scene;
    /** The one that `CreateSprite` has made. @internal */
    _material: Material | null = null;
    /** @internal */
    _isDisposed = false;
    private readonly textures = new Map<Role, SheetTexture>();
    private readonly subscriptions = new Subscriptions();
    private saved: object | undefined;

    /** @internal */
    constructor(content: SheetContent, scene: Scene) {
        super();
        this._content = content;
        this._scene = scene;
        this._table = new Table(content, scene.getEngine());
        this.frameNames = Object.freeze(content.catalogue.stills.map(({ name }) => name));
        this.clipNames = Object.freeze(content.catalogue.clips.map(({ name }) => name));
        this.notes = Object.freeze([...content.notes]);
        this.subscriptions.add(scene.onDisposeObservable, () => this.dispose());
    }

    /** All its frames, packed anew. Put it in a material's slots for colour and opacity. */
    get texture(): Texture {
        return this.textureFor("texture") as Texture;
    }

    /** The `normalMap`, packed like `texture`. */
    get normalTexture(): Texture | null {
        return this.textureFor("normalTexture");
    }

    /** The `emissiveMap`, packed like `texture`. */
    get emissiveTexture(): Texture | null {
        return this.textureFor("emissiveTexture");
    }

    /** Frees its textures, and the material that `CreateSprite` made. Its sprites then draw nothing. A scene disposes of its sheets. */
    dispose(): void {
        this._isDisposed = true;
        this.subscriptions.clear();
        this._material?.dispose();
        this._material = null;
        this._table.dispose();
        for (const texture of this.textures.values()) texture.dispose();
    }

    /** Its saved form. */
    toJSON(): object {
        this.saved ??= SaveRequest(this._content.request);
        return this.saved;
    }

    /** A texture goes when any mesh is disposed of with its material's, so it is made again when it is next asked for. */
    private textureFor(role: Role): Texture | null {
        const atlas = this._content.atlases[role];
        const known = this.textures.get(role);
        if (!atlas || (known && (this._isDisposed || known.getInternalTexture()))) return known ?? null;
        const texture = SheetTexture.Create(this._content, role, atlas, this._scene);
        this.textures.set(role, texture);
        if (this._isDisposed) texture.dispose();
        return texture;
    }
}

/**
 * `LoadSpriteSheetAsync`, for the code that opens a saved sheet.
 * @internal
 */
export async function OpenSheet(
    source: SpriteSource | Iterable<SpriteSource>,
    scene: Scene,
    options: SpriteSheetOptions = {}
): Promise<SpriteSheet> {
    const files = await InFile({ label: "not loaded" }, () => FilesOf(source));
    // A data file stands for the whole sheet.
    const main = files.find(({ name }) => /\.(?:json|xml)$/i.test(name)) ?? files[0];
    return InFile(main, async () => {
        if (typeof (scene as Partial<Scene> | undefined)?.getEngine !== "function") throw new Error("no scene was given.");
        const content = await ReadContent(ReadRequest(files, options), scene.getEngine());
        if (scene.isDisposed) throw new Error("its scene was disposed of while it loaded.");
        return new SpriteSheet(content, Unwrap(scene));
    });
}
