import { ReadWithoutStalling } from "../../../babylon/readback.js";
import { GridOf, type Grid } from "../atlas/grid.js";
import { FAR_LEVELS, NO_CHANGE, type Images } from "../atlas/header.js";
import type { Pace } from "../atlas/pace.js";
import { SHEETS } from "./bakeShader.js";
import { CreateSheet, type Shoot } from "./shoot.js";
import type { Piece } from "./standIn.js";
import type { Studio } from "./studio.js";
import type { Baked } from "./texels.js";
import { ViewpointsOf } from "./viewpoints.js";

const SAMPLE_VIEWS = 10;
/** With fewer covered pixels than this, a difference may be chance. */
const LEAST_PIXELS = 100;
/** Nor does a ratio of brightness tell anything where red, green and blue add up to less than this. */
const LEAST_COLOUR = 0.05;

const MOST_GAIN = 4;

/** The sums of the colours and of the coverage of some texels. */
interface Ink {
    colour: number;
    coverage: number;
}

/**
 * A texture's mip levels mix its leaves with whatever is between them, so a far mesh is darker or denser than a near one made
 * small. This draws a few views small to learn by how much. Leaves that thin out are not imitated.
 */
export async function MeasureMipmaps(
    studio: Studio,
    shoot: Shoot,
    pieces: Piece[],
    { header, images }: Baked,
    pace: Pace
): Promise<typeof NO_CHANGE> {
    const blurring = pieces.filter(HasMipmappedAlpha);
    if (blurring.length === 0) return NO_CHANGE;
    const grid = GridOf(header);
    const views = Array.from({ length: SAMPLE_VIEWS }, (_, sample) => Math.floor(((sample + 0.5) * grid.count) / SAMPLE_VIEWS));
    // One row for each level, in cells that fit the first.
    const [cellWidth, cellHeight] = [grid.tileWidth, grid.tileHeight].map((side) => Math.ceil(side / 2 ** FAR_LEVELS[0]));
    const cells = { columns: SAMPLE_VIEWS, rows: FAR_LEVELS.length };
    const sheet = CreateSheet(studio, { width: cells.columns * cellWidth, height: cells.rows * cellHeight }, pieces);
    const scaleOf = (cell: number) => 2 ** (FAR_LEVELS[0] - FAR_LEVELS[Math.floor(cell / SAMPLE_VIEWS)]);
    await shoot.draw(
        [sheet],
        ViewpointsOf(
            header,
            studio.scene,
            FAR_LEVELS.flatMap(() => views),
            cells,
            scaleOf
        ),
        pace
    );

    const nearViews = views.map((view) => RowsOf(images.albedo as Uint8Array, grid, view));
    const near = InkOf(nearViews.flat());
    const farSparesSolid = images.parts !== undefined && blurring.every(({ isBlended }) => isBlended);
    const spared = farSparesSolid
        ? views.reduce((sum, view) => sum + SolidColourOf(images as Required<Images>, grid, view), 0)
        : 0;
    const changes = { farBrightness: [1, 1], farCoverage: [1, 1], farSparesSolid };
    for (const row of FAR_LEVELS.keys()) {
        const strip = { attachment: SHEETS[0].albedo, firstRow: row * cellHeight, rows: cellHeight };
        const far = InkOf([await ReadWithoutStalling(sheet.target, strip)]);
        const shrinking = (cellWidth * cellHeight * scaleOf(row * SAMPLE_VIEWS) ** 2) / (grid.tileWidth * grid.tileHeight);
        const isTelling = far.coverage > 255 * LEAST_PIXELS && near.colour - spared > LEAST_COLOUR * near.coverage;
        const brightness = ((far.colour / far.coverage) * near.coverage - spared) / (near.colour - spared);
        const growth = far.coverage / (near.coverage * shrinking);
        const coverage = header.isBlended ? growth : GainFor(growth, ShrunkCoverages(nearViews, 2 ** FAR_LEVELS[row]));
        changes.farBrightness[row] = isTelling ? Math.min(Math.max(brightness, 0), 2) : changes.farBrightness[0];
        changes.farCoverage[row] = isTelling ? Math.min(Math.max(coverage, 1), MOST_GAIN) : changes.farCoverage[0];
    }
    return changes;
}

/** The mean coverage, above 0 and up to 1, of each square of texels that has any. */
function ShrunkCoverages(views: Uint8Array[][], side: number): number[] {
    return views.flatMap((rows) => {
        const columns = Math.ceil(rows[0].length / 4 / side);
        const sums = new Array<number>(columns * Math.ceil(rows.length / side)).fill(0);
        rows.forEach((row, y) => {
            for (let x = 0; 4 * x < row.length; x++)
                sums[Math.floor(y / side) * columns + Math.floor(x / side)] += row[4 * x + 3];
        });
        return sums.filter((sum) => sum > 0).map((sum) => sum / (255 * side * side));
    });
}

/** What coverages must be multiplied by for their sum to grow so, given that none can pass 1. */
function GainFor(growth: number, coverages: number[]): number {
    const sumWith = (gain: number) => coverages.reduce((sum, coverage) => sum + Math.min(gain * coverage, 1), 0);
    const wanted = growth * sumWith(1);
    let gain = growth;
    for (let step = 0; step < 8 && gain > 1 && gain < MOST_GAIN; step++) gain *= wanted / sumWith(gain);
    return gain;
}

function HasMipmappedAlpha({ material, subMesh, isBlended }: Piece): boolean {
    const usesAlpha = isBlended || material.needAlphaTestingForMesh(subMesh.getRenderingMesh());
    return (
        usesAlpha &&
        material.getActiveTextures().some((texture) => texture.hasAlpha && texture.getInternalTexture()?.generateMipMaps)
    );
}

function RowsOf(image: Uint8Array, { width, columns, tileWidth, tileHeight }: Grid, view: number): Uint8Array[] {
    const corner = Math.floor(view / columns) * tileHeight * width + (view % columns) * tileWidth;
    return Array.from({ length: tileHeight }, (_, y) =>
        image.subarray(4 * (corner + y * width), 4 * (corner + y * width + tileWidth))
    );
}

/** The colour of one view that is not blended. `parts` has that share, at half the size. */
function SolidColourOf({ albedo, parts }: Required<Images>, grid: Grid, view: number): number {
    const halved = { ...grid, width: grid.width / 2, tileWidth: grid.tileWidth / 2, tileHeight: grid.tileHeight / 2 };
    const shares = RowsOf(parts, halved, view);
    let colour = 0;
    RowsOf(albedo, grid, view).forEach((row, y) => {
        for (let x = 0; x < grid.tileWidth; x++)
            colour += ((row[4 * x] + row[4 * x + 1] + row[4 * x + 2]) * shares[y >> 1][4 * (x >> 1) + 3]) / 255;
    });
    return colour;
}

function InkOf(rows: Uint8Array[]): Ink {
    const ink = { colour: 0, coverage: 0 };
    for (const row of rows) {
        for (let at = 0; at < row.length; at += 4) {
            ink.colour += row[at] + row[at + 1] + row[at + 2];
            ink.coverage += row[at + 3];
        }
    }
    return ink;
}
