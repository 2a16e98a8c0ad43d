import { ImpostorAtlas } from "./atlas.js";
import { CheckFits } from "./device.js";
import { GridOf, SizeOfImage } from "./grid.js";
import { IsGzip, Pack, Unpacker } from "./gzip.js";
import { IMAGES, type AtlasHeader, type Images } from "./header.js";
import { ReadHeader, WriteHeader } from "./headerLine.js";
import { Pace } from "./pace.js";
import { HalveVersion1 } from "./version1.js";

// An atlas file is a gzip of one line of JSON and then raw images. See docs/impostors.md.

type Bytes = Uint8Array<ArrayBuffer>;

const MOST_HEADER_BYTES = 65_536;
const MEBIBYTE = 2 ** 20;
/** Four images of 8,192 texels a side. */
const MOST_UNPACKED_BYTES = 1024 * MEBIBYTE;

export async function WriteAtlas(header: AtlasHeader, images: Images, pace: Pace): Promise<ImpostorAtlas> {
    const line = new TextEncoder().encode(WriteHeader(header));
    return AtlasOf(header, await Pack([line, ...IMAGES.flatMap((name) => images[name] ?? [])], pace), new WeakRef(images));
}

/**
 * The reader unpacks no more than the header announces, and nothing that the device could not hold.
 * @param file gzipped, or as a browser hands it over after `Content-Encoding: gzip`
 * @throws an error that names the cause
 */
export async function ReadAtlas(file: Bytes, mostTexels: number): Promise<ImpostorAtlas> {
    const { header, images } = await Unpack(file, mostTexels);
    return AtlasOf(header, IsGzip(file) ? file : await Pack([file], new Pace()), new WeakRef(images));
}

/** @param fresh the texels are soon wanted for textures, and after that hardly ever */
function AtlasOf(header: AtlasHeader, file: Bytes, fresh: WeakRef<Images>): ImpostorAtlas {
    const readImages = async () => fresh.deref() ?? (await Unpack(file, Infinity)).images;
    return new ImpostorAtlas({ header, file, readImages });
}

async function Unpack(file: Bytes, mostTexels: number): Promise<{ header: AtlasHeader; images: Images }> {
    const pace = new Pace();
    const source = new Unpacker(file, pace);
    try {
        const header = ReadHeader(await source.line(MOST_HEADER_BYTES));
        CheckFits(header, mostTexels);
        const images: Images = {};
        for (const [name, length] of LengthsOf(header)) images[name] = await source.bytes(length);
        if (await source.hasMore()) throw new Error("it is damaged: it holds more than its header says.");
        return { header, images: header.version === 1 ? await HalveVersion1(header, images, pace) : images };
    } finally {
        source.close();
    }
}

/** The bytes of each image that a file holds. @throws if they are too many */
export function LengthsOf(header: AtlasHeader): [keyof Images, number][] {
    const grid = GridOf(header);
    const lengths = IMAGES.filter((name) => !header.constants[name]).map((name): [keyof Images, number] => {
        const { width, height } = header.version === 1 ? grid : SizeOfImage(grid, name);
        return [name, 4 * width * height];
    });
    const total = lengths.reduce((sum, [, length]) => sum + length, 0);
    if (total > MOST_UNPACKED_BYTES) {
        const [given, most] = [total, MOST_UNPACKED_BYTES].map((bytes) => Math.ceil(bytes / MEBIBYTE));
        throw new Error(`it would unpack to ${given} MiB, and an atlas may have ${most}; bake with a smaller size.`);
    }
    return lengths;
}
