import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { CheckSize, type PixelPoint, type Size } from "../reading/data.js";
import { ExplainForeignFile } from "../reading/foreignFiles.js";
import { ReadImageHeader } from "../reading/imageHeader.js";
import { DecodeText } from "../reading/text.js";
import { InFile, type SheetFile } from "./files.js";

/** RGBA bytes in rows, one number for each pixel. */
export interface Bitmap extends Size {
    pixels: Uint32Array;
}

export interface Image extends Size {
    file: SheetFile;
    /** Null where nothing can decode it. */
    pixels: Uint32Array | null;
    feet: PixelPoint | null;
    isAnimated: boolean;
}

/** Whether the engine is one that draws, in a place that can decode images. `NullEngine` has no canvas. */
export function HasPixels(engine: AbstractEngine): boolean {
    return typeof createImageBitmap === "function" && engine.getRenderingCanvas() !== null;
}

export function OpenImage(file: SheetFile, engine: AbstractEngine): Promise<Image> {
    return InFile(file, async () => {
        const bytes = await file.read();
        const header = ReadImageHeader(bytes);
        if (!header) throw NotAnImage(bytes);
        const { feet, isAnimated } = header;
        // Before it is decoded, because a small file may hold a vast image.
        if (header.size) CheckSize("it", header.size);
        if (HasPixels(engine)) return { file, feet, isAnimated, ...(await Decode(bytes, engine)) };
        if (!header.size)
            throw new Error("its size is unknown, because only a PNG tells that to an engine that decodes no images.");
        return { file, feet, isAnimated, pixels: null, ...header.size };
    });
}

function NotAnImage(bytes: Uint8Array): Error {
    return new Error(
        ExplainForeignFile(bytes, DecodeText(bytes)) ?? "it is not an image; use a PNG, WebP, JPEG, GIF, AVIF or BMP."
    );
}

async function Decode(bytes: Uint8Array<ArrayBuffer>, engine: AbstractEngine): Promise<Bitmap> {
    const options = { premultiplyAlpha: "none", colorSpaceConversion: "none" } as const;
    const image = await createImageBitmap(new Blob([bytes]), options).catch((cause: Error) => {
        throw new Error("it is damaged or cut short: the browser cannot decode it.", { cause });
    });
    try {
        const { width, height } = image;
        CheckSize("it", image);
        const pen = engine.createCanvas(width, height).getContext("2d", { willReadFrequently: true });
        pen.drawImage(image, 0, 0);
        return { width, height, pixels: new Uint32Array(pen.getImageData(0, 0, width, height).data.buffer) };
    } finally {
        image.close();
    }
}
