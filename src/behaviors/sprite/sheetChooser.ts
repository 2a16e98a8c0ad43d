// How an editor opens a sheet, changes its options, and gives a mesh its material.
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SourceOf } from "../../babylon/nodes.js";
import type { Changes, FileChooser, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { ReplaceMaterial, RestoreOwnMaterial } from "../../core/editing/ownMaterial.js";
import { IsEmbeddedFile } from "../../settings/check.js";
import { IsSheetsMaterial, KindOf, MaterialOf } from "./material.js";
import { SavedSheetAt } from "./playing/sheetOpening.js";
import { SpriteOf } from "./playing/sprite.js";
import { ReadSavedRequest } from "./sheet/saved.js";
import { OpenSheet, SheetsIn, type SpriteSheet } from "./sheet/sheet.js";
import { HoldsTextureOf, SheetTexture } from "./sheet/texture.js";
import type { SpriteSheetOptions, SpriteSource } from "./sheetOptions.js";
import type { SpriteBehavior } from "./spriteBehavior.js";

/** Frames that are at most this many pixels high and wide are taken for pixel art, until a person says otherwise. */
const LARGEST_PIXEL_ART = 128;
/** The default of a pivot that was given. No value equals it, so the row is marked, and its reset gives the file's pivot back. */
const FILES_PIVOT = new Vector2(NaN, NaN);

export const SheetChooser: FileChooser<SpriteBehavior> = {
    label: "Open a sheet",
    help: "A JSON or XML file together with its image, one image of a grid, or loose images. You can also drop them here.",
    accept: ".json,.xml,image/*",
    takesSeveral: true,
    open: (files, scene) => Open(files, {}, scene, ""),
    openSaved: (saved, scene) => SavedSheetAt(saved, "", scene).loadAsync(),
    list: (scene) => [
        { label: "None", value: null },
        ...SheetsIn(scene).map((sheet) => ({ label: NameOf(sheet), value: sheet })),
    ],
    changesWith(sheet, { clip }) {
        const hasClip = sheet === null || (sheet as SpriteSheet)._content.catalogue.indexOf(clip) >= 0;
        return hasClip ? {} : { clip: null };
    },
};

function NameOf({ _content: { request } }: SpriteSheet): string {
    return (request.sources.find(({ name }) => /\.(?:json|xml)$/i.test(name)) ?? request.sources[0]).name;
}

/** The sheet is the kit's own, so one that was only tried goes with its last sprite. */
async function Open(source: SpriteSource[], options: SpriteSheetOptions, scene: Scene, rootUrl: string): Promise<SpriteSheet> {
    const sheet = await OpenSheet(source, scene, options, rootUrl);
    const { width, height } = sheet._content.layout.box;
    const looksLikePixelArt = options.pixelArt === undefined && Math.max(width, height) <= LARGEST_PIXEL_ART;
    return looksLikePixelArt ? OpenSheet(source, scene, { ...options, pixelArt: true }, rootUrl) : sheet;
}

/** The rows of the options that a sheet was opened with. A change opens its files again, for this sprite alone. */
export function SheetOptionRows(behavior: SpriteBehavior, sheet: SpriteSheet, scene: Scene): PanelItem[] {
    const reopen = async (changed: SpriteSheetOptions): Promise<Changes> => {
        const saved = sheet.toJSON();
        const [source, options] = ReadSavedRequest(IsEmbeddedFile(saved) ? saved.data : saved);
        const next = await Open(
            [source].flat() as SpriteSource[],
            { ...options, ...changed },
            scene,
            behavior._kitStore.rootUrl ?? ""
        );
        return { sheet: next, ...SheetChooser.changesWith?.(next, behavior) };
    };
    const { request } = sheet._content;
    const { grid } = request;
    const given = request.pivot === "feet" ? null : request.pivot;
    const { x, y } = given ?? sheet.box.pivot;
    const pivot = new Vector2(x, y);
    const rows: PanelItem[] = [
        {
            kind: "row",
            setting: { kind: "boolean", label: "Pixel art", default: false },
            help: "Hard texels that do not shimmer.",
            value: request.pixelArt,
            change: (pixelArt) => reopen({ pixelArt: pixelArt as boolean }),
        },
        {
            kind: "row",
            setting: { kind: "offset", label: "Pivot", default: given ? FILES_PIVOT : pivot },
            help: "The point of each frame that the frames are lined up on, as shares from its top left.",
            value: pivot,
            change: (point) => reopen({ pivot: point === FILES_PIVOT ? undefined : (point as Vector2) }),
        },
        {
            kind: "row",
            setting: { kind: "boolean", label: "Stand on feet", default: false },
            help: "Puts the pivot on the ground line of the standing clip, and fits the box to the ink.",
            value: request.pivot === "feet",
            change: (isOn) => reopen({ pivot: isOn ? "feet" : undefined }),
        },
    ];
    const isBareImage = request.sources.length === 1 && !/\.(?:json|xml)$/i.test(request.sources[0].name);
    if (!isBareImage) return rows;
    const cut = ({ x, y }: Vector2) => {
        const isCut = grid ? x !== 0 && y !== 0 : x !== 0 || y !== 0;
        return reopen({ grid: isCut ? { ...grid, width: x || y, height: y || x } : undefined });
    };
    rows.push({
        kind: "row",
        setting: { kind: "offset", label: "Grid", default: Vector2.Zero() },
        help: "Cuts the image into cells of this many pixels. Each row is then a clip. 0 leaves the image whole.",
        value: new Vector2(grid?.width ?? 0, grid?.height ?? 0),
        change: (cell) => cut(cell as Vector2),
    });
    if (!grid) return rows;
    const gapRow = (name: "margin" | "spacing", label: string, help: string): PanelItem => ({
        kind: "row",
        setting: { kind: "number", label, default: 0, min: 0, integer: true },
        help,
        value: grid[name] ?? 0,
        change: (pixels) => reopen({ grid: { ...grid, [name]: pixels } }),
    });
    return [
        ...rows,
        gapRow("margin", "Margin", "The pixels round all the cells."),
        gapRow("spacing", "Spacing", "The pixels between two cells."),
    ];
}

/** A mesh shows a sheet only through a material that holds the sheet's texture. Its own material comes back with its last sprite's end. */
export function Dress(behavior: SpriteBehavior | null, node: TransformNode): void {
    const source = SourceOf(node);
    if (!source) return;
    const { material } = source;
    const sheet = behavior?.sheet;
    if (sheet) {
        if (material && HoldsTextureOf(material, sheet._resources.family)) return;
        ReplaceMaterial(source, MaterialOf(sheet, node.getScene(), KindOf(material)), !ShowsASheet(material));
        return;
    }
    const hasSheet = (mesh: TransformNode) => Boolean(SpriteOf(mesh)?.player.sheet);
    if (!ShowsASheet(material) || hasSheet(source) || source.instances.findLast(hasSheet)) return;
    RestoreOwnMaterial(source);
    // A mesh that was loaded or made as a sprite has no other material, and the sheet's would show all of its frames at once.
    if (IsSheetsMaterial(source.material)) source.material = null;
}

function ShowsASheet(material: Material | null): boolean {
    return material?.getActiveTextures().some((texture) => texture instanceof SheetTexture) ?? false;
}
