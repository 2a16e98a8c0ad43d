import { GridOf } from "./grid.js";
import { HalvedView, RGBA_MASK } from "./halvedView.js";
import type { AtlasHeader, Images } from "./header.js";
import type { Pace } from "./pace.js";

/** Version 1 has `normal` and `surface` at full size, and the empty texels of `surface` at 0. */
export async function HalveVersion1(header: AtlasHeader, full: Images, pace: Pace): Promise<Images> {
    const grid = GridOf(header);
    const { albedo, normal, surface } = full as Required<Images>;
    const images = { ...full, normal: new Uint8Array(normal.length / 4) };
    if (full.surface) images.surface = new Uint8Array(surface.length / 4);
    const row = 4 * grid.width;
    const sumOfFour = (image: Uint8Array, at: number) => image[at] + image[at + 4] + image[at + row] + image[at + row + 4];

    const halved = new HalvedView(grid);
    for (let view = 0; view < grid.count; view++) {
        halved.begin(view);
        for (let y = 0; y < halved.height; y++) {
            for (let x = 0; x < halved.width; x++) {
                const texel = halved.texelAt(x, y);
                const from = 2 * Math.floor(texel / (grid.width / 2)) * row + 8 * (texel % (grid.width / 2));
                const coverage = sumOfFour(albedo, from + 3);
                if (coverage > 0) halved.markCovered(x, y);
                for (let channel = 0; channel < 4; channel++) {
                    images.normal[4 * texel + channel] = Math.round(sumOfFour(normal, from + channel) / 4);
                    if (images.surface && coverage > 0)
                        images.surface[4 * texel + channel] = Math.round((255 * sumOfFour(surface, from + channel)) / coverage);
                }
            }
        }
        halved.findNearest();
        if (images.surface) halved.spread(images.surface, RGBA_MASK);
        await pace.breathe();
    }
    return images;
}
