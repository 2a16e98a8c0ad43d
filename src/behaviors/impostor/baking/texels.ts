import { GridOf, SizeOfImage, type Grid } from "../atlas/grid.js";
import { ALPHA_MASK, HalvedView, RGBA_MASK } from "../atlas/halvedView.js";
import { PLAIN_PARTS, type AtlasHeader, type ImageName, type Images } from "../atlas/header.js";
import { SHEETS } from "./bakeShader.js";
import { Sameness } from "./sameness.js";

/** The numbers of outline crossings on a line through a view at which a model counts as solid, and as foliage. */
const SOLID = 4;
const FOLIAGE = 9;
/** The normal of an empty texel, which adds nothing to a blend. */
const NO_NORMAL = 128;
const NO_EMISSION = [0, 0, 0, 0];
const [RED, GREEN, BLUE, ALPHA] = [0, 1, 2, 3];

export interface Baked {
    header: AtlasHeader;
    images: Images;
}

/** One row of views, as read from each texture of each sheet. */
export type Strips = readonly (readonly Uint8Array[])[];

/**
 * Gathers the sheets of a bake into an atlas. Colours and normals stay multiplied by their coverage, so that a mip level
 * divided by its own is the mean of what is there. The rest is divided now, and spread into the empty texels.
 */
export class Texels {
    private readonly grid: Grid;
    private readonly halved: HalvedView;
    private readonly images: Images = {};
    private readonly sameness = { surface: new Sameness(), emission: new Sameness(), parts: new Sameness() };
    private crossings = 0;
    private coveredLines = 0;
    private isUnprocessed = false;

    constructor(
        private readonly header: AtlasHeader,
        sheetCount: number,
        private readonly isMirrored: boolean
    ) {
        this.grid = GridOf(header);
        this.halved = new HalvedView(this.grid);
        const names: ImageName[] = ["albedo", "normal", "surface"];
        if (sheetCount > 1) names.push("emission", "parts");
        for (const name of names) {
            const { width, height } = SizeOfImage(this.grid, name);
            this.images[name] = new Uint8Array(4 * width * height);
        }
        this.images.normal?.fill(NO_NORMAL);
    }

    get isEmpty(): boolean {
        return this.coveredLines === 0;
    }

    add(view: number, strips: Strips): void {
        const { halved, grid } = this;
        const { normal, surface, parts } = this.images as Required<Images>;
        const left = (view % grid.columns) * grid.tileWidth;
        if (this.isMirrored) for (const strip of strips.flat()) this.mirror(strip, left);
        this.addColours(view, left, strips);
        halved.begin(view);
        this.addHalved(left, strips);
        halved.findNearest();
        // Parallax finds its way by depth from outside the outline.
        halved.spread(normal, ALPHA_MASK);
        halved.spread(surface, RGBA_MASK);
        if (strips.length > 1) halved.spread(parts, RGBA_MASK);
    }

    finish(): Baked {
        const images = { ...this.images };
        const constants: AtlasHeader["constants"] = {};
        const ofOneSheet = { surface: undefined, emission: NO_EMISSION, parts: PLAIN_PARTS };
        for (const name of ["surface", "emission", "parts"] as const) {
            const constant = images[name] ? this.sameness[name].value : ofOneSheet[name];
            if (!constant) continue;
            constants[name] = constant;
            delete images[name];
        }
        const porosity = Math.min(Math.max((this.crossings / this.coveredLines - SOLID) / (FOLIAGE - SOLID), 0), 1);
        return { header: { ...this.header, constants, porosity, isUnprocessed: this.isUnprocessed }, images };
    }

    private mirror(strip: Uint8Array, left: number): void {
        const { width, tileWidth, tileHeight } = this.grid;
        const texels = new Uint32Array(strip.buffer, strip.byteOffset);
        for (let y = 0; y < tileHeight; y++) texels.subarray(y * width + left, y * width + left + tileWidth).reverse();
    }

    private addColours(view: number, left: number, [first, second]: Strips): void {
        const { width, columns, tileWidth, tileHeight } = this.grid;
        const albedo = first[SHEETS[0].albedo];
        const stripStart = 4 * Math.floor(view / columns) * tileHeight * width;
        for (let y = 0; y < tileHeight; y++) {
            const start = 4 * (y * width + left);
            const end = start + 4 * tileWidth;
            this.countCrossings(albedo, start, end);
            if (second)
                for (let at = start; at < end; at += 4)
                    if (albedo[at + ALPHA] > 0) this.addEmission(first, second, at, stripStart);
            this.images.albedo?.set(albedo.subarray(start, end), stripStart + start);
        }
    }

    private addEmission(first: Strips[0], second: Strips[0], at: number, stripStart: number): void {
        const emission = this.images.emission as Uint8Array;
        const albedo = first[SHEETS[0].albedo];
        const given = second[SHEETS[1].emission];
        const coverage = albedo[at + ALPHA];
        const includedShare = first[SHEETS[0].more][at + BLUE] / coverage;
        for (let channel = RED; channel <= BLUE; channel++) {
            emission[stripStart + at + channel] = given[at + channel];
            albedo[at + channel] = Math.max(albedo[at + channel] - includedShare * given[at + channel], 0);
        }
        emission[stripStart + at + ALPHA] = second[SHEETS[1].glow][at];
        this.sameness.emission.add(emission, stripStart + at, coverage, 255 / coverage);
    }

    private countCrossings(albedo: Uint8Array, start: number, end: number): void {
        const before = this.crossings;
        let wasCovered = false;
        for (let at = start + ALPHA; at < end; at += 4) {
            const isCovered = albedo[at] > 0;
            if (isCovered && !wasCovered) this.crossings += 2;
            wasCovered = isCovered;
        }
        if (this.crossings > before) this.coveredLines++;
    }

    private addHalved(left: number, [first, second]: Strips): void {
        const { halved, sameness } = this;
        const { normal, surface, parts } = this.images as Required<Images>;
        const [albedos, normals, surfaces, more] = first;
        const row = 4 * this.grid.width;
        const sumOfFour = (strip: Uint8Array, at: number) => strip[at] + strip[at + 4] + strip[at + row] + strip[at + row + 4];
        for (let y = 0; y < halved.height; y++) {
            for (let x = 0; x < halved.width; x++) {
                const from = 2 * y * row + 4 * (left + 2 * x);
                const coverage = sumOfFour(albedos, from + ALPHA);
                if (coverage === 0) continue;
                const to = 4 * halved.texelAt(x, y);
                const meanOf = (strip: Uint8Array, channel: number) =>
                    Math.min(Math.round((255 * sumOfFour(strip, from + channel)) / coverage), 255);
                halved.markCovered(x, y);
                for (let channel = RED; channel <= BLUE; channel++) {
                    const component = (2 * sumOfFour(normals, from + channel) - coverage) / (4 * 255);
                    normal[to + channel] = Math.round(NO_NORMAL + 127 * Math.min(Math.max(component, -1), 1));
                    surface[to + channel] = meanOf(surfaces, channel);
                    if (second) parts[to + channel] = meanOf(second[SHEETS[1].parts], channel);
                }
                normal[to + ALPHA] = meanOf(more, RED);
                surface[to + ALPHA] = meanOf(more, GREEN);
                sameness.surface.add(surface, to, coverage / 4);
                if (!second) continue;
                parts[to + ALPHA] = meanOf(second[SHEETS[1].solid], RED);
                sameness.parts.add(parts, to, coverage / 4);
                this.isUnprocessed ||= parts[to + BLUE] > 0;
            }
        }
    }
}
