// Makes sprite sheets as artists' tools export them. Pictures are `{ width, height, data }`, in RGBA rows from the top.
import { PNG } from "pngjs";

export const CLEAR = [0, 0, 0, 0];

export function picture(width, height, colourAt = () => CLEAR) {
    const data = Buffer.alloc(4 * width * height);
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data.set(colourAt(x, y), 4 * (y * width + x));
    return { width, height, data };
}

export function pixelOf({ width, height, data }, x, y) {
    const isInside = x >= 0 && y >= 0 && x < width && y < height;
    return isInside ? [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))] : CLEAR;
}

export const pngOf = (image) => PNG.sync.write(Object.assign(new PNG(image), { data: image.data }));
export const fileOf = (name, content) => new File([content.data ? pngOf(content) : content], name);
export const jsonFile = (name, json) => fileOf(name, JSON.stringify(json));

/** Opaque noise with holes, inside a clear margin of `[left, top, right, bottom]`. */
export function noise(width, height, seed, [left, top, right, bottom] = [0, 0, 0, 0]) {
    let state = seed + 1;
    const next = () => (state = (state * 48271) % 2147483647) % 256;
    return picture(width + left + right, height + top + bottom, (x, y) => {
        const isInk = x >= left && y >= top && x < left + width && y < top + height;
        return isInk && next() > 50 ? [next(), next(), next(), 255] : CLEAR;
    });
}

function inkOf(image) {
    const [xs, ys] = [[], []];
    for (let y = 0; y < image.height; y++) {
        for (let x = 0; x < image.width; x++) if (pixelOf(image, x, y)[3] > 0) [xs.push(x), ys.push(y)];
    }
    if (xs.length === 0) return { x: 0, y: 0, w: 1, h: 1 };
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    return { x, y, w: Math.max(...xs) + 1 - x, h: Math.max(...ys) + 1 - y };
}

/**
 * Lays frames `{ name, image, trim, rotate, padding }` in a row, with nothing between them.
 * @returns the page, and each frame with TexturePacker's keys. Any other key of a frame is kept.
 */
export function pack(frames) {
    let width = 0;
    const placed = frames.map(({ name, image, trim = false, rotate = false, padding = 0, ...more }) => {
        const ink = trim ? inkOf(image) : { x: 0, y: 0, w: image.width, h: image.height };
        const frame = { x: width, y: 0, w: ink.w + 2 * padding, h: ink.h + 2 * padding };
        width += rotate ? frame.h : frame.w;
        const sourceSize = { w: image.width, h: image.height };
        return { filename: name, frame, rotated: rotate, trimmed: trim, spriteSourceSize: ink, sourceSize, ...more };
    });
    const page = picture(width, Math.max(...placed.map(({ frame, rotated }) => (rotated ? frame.w : frame.h))));
    placed.forEach(({ frame, rotated, spriteSourceSize: ink }, index) => {
        const { image, padding = 0 } = frames[index];
        for (let v = padding; v < frame.h - padding; v++) {
            for (let u = padding; u < frame.w - padding; u++) {
                const [x, y] = rotated ? [frame.x + frame.h - 1 - v, u] : [frame.x + u, v];
                page.data.set(pixelOf(image, ink.x + u - padding, ink.y + v - padding), 4 * (y * width + x));
            }
        }
    });
    return { page, frames: placed };
}

const metaOf = ({ width, height }, image) => ({ image, size: { w: width, h: height }, scale: "1" });
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** Each gives the text of a data file for a packed sheet. */
export const FORMATS = {
    array: ({ page, frames }, meta, image) => JSON.stringify({ frames, meta: { ...metaOf(page, image), ...meta } }),
    hash({ page, frames }, meta, image) {
        // By hand, because names may repeat, or be numbers.
        const entries = frames.map(({ filename, ...frame }) => `${JSON.stringify(filename)}: ${JSON.stringify(frame)}`);
        return `{ "frames": { ${entries.join(",\n")} },\n"meta": ${JSON.stringify({ ...metaOf(page, image), ...meta })} }`;
    },
    phaser: ({ page, frames }, meta, image) => JSON.stringify({ textures: [{ ...metaOf(page, image), frames }], meta }),
    xml({ frames }, _meta, image) {
        const lines = frames.map(({ filename, frame, rotated, spriteSourceSize: ink, sourceSize }) => {
            const [width, height] = rotated ? [frame.h, frame.w] : [frame.w, frame.h];
            const trim = `frameX="${-ink.x}" frameY="${-ink.y}" frameWidth="${sourceSize.w}" frameHeight="${sourceSize.h}"`;
            const place = `x="${frame.x}" y="${frame.y}" width="${width}" height="${height}"`;
            return `<SubTexture name="${escaped(filename)}" ${place} ${trim} rotated="${rotated}"/>`;
        });
        return `<!-- packed -->\n<?xml version="1.0"?>\n<TextureAtlas imagePath="${image}">\n${lines.join("\n")}\n</TextureAtlas>\n`;
    },
};

/** The data file and the image of a sheet. A frame may be a name alone. */
export function sheetFiles(frames, { format = "array", meta = {}, name = "hero", image = `${name}.png` } = {}) {
    const packed = pack(frames.map((frame, index) => ({ image: noise(4, 6, index), ...(frame.name ? frame : { name: frame }) })));
    const text = FORMATS[format](packed, meta, image);
    return [fileOf(`${name}.${format === "xml" ? "xml" : "json"}`, text), fileOf(`${name}.png`, packed.page)];
}

/** Aseprite's tags, from `[name, from, to, more]`. */
export const tags = (...list) => ({
    frameTags: list.map(([name, from, to, more]) => ({ name, from, to, direction: "forward", ...more })),
});

export const numbered = (count, nameOf) => Array.from({ length: count }, (_, index) => nameOf(index));
