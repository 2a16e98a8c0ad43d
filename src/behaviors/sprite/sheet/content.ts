import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { BuildClips } from "../clips/build.js";
import type { Catalogue } from "../clips/catalogue.js";
import type { Drawing } from "../clips/clip.js";
import type { ClipData, FrameData, Page, PixelPoint } from "../reading/data.js";
import { FindFooting, NO_FEET, NoteOnFloating } from "./feet.js";
import { InFile, type SheetFile } from "./files.js";
import { Gathering, type Gathered } from "./gather.js";
import { HasPixels, OpenImage, type Bitmap } from "./images.js";
import { AlphaOf, CLEAR_BELOW, TrimFrames, type TrimmedFrame } from "./trimming.js";
import { AtlasLayout, PivotsOf, type InkOf } from "./atlasCells.js";
import { Pack, type Packing } from "./packing.js";
import { PaintAtlas, SpreadColours, TakeOutline } from "./painting.js";
import type { SheetRequest } from "./request.js";

const LONGEST_ATLAS_SIDE = 8192;
const FLAT_NORMAL = 0xff8080;
const BLACK = 0;

/** The names of a sheet's textures. */
export type Role = "texture" | "normalTexture" | "emissiveTexture";

/** All of a sheet that needs no GPU. */
export interface SheetContent {
    readonly request: SheetRequest;
    readonly catalogue: Catalogue;
    readonly layout: AtlasLayout;
    readonly atlases: { texture: Bitmap } & Partial<Record<Role, Bitmap>>;
    /** Of its first frame, as shares from that frame's top left. */
    readonly pivot: PixelPoint;
    readonly mipLevels: number;
    readonly hasPixels: boolean;
    readonly notes: readonly string[];
}

export async function ReadContent(request: SheetRequest, engine: AbstractEngine): Promise<SheetContent> {
    const gathered = await new Gathering(request, engine).run();
    const { frames, images, notes, unused } = gathered;
    const hasPixels = HasPixels(engine);
    const bitmapOf = (page: Page) => (hasPixels ? (images.get(page) as Bitmap) : null);
    const trimmedFrames = TrimFrames(frames, bitmapOf);
    const clips = gathered.rows.length > 0 ? ClipsOfGrid(gathered, hasPixels ? trimmedFrames : null) : gathered.clips;
    const catalogue = BuildClips({ ...gathered, clips }, request);
    const packing = Pack(trimmedFrames, Math.min(engine.getCaps().maxTextureSize, LONGEST_ATLAS_SIDE));
    const { pivot } = request;
    const usualPivots = PivotsOf(frames, pivot === "feet" ? null : pivot);
    const footing = pivot === "feet" || !pivot ? FindFooting(frames, usualPivots, trimmedFrames, bitmapOf, catalogue) : null;
    const shift = pivot === "feet" ? footing?.shift : undefined;
    const pivots = shift ? usualPivots.map(({ x, y }) => ({ x: x + shift.x, y: y + shift.y })) : usualPivots;
    const inkOf: InkOf = (index) => (hasPixels ? trimmedFrames[index] : { ...frames[index].trimmedFrame, x: 0, y: 0 });
    const layout = new AtlasLayout(frames, pivots, trimmedFrames, packing, catalogue, shift ? inkOf : null);
    if (!pivot && frames.every((frame, index) => frame.pivot !== usualPivots[index])) notes.push(...NoteOnFloating(footing));
    if (pivot === "feet" && !footing) notes.push(NO_FEET);
    notes.push(...layout.notes);

    const texture = PaintAtlas(packing, bitmapOf);
    const atlases: SheetContent["atlases"] = { texture };
    const paintMap = async (files: SheetFile[], fallback: number) => {
        const maps = hasPixels ? await OpenMaps(files, gathered, engine) : null;
        return PaintMap(packing, maps, texture, fallback);
    };
    if (request.normalMap.length > 0) atlases.normalTexture = await paintMap(request.normalMap, FLAT_NORMAL);
    if (request.emissiveMap.length > 0) atlases.emissiveTexture = await paintMap(request.emissiveMap, BLACK);
    for (const atlas of Object.values(atlases)) SpreadColours(atlas, packing);

    // The files that are saved with the sheet must be read, though an engine without pixels has not needed them.
    const embedded = [request.image, request.normalMap, request.emissiveMap].flat().filter(({ url }) => url === null);
    await Promise.all(embedded.map((file) => InFile(file, () => file.read())));
    const sources = request.sources.filter((file) => !unused.has(file));
    return {
        request: { ...request, sources },
        catalogue,
        layout,
        atlases,
        pivot: { x: pivots[0].x / (frames[0].whole.width || 1), y: pivots[0].y / (frames[0].whole.height || 1) },
        mipLevels: 1 + Math.log2(packing.block),
        hasPixels,
        notes,
    };
}

/** Whether a drawing is clear at a place in the box. With no pixels to look at, it is nowhere. */
export function IsClearAt(
    { layout, atlases: { texture }, hasPixels }: SheetContent,
    drawing: Drawing,
    u: number,
    v: number
): boolean {
    if (!hasPixels) return false;
    const texel = layout.texelAt(drawing, u, v);
    return !texel || AlphaOf(texture.pixels[texel.y * texture.width + texel.x]) < CLEAR_BELOW;
}

/** Each row, up to its last cell that is not blank. A grid of one column is a strip, too. */
function ClipsOfGrid({ rows, frames }: Gathered, trimmedFrames: TrimmedFrame[] | null): ClipData[] {
    const blank = new Set(frames.filter((_, index) => trimmedFrames?.[index].isBlank));
    const clipOf = (name: string, cells: FrameData[]) => {
        const count = cells.findLastIndex((cell) => !blank.has(cell)) + 1;
        return { name, frames: cells.slice(0, Math.max(count, 1)) };
    };
    const ofRows = rows.map((cells, row) => clipOf(`row${row}`, cells));
    return rows[0].length === 1 && rows.length > 1 ? [clipOf("column0", frames), ...ofRows] : ofRows;
}

async function OpenMaps(files: SheetFile[], { images }: Gathered, engine: AbstractEngine): Promise<Map<Page, Bitmap>> {
    if (files.length !== images.size)
        throw new Error(`it has ${images.size} images, and ${files.length} maps; give one for each.`);
    const maps = new Map<Page, Bitmap>();
    for (const [page, image] of images) {
        const map = await OpenImage(files[maps.size], engine);
        if (map.width !== image.width || map.height !== image.height) {
            throw new Error(
                `the map ${map.file.label} is ${map.width} × ${map.height}, and its image ${image.width} × ${image.height}; ` +
                    "export it with the same layout."
            );
        }
        maps.set(page, map as Bitmap);
    }
    return maps;
}

function PaintMap(packing: Packing, maps: Map<Page, Bitmap> | null, colours: Bitmap, fallback: number): Bitmap {
    const atlas = PaintAtlas(packing, (page) => maps?.get(page) ?? null);
    TakeOutline(atlas, colours, fallback);
    return atlas;
}
