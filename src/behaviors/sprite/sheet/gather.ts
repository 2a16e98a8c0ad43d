import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Describe } from "../../../settings/check.js";
import { ReadAtlasJson } from "../reading/atlasJson.js";
import { ReadAtlasXml } from "../reading/atlasXml.js";
import { CheckFrameCount, CheckSize, MOST_PIXELS, PlainFrame, RectangleOf } from "../reading/data.js";
import type { FrameData, Page, PixelPoint, SheetData, Size } from "../reading/data.js";
import { ExplainForeignFile } from "../reading/foreignFiles.js";
import { CutGrid, type Grid } from "../reading/grid.js";
import { ReadImageHeader } from "../reading/imageHeader.js";
import { GroupBy, WithoutEnding } from "../reading/names.js";
import { ReadOffsets } from "../reading/offsets.js";
import { DecodeText } from "../reading/text.js";
import { InFile, PathsWithin, type SheetFile } from "./files.js";
import { Finder } from "./finder.js";
import { HasPixels, OpenImage, type Image } from "./images.js";
import type { SheetRequest } from "./request.js";

const MOST_DATA_FILES = 64;
const MOST_NOTES_QUOTED = 3;

/** All of a sheet's files as one. */
export interface Gathered extends SheetData {
    /** In the order of the pages. An engine with no pixels opens none for a data file. */
    images: Map<Page, Image>;
    /** The cells of each row, if it is a grid. */
    rows: FrameData[][];
    /** The given files that it does without. */
    unused: Set<SheetFile>;
}

/** The files of a request, by what they hold. */
interface Sorted {
    data: Map<SheetFile, SheetData>;
    images: SheetFile[];
    offsets: Map<string, PixelPoint>;
}

/** Reads the files of a request, and those that they name. */
export class Gathering {
    private readonly sheet: Gathered = {
        frames: [],
        clips: [],
        related: [],
        notes: [],
        images: new Map(),
        rows: [],
        unused: new Set(),
    };
    private readonly finder: Finder;
    private pixelCount = 0;

    constructor(
        private readonly request: SheetRequest,
        private readonly engine: AbstractEngine
    ) {
        this.finder = new Finder(request.sources);
    }

    async run(): Promise<Gathered> {
        const { request, sheet } = this;
        sheet.notes.push(...request.notes);
        const { data, images, offsets } = await this.sortSources();
        if (request.grid && (data.size > 0 || images.length !== 1))
            throw new Error("grid is for one bare image, with no data file.");
        if (data.size > 0) await this.addDataFiles(data, images);
        else if (request.grid) await this.addGrid(images[0], request.grid);
        else await this.addLooseImages(images, offsets);
        CheckFrameCount(sheet.frames.length);
        return sheet;
    }

    /** A folder that was dropped whole has other files too, which are left out unless there is nothing else. */
    private async sortSources(): Promise<Sorted> {
        const { sources } = this.request;
        const sorted: Sorted = { data: new Map(), images: [], offsets: new Map() };
        const contents = await Promise.all(sources.map((file) => InFile(file, () => file.read())));
        for (const [index, file] of sources.entries()) {
            const bytes = contents[index];
            const text = ReadImageHeader(bytes) ? null : DecodeText(bytes);
            const offsets = text === null ? null : ReadOffsets(text);
            if (text === null) sorted.images.push(file);
            else if (offsets) sorted.offsets = new Map([...sorted.offsets, ...offsets]);
            else if (sources.length === 1 || MustBeRead(file, text)) sorted.data.set(file, await ReadDataFile(file));
            else this.leaveOut(file, ExplainForeignFile(bytes, text));
        }
        if (sorted.data.size + sorted.images.length === 0)
            throw new Error(
                ["none of the files is an image, JSON or XML.", ...this.sheet.notes.slice(0, MOST_NOTES_QUOTED)].join(" ")
            );
        return sorted;
    }

    private async addDataFiles(files: Map<SheetFile, SheetData>, images: SheetFile[]): Promise<void> {
        const { sheet, request } = this;
        for (const file of images) sheet.unused.add(file);
        let pageCount = 0;
        // The related files that are added on the way get their turn too.
        for (const [file, data] of files) {
            await InFile(file, () => this.addRelated(file, data, files));
            sheet.frames = sheet.frames.concat(data.frames);
            sheet.clips = sheet.clips.concat(data.clips);
            sheet.notes = sheet.notes.concat(data.notes);
            CheckFrameCount(sheet.frames.length);
            for (const [page, frames] of GroupBy(data.frames, (frame) => frame.page)) {
                const chosen = request.image.at(pageCount++);
                await InFile(file, () => this.addPage(file, page, frames, chosen, images));
            }
        }
        if (HasPixels(this.engine)) for (const file of images) if (sheet.unused.has(file)) this.leaveOut(file);
    }

    private async addRelated(file: SheetFile, { related }: SheetData, files: Map<SheetFile, SheetData>): Promise<void> {
        for (const path of related) {
            const other = this.finder.relatedFile(file, path);
            if (!other) this.sheet.notes.push(`${file.label} goes on in ${Describe(path)}, which was not given.`);
            if (!other || [...files.keys()].some(({ name }) => name.toLowerCase() === other.name.toLowerCase())) continue;
            if (files.size >= MOST_DATA_FILES) throw new Error(`it has more related packs than the limit of ${MOST_DATA_FILES}.`);
            files.set(other, await ReadDataFile(other));
        }
    }

    private async addPage(data: SheetFile, page: Page, frames: FrameData[], chosen: SheetFile | undefined, images: SheetFile[]) {
        const { sheet } = this;
        const canDecode = HasPixels(this.engine);
        if (!canDecode && !chosen && images.length === 0) {
            if (page.size) CheckInside(frames, page.size, "its image");
            return;
        }
        const file = chosen ?? (await this.finder.imageOf(data, page.image, images));
        sheet.unused.delete(file);
        const size = canDecode
            ? await this.open(page, file)
            : (ReadImageHeader(await InFile(file, () => file.read()))?.size ?? page.size);
        if (!size) return;
        CheckInside(frames, size, `its image ${file.label}`);
        if (page.size && (page.size.width !== size.width || page.size.height !== size.height))
            sheet.notes.push(`${file.label} is ${SizeText(size)}, and ${data.label} says ${SizeText(page.size)}.`);
    }

    private async addGrid(file: SheetFile, cell: Grid): Promise<void> {
        const { sheet } = this;
        const page: Page = { image: null, size: null };
        sheet.rows = CutGrid(page, await this.open(page, file), cell, sheet.notes);
        sheet.frames = sheet.rows.flat();
    }

    private async addLooseImages(files: SheetFile[], offsets: Map<string, PixelPoint>): Promise<void> {
        const pages = files.map((): Page => ({ image: null, size: null }));
        const names = PathsWithin(files);
        // In turn, so that the limit on their size is met before they are all decoded.
        for (const [index, file] of files.entries()) {
            const { width, height, feet } = await this.open(pages[index], file);
            const frame = PlainFrame(names[index], pages[index], { x: 0, y: 0, width, height });
            frame.pivot = offsets.get(WithoutEnding(file.name).toLowerCase()) ?? feet;
            frame.isPivotChosen = true;
            this.sheet.frames.push(frame);
        }
    }

    private async open(page: Page, file: SheetFile): Promise<Image> {
        const image = await OpenImage(file, this.engine);
        this.pixelCount += image.width * image.height;
        if (this.pixelCount > 2 * MOST_PIXELS)
            throw new Error("its images are larger together than the limit, twice 8192 × 8192.");
        this.sheet.images.set(page, image);
        if (image.isAnimated)
            this.sheet.notes.push(
                `${file.label} is animated, and only its first picture is read; export its frames as a sheet or as loose images.`
            );
        return image;
    }

    private leaveOut(file: SheetFile, explanation: string | null = null): void {
        this.sheet.unused.add(file);
        this.sheet.notes.push(`${file.label} is no part of the sheet, and is left out${explanation ? `: ${explanation}` : "."}`);
    }
}

const SizeText = ({ width, height }: Size) => `${width} × ${height}`;

/** Whether its name or its start says that it is part of a sheet, so that to leave it out would hide its damage. */
function MustBeRead({ name }: SheetFile, text: string): boolean {
    return /\.(?:json|xml|png|jpe?g|webp|gif)$/i.test(name) || /^\s*(?:\{|<\?xml|<TextureAtlas)/i.test(text);
}

function ReadDataFile(file: SheetFile): Promise<SheetData> {
    return InFile(file, async () => {
        const bytes = await file.read();
        const text = DecodeText(bytes).trimStart();
        const explanation = ExplainForeignFile(bytes, text);
        if (explanation) throw new Error(explanation);
        if (/^[{[]/.test(text)) return ReadAtlasJson(text);
        if (text.startsWith("<")) return ReadAtlasXml(text);
        throw new Error("it is neither an image nor a sheet's JSON or XML.");
    });
}

function CheckInside(frames: FrameData[], size: Size, what: string): void {
    CheckSize(what, size);
    for (const frame of frames) {
        const { x, y, width, height } = RectangleOf(frame);
        if (width * height === 0 || (x + width <= size.width && y + height <= size.height)) continue;
        throw new Error(
            `frame ${Describe(frame.name)} reaches (${x + width}, ${y + height}), outside ${what}, which is ${SizeText(size)}.`
        );
    }
}
