import { Describe, Merge } from "../../settings/check.js";
import { ImpostorSchema } from "../settings.js";
import { IsPlainObject } from "../../settings/store.js";
import type { BakeSettings } from "../bakeSettings.js";
import { IMAGES, ImpostorAtlas, type AtlasContent, type AtlasHeader } from "./atlas.js";
import { GridOf } from "./grid.js";

// An atlas file is a gzip of one line of JSON and then raw images. See docs/impostors.md.

const FORMAT = "billboardKit.impostor";
const VERSION = 1;
const LEAST_TILE = 8;
const MOST_HEADER_BYTES = 65_536;
const NEW_LINE = 10;

export async function WriteAtlas(content: AtlasContent): Promise<ImpostorAtlas> {
    const line = `${JSON.stringify({ format: FORMAT, version: VERSION, ...content.header })}\n`;
    const images = IMAGES.flatMap((name) => (content.images[name] ? [content.images[name] as Uint8Array<ArrayBuffer>] : []));
    const packed = new Blob([line, ...images]).stream().pipeThrough(new CompressionStream("gzip"));
    return new ImpostorAtlas(content, new Uint8Array(await new Response(packed).arrayBuffer()));
}

/**
 * It unpacks no more than the header announces, and nothing that the device could not hold.
 * @throws an error that names the cause
 */
export async function ReadAtlas(file: Uint8Array<ArrayBuffer>, mostTexels: number): Promise<ImpostorAtlas> {
    if (file[0] !== 0x1f || file[1] !== 0x8b) throw new Error("it is not an impostor atlas; make one with toBlobAsync().");
    const source = new Unpacker(file);
    try {
        const header = CheckHeader(await source.line());
        const { width, height } = GridOf(header);
        CheckFits(header, mostTexels);
        const images: AtlasContent["images"] = {};
        for (const name of IMAGES) if (!header.constants[name]) images[name] = await source.bytes(width * height * 4);
        if (await source.hasMore()) throw new Error("it is damaged: it holds more than its header says.");
        return new ImpostorAtlas({ header, images }, file);
    } finally {
        source.close();
    }
}

/** @throws unless the views have room in the atlas, and the atlas on the device */
export function CheckFits(settings: BakeSettings, mostTexels: number): void {
    const { size, views } = settings;
    const { tile, width } = GridOf(settings);
    if (tile < LEAST_TILE)
        throw new Error(`size ${size} leaves under ${LEAST_TILE} texels for each view; raise it, or lower views ${views}.`);
    // A bake draws the images of a view one above the other.
    if (Math.max(width, IMAGES.length * tile) > mostTexels)
        throw new Error(
            `size ${size} is too large for this device, whose textures end at ${mostTexels}; bake with a smaller size.`
        );
}

function CheckHeader(line: string): AtlasHeader {
    let json: unknown;
    try {
        json = JSON.parse(line);
    } catch {
        json = null;
    }
    if (!IsPlainObject(json) || json.format !== FORMAT) throw new Error("it is not an impostor atlas, or its header is damaged.");
    const {
        version,
        layout = null,
        views = null,
        size = null,
        shading,
        center,
        halfSize,
        radius,
        levelRadius = radius,
        porosity,
        constants,
        notes,
    } = json;
    if (typeof version === "number" && version > VERSION)
        throw new Error(`its version ${version} is newer than this kit reads (${VERSION}); upgrade babylonjs-billboard-kit.`);

    const isWithin = (value: unknown, least: number, most: number) =>
        typeof value === "number" && value >= least && value <= most;
    const areWithin = (value: unknown, length: number, least: number, most: number) =>
        Array.isArray(value) && value.length === length && value.every((each) => isWithin(each, least, most));
    const isConstant = ([name, value]: [string, unknown]) =>
        (name === "surface" || name === "emission") && areWithin(value, 4, 0, 255);
    const checks = {
        version: version === VERSION,
        shading: shading === "standard" || shading === "pbr",
        center: areWithin(center, 3, -1e30, 1e30),
        radius: isWithin(radius, 1e-30, 1e30),
        levelRadius: isWithin(levelRadius, 0, 1e30),
        halfSize: areWithin(halfSize, 3, 0, 1e30),
        porosity: isWithin(porosity, 0, 1),
        constants: IsPlainObject(constants) && Object.entries(constants).every(isConstant),
        notes: Array.isArray(notes) && notes.every((note) => typeof note === "string"),
    };
    for (const [name, isValid] of Object.entries(checks))
        if (!isValid) throw new Error(`its header is damaged: ${name} ${Describe(json[name])} is not allowed.`);
    try {
        Merge(ImpostorSchema, ImpostorSchema.defaults, { layout, views, size });
    } catch (error) {
        throw new Error(`its header is damaged: ${(error as Error).message}`, { cause: error });
    }
    return { layout, views, size, shading, center, halfSize, radius, levelRadius, porosity, constants, notes } as AtlasHeader;
}

/** Reads a gzip file piece by piece. */
class Unpacker {
    private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
    private rest: Uint8Array = new Uint8Array(0);

    constructor(file: Uint8Array<ArrayBuffer>) {
        // Small pieces, because each is unpacked whole, and may grow a thousandfold.
        let at = 0;
        const pieces = new ReadableStream<BufferSource>({
            pull: (stream) => (at < file.length ? stream.enqueue(file.subarray(at, (at += 16_384))) : stream.close()),
        });
        this.reader = pieces.pipeThrough(new DecompressionStream("gzip")).getReader();
    }

    async line(): Promise<string> {
        const bytes: number[] = [];
        while (bytes.length < MOST_HEADER_BYTES && (await this.hasMore())) {
            const byte = this.rest[0];
            this.rest = this.rest.subarray(1);
            if (byte === NEW_LINE) break;
            bytes.push(byte);
        }
        return new TextDecoder().decode(new Uint8Array(bytes));
    }

    async bytes(count: number): Promise<Uint8Array> {
        const result = new Uint8Array(count);
        for (let at = 0; at < count;) {
            if (!(await this.hasMore())) throw new Error("it is cut short: it holds less than its header says.");
            const piece = this.rest.subarray(0, count - at);
            result.set(piece, at);
            at += piece.length;
            this.rest = this.rest.subarray(piece.length);
        }
        return result;
    }

    async hasMore(): Promise<boolean> {
        while (this.rest.length === 0) {
            const { value } = await this.reader.read().catch((cause: unknown) => {
                throw new Error("it is damaged or cut short: its compressed data does not unpack.", { cause });
            });
            if (!value) return false;
            this.rest = value;
        }
        return true;
    }

    close(): void {
        this.reader.cancel().catch(() => {});
    }
}
