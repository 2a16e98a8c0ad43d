import type { ImpostorAtlas } from "./atlas/atlas.js";
import { GridOf } from "./atlas/grid.js";
import type { Images } from "./atlas/header.js";

const previews = new WeakMap<ImpostorAtlas, string | undefined>();

/** The URL of a picture of the atlas, or undefined while there is none. The Inspector asks several times a second. */
export function PreviewOf(atlas: ImpostorAtlas): string | undefined {
    if (!previews.has(atlas)) {
        previews.set(atlas, undefined);
        // An atlas that cannot be unpacked shows its error in the panel's state.
        atlas._content.readImages().then(
            (images) => previews.set(atlas, ToDataUrl(ReadColours(atlas, images))),
            () => {}
        );
    }
    return previews.get(atlas);
}

/** The atlas's albedo with its emission added, top row first. */
function ReadColours(atlas: ImpostorAtlas, { albedo, emission }: Images): ImageData {
    const { width, height } = GridOf(atlas._content.header);
    const glow = atlas._content.header.constants.emission ?? [0, 0, 0];
    const image = new ImageData(width, height);
    for (let row = 0; row < height; row++) {
        for (let column = 0; column < width; column++) {
            const to = 4 * (row * width + column);
            const from = 4 * ((height - 1 - row) * width + column);
            for (let channel = 0; channel < 3; channel++)
                image.data[to + channel] = (albedo?.[from + channel] ?? 0) + (emission?.[from + channel] ?? glow[channel]);
            image.data[to + 3] = albedo?.[from + 3] ?? 0;
        }
    }
    return image;
}

function ToDataUrl(image: ImageData): string {
    const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    return canvas.toDataURL();
}
