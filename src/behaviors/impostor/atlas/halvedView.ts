import type { Grid } from "./grid.js";

const FAR = 0x7fff;

/** The texels of one view in the halved images, and for each that is empty the nearest that is not. */
export class HalvedView {
    readonly width: number;
    readonly height: number;
    /** Indices into a halved image. */
    private readonly nearest: Int32Array;
    private readonly distances: Int16Array;
    private corner = 0;

    constructor(private readonly grid: Grid) {
        this.width = grid.tileWidth / 2;
        this.height = grid.tileHeight / 2;
        this.nearest = new Int32Array(this.width * this.height);
        this.distances = new Int16Array(this.width * this.height);
    }

    begin(view: number): void {
        const { columns, width } = this.grid;
        this.corner = Math.floor(view / columns) * this.height * (width / 2) + (view % columns) * this.width;
        this.distances.fill(FAR);
    }

    /** The index of one of its texels in a halved image. */
    texelAt(x: number, y: number): number {
        return this.corner + y * (this.grid.width / 2) + x;
    }

    markCovered(x: number, y: number): void {
        this.distances[y * this.width + x] = 0;
        this.nearest[y * this.width + x] = this.texelAt(x, y);
    }

    /** Two sweeps find the nearest covered texel of each empty one. */
    findNearest(): void {
        const { width, height, distances, nearest } = this;
        const consider = (cell: number, neighbour: number) => {
            if (distances[neighbour] + 1 >= distances[cell]) return;
            distances[cell] = distances[neighbour] + 1;
            nearest[cell] = nearest[neighbour];
        };
        for (let y = 0; y < height; y++) {
            for (let x = 0; x < width; x++) {
                if (x > 0) consider(y * width + x, y * width + x - 1);
                if (y > 0) consider(y * width + x, (y - 1) * width + x);
            }
        }
        for (let y = height - 1; y >= 0; y--) {
            for (let x = width - 1; x >= 0; x--) {
                if (x < width - 1) consider(y * width + x, y * width + x + 1);
                if (y < height - 1) consider(y * width + x, (y + 1) * width + x);
            }
        }
    }

    /**
     * Gives each empty texel some channels of the nearest covered one, so that filtering brings in nothing else.
     * @param mask the bits of those channels in a little-endian texel
     */
    spread(image: Uint8Array, mask: number): void {
        const { width, height, distances, nearest } = this;
        const texels = new Uint32Array(image.buffer);
        for (let y = 0; y < height; y++) {
            for (let x = 0; x < width; x++) {
                const cell = y * width + x;
                if (distances[cell] === 0 || distances[cell] === FAR) continue;
                const at = this.texelAt(x, y);
                texels[at] = (texels[at] & ~mask) | (texels[nearest[cell]] & mask);
            }
        }
    }
}

export const ALPHA_MASK = 0xff000000;
export const RGBA_MASK = 0xffffffff;
