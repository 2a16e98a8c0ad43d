import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable, Unproxied, Unwrap } from "../../../babylon/state.js";
import type { SpriteSheetOptions, SpriteSource } from "../sheetOptions.js";
import { ReadContent, type SheetContent } from "./content.js";
import { InFile } from "./files.js";
import { FilesOf, ReadRequest } from "./request.js";
import { ResourcesIn, SheetResources } from "./resources.js";
import { SaveRequest } from "./saved.js";

const sheets = new SideTable<SheetResources, SpriteSheet>("sheetOfResources");

/** An artist's frames and clips, from `LoadSpriteSheetAsync`. Any number of sprites may share one, in any scenes of its engine. */
export class SpriteSheet extends Unproxied {
    /** In the file's order. Each can be played as a clip. */
    readonly frameNames: readonly string[];
    /** The first is what a sprite plays unless it is told another, or `notes` says that its clips are only guessed. */
    readonly clipNames: readonly string[];
    /** The smallest box that holds all its frames, lined up on their pivots: its size in texels, and the pivot as shares from its top left. */
    readonly box: { readonly width: number; readonly height: number; readonly pivot: { readonly x: number; readonly y: number } };
    /** The pivot of its first frame, as the `pivot` option takes it. Give it to the sheet of a layer, whose ink may not reach the ground. */
    readonly pivot: { readonly x: number; readonly y: number };
    /** What was odd about its files, as sentences for people. */
    readonly notes: readonly string[];
    /** @internal */
    readonly _content: SheetContent;
    /** @internal */
    readonly _resources: SheetResources;
    private saved: object | undefined;

    /** @internal */
    constructor(content: SheetContent, scene: Scene, isAppsOwn: boolean) {
        super();
        this._content = content;
        this._resources = new SheetResources(content, scene, isAppsOwn);
        sheets.set(this._resources, this);
        this.frameNames = Object.freeze(content.catalogue.stills.map(({ name }) => name));
        this.clipNames = Object.freeze([...content.catalogue.clips, ...content.catalogue.guessed].map(({ name }) => name));
        const { left, top, width, height } = content.layout.box;
        this.box = Object.freeze({ width, height, pivot: Object.freeze({ x: 0 - left / width, y: top / height }) });
        this.pivot = Object.freeze({ ...content.pivot });
        this.notes = Object.freeze([...content.notes]);
    }

    /** All its frames, packed anew. Put it in a material's slots for colour and opacity. */
    get texture(): Texture {
        return this._resources.textureFor("texture") as Texture;
    }

    /** The `normalMap`, packed like `texture`. */
    get normalTexture(): Texture | null {
        return this._resources.textureFor("normalTexture");
    }

    /** The `emissiveMap`, packed like `texture`. */
    get emissiveTexture(): Texture | null {
        return this._resources.textureFor("emissiveTexture");
    }

    /**
     * Frees its textures, and the materials that the kit made for it. Its sprites then draw nothing. The end of the last scene that
     * used it does the same.
     */
    dispose(): void {
        this._resources.dispose();
    }

    /** Its saved form. */
    toJSON(): object {
        this.saved ??= SaveRequest(this._content.request);
        return this.saved;
    }
}

/**
 * The sheets that the app has loaded for a scene, and those that its sprites show.
 * @internal
 */
export function SheetsIn(scene: Scene): SpriteSheet[] {
    return ResourcesIn(scene).flatMap((resources) => sheets.get(resources) ?? []);
}

/**
 * `LoadSpriteSheetAsync`, which the code that opens a saved sheet also uses.
 * @param savedIn the folder of the saved scene that names the sheet, if the kit opens it by itself
 * @internal
 */
export async function OpenSheet(
    source: SpriteSource | Iterable<SpriteSource>,
    scene: Scene,
    options: SpriteSheetOptions = {},
    savedIn?: string
): Promise<SpriteSheet> {
    const origin = { scene: Unwrap(scene), rootUrl: savedIn ?? "" };
    const files = await InFile({ label: "not loaded" }, () => FilesOf(source, origin));
    // A data file stands for the whole sheet.
    const main = files.find(({ name }) => /\.(?:json|xml)$/i.test(name)) ?? files[0];
    return InFile(main, async () => {
        if (typeof (scene as Partial<Scene> | undefined)?.getEngine !== "function") throw new Error("no scene was given.");
        const content = await ReadContent(ReadRequest(files, options, origin), scene.getEngine());
        if (scene.isDisposed) throw new Error("its scene was disposed of while it loaded.");
        return new SpriteSheet(content, origin.scene, savedIn === undefined);
    });
}
