import { IMAGES, type AtlasContent, type AtlasHeader, type ImageName } from "../atlas/atlas.js";
import type { Grid } from "../atlas/grid.js";

/** The normal of an empty texel, which adds nothing to a blend. */
const NO_NORMAL = 0x80808080;
const FAR = 0x7fff;
/** The numbers of outline crossings on a line through a view at which a model counts as solid, and as foliage. */
const [SOLID, FOLIAGE] = [4, 9];

/**
 * Gathers shots into an atlas. Empty texels are zero, so that a mip level divided by its coverage is the mean of what is
 * there, with no dark fringe. Depth is spread into them instead, so that parallax finds its way from outside the outline.
 */
export class Texels {
    private readonly images: Record<ImageName, Uint8Array>;
    private readonly distances: Int16Array;
    private crossings = 0;
    private coveredLines = 0;

    constructor(
        private readonly grid: Grid,
        private readonly isMirrored: boolean
    ) {
        const create = () => new Uint8Array(grid.width * grid.height * 4);
        this.images = { albedo: create(), normal: create(), surface: create(), emission: create() };
        this.distances = new Int16Array(grid.tile * grid.tile);
    }

    get isEmpty(): boolean {
        return this.coveredLines === 0;
    }

    /** Takes one view from a column of a shot. */
    add(view: number, shot: Uint8Array, column: number): void {
        const { tile, width, columns } = this.grid;
        const source = new Uint32Array(shot.buffer, shot.byteOffset, shot.length / 4);
        const shotWidth = source.length / (IMAGES.length * tile);
        const corner = Math.floor(view / columns) * tile * width + (view % columns) * tile;
        IMAGES.forEach((name, row) => {
            const image = new Uint32Array(this.images[name].buffer);
            for (let y = 0; y < tile; y++) {
                const from = (row * tile + y) * shotWidth + column * tile;
                const line = source.subarray(from, from + tile);
                image.set(this.isMirrored ? line.reverse() : line, corner + y * width);
            }
        });
        this.fillEmpty(corner);
    }

    finish(header: AtlasHeader): AtlasContent {
        const images: AtlasContent["images"] = { ...this.images };
        const constants: AtlasHeader["constants"] = {};
        for (const name of ["surface", "emission"] as const) {
            const texels = new Uint32Array(this.images[name].buffer);
            const first = texels.findIndex((texel) => texel !== 0);
            let at = first;
            while (at < texels.length && (texels[at] === 0 || texels[at] === texels[first])) at++;
            if (at < texels.length) continue;
            constants[name] = [...this.images[name].subarray(4 * first, 4 * first + 4)];
            delete images[name];
        }
        const porosity = Math.min(Math.max((this.crossings / this.coveredLines - SOLID) / (FOLIAGE - SOLID), 0), 1);
        return { header: { ...header, constants, porosity }, images };
    }

    /** Two sweeps give each empty texel the depth of the nearest covered one. */
    private fillEmpty(corner: number): void {
        const { tile, width } = this.grid;
        const { normal } = this.images;
        const [albedos, normals, surfaces, emissions] = IMAGES.map((name) => new Uint32Array(this.images[name].buffer));
        const { distances } = this;
        for (let y = 0; y < tile; y++) {
            const before = this.crossings;
            for (let x = 0; x < tile; x++) {
                const at = corner + y * width + x;
                // Each image is drawn on its own, and at an edge they may round differently.
                const isCovered = albedos[at] !== 0 && normals[at] !== 0 && surfaces[at] !== 0 && emissions[at] !== 0;
                distances[y * tile + x] = isCovered ? 0 : FAR;
                if (!isCovered) {
                    albedos[at] = surfaces[at] = emissions[at] = 0;
                    normals[at] = NO_NORMAL;
                }
                if (isCovered && (x === 0 || albedos[at - 1] === 0)) this.crossings += 2;
            }
            if (this.crossings > before) this.coveredLines++;
        }
        for (const step of [1, -1]) {
            const start = step > 0 ? 0 : tile - 1;
            for (let y = start; y >= 0 && y < tile; y += step) {
                for (let x = start; x >= 0 && x < tile; x += step) {
                    const cell = y * tile + x;
                    const at = 4 * (corner + y * width + x) + 3;
                    if (x !== start && distances[cell - step] + 1 < distances[cell]) {
                        distances[cell] = distances[cell - step] + 1;
                        normal[at] = normal[at - 4 * step];
                    }
                    if (y !== start && distances[cell - step * tile] + 1 < distances[cell]) {
                        distances[cell] = distances[cell - step * tile] + 1;
                        normal[at] = normal[at - 4 * step * width];
                    }
                }
            }
        }
    }
}
