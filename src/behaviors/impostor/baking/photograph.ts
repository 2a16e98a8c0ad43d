import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ReadWithoutStalling } from "../../../babylon/readback.js";
import type { BakeSettings } from "../bakeSettings.js";
import { LengthsOf } from "../atlas/atlasFile.js";
import { CropFor, GridOf } from "../atlas/grid.js";
import { NO_CHANGE, UprightMatrix, type AtlasHeader } from "../atlas/header.js";
import { VERSION } from "../atlas/headerLine.js";
import type { Pace } from "../atlas/pace.js";
import { Glows, HasOwnCode, MemberOf } from "../model/materials.js";
import type { Model, ModelPart } from "../model/model.js";
import { ATTACHMENTS } from "./bakeShader.js";
import { MeasureMipmaps } from "./mipmaps.js";
import { Measure } from "./measure.js";
import { ChooseShading } from "./notes.js";
import { CreateSheet, Shoot, type Sheet } from "./shoot.js";
import { PiecesOf, type Piece } from "./standIn.js";
import { Studio } from "./studio.js";
import { Texels, type Baked, type Strips } from "./texels.js";
import { ViewpointsOf } from "./viewpoints.js";

export type BakePlan = BakeSettings & Pick<AtlasHeader, "up">;

/** How much of the progress is for drawing. The rest is for reading back. */
const DRAWING_SHARE = 0.5;

/** Draws a model in a studio, and gathers the texels. */
export async function Photograph(
    model: Model,
    plan: BakePlan,
    scene: Scene,
    pace: Pace,
    onProgress?: (progress: number) => void
): Promise<Baked> {
    const studio = new Studio(scene);
    try {
        const pieces = await CopyParts(model, plan, studio, pace);
        const header = await HeaderFor(model, plan, pieces, pace);
        const grid = GridOf(header);
        const { rows, columns, count, tileHeight, width, height } = grid;
        const shoot = new Shoot(studio, pieces, header);
        await shoot.compile(pace);
        const sheets = PiecesOfEachSheet(model, pieces).map((drawn) => CreateSheet(studio, { width, height }, drawn));
        const viewpoints = ViewpointsOf(header, studio.scene, [...Array(count).keys()], grid);
        await shoot.draw(sheets, viewpoints, pace, (share) => onProgress?.(DRAWING_SHARE * share));

        const texels = new Texels(header, sheets.length, scene.useRightHandedSystem);
        let reading = ReadRow(sheets, 0, tileHeight);
        for (let row = 0; row < rows; row++) {
            const strips = await reading;
            pace.check();
            if (row + 1 < rows) reading = ReadRow(sheets, row + 1, tileHeight);
            for (let view = row * columns; view < Math.min((row + 1) * columns, count); view++) {
                await pace.breathe();
                texels.add(view, strips);
            }
            onProgress?.(DRAWING_SHARE + ((1 - DRAWING_SHARE) * (row + 1)) / (rows + 1));
        }
        if (texels.isEmpty) throw new Error("there is nothing to draw: its materials show no pixel from any view.");
        const baked = texels.finish();
        const changes = await MeasureMipmaps(studio, shoot, pieces, baked, pace);
        return { header: { ...baked.header, ...changes }, images: baked.images };
    } finally {
        studio.dispose();
    }
}

/** Parts that bones or morph targets move are copied first, at one moment. */
async function CopyParts(model: Model, { up }: BakePlan, studio: Studio, pace: Pace): Promise<Piece[]> {
    const copy = (part: ModelPart) => PiecesOf(part, model, UprightMatrix(up), studio.scene);
    const isPosed = ({ source }: ModelPart) => Boolean(source.skeleton ?? source.morphTargetManager);
    const posed = new Map(model.parts.filter(isPosed).map((part) => [part, copy(part)]));
    const pieces: Piece[] = [];
    for (const part of model.parts) {
        await pace.breathe();
        if (part.source.isDisposed()) throw new Error(`"${part.source.name}" was disposed during the bake.`);
        pieces.push(...(posed.get(part) ?? copy(part)));
    }
    return pieces;
}

async function HeaderFor(model: Model, plan: BakePlan, pieces: Piece[], pace: Pace): Promise<AtlasHeader> {
    const { layout, views, size, up } = plan;
    const extent = await Measure([...new Set(pieces.map(({ subMesh }) => subMesh.getRenderingMesh()))], pace);
    if (!(extent.radius > 0 && extent.radius < Infinity))
        throw new Error("there is nothing to draw: its vertices have no finite size.");
    // A texel's margin keeps the outline off the edge of its view.
    extent.radius *= 1 + 2 / GridOf(plan).tile;
    // A shader of the user's may move vertices, so its views keep all of the sphere.
    if (pieces.some(({ material }) => HasOwnCode(material))) {
        extent.levelRadius = extent.radius;
        extent.halfSize.fill(extent.radius);
    }
    const header: AtlasHeader = {
        ...{ version: VERSION, layout, views, size, up, crop: CropFor(plan, extent) },
        ...extent,
        ...ChooseShading(model),
        isBlended: pieces.some(({ isBlended }) => isBlended),
        // The texels tell these.
        ...{ isUnprocessed: false, porosity: 0, constants: {} },
        ...NO_CHANGE,
    };
    // This check refuses an atlas that could not be read back.
    LengthsOf(header);
    return header;
}

/** The first has them all. The second is only for emission, and for parts that differ in a way that an impostor must know of. */
function PiecesOfEachSheet({ parts }: Model, pieces: Piece[]): Piece[][] {
    const hasTints = parts.length > 1 && parts.some(({ isTinted }) => isTinted);
    if (hasTints || pieces.some(({ material }) => MayEmit(material))) return [pieces, pieces];
    const solid = pieces.filter(({ isBlended }) => !isBlended);
    return solid.length > 0 && solid.length < pieces.length ? [pieces, solid] : [pieces];
}

function MayEmit(material: Material): boolean {
    const emitters = ["emissiveTexture", "emissiveFresnelParameters", "unlit", "disableLighting"];
    return HasOwnCode(material) || Glows(material) || emitters.some((name) => MemberOf(material, name));
}

function ReadRow(sheets: Sheet[], row: number, tileHeight: number): Promise<Strips> {
    const readSheet = ({ target }: Sheet) =>
        Promise.all(
            ATTACHMENTS.map((attachment) =>
                ReadWithoutStalling(target, { attachment, firstRow: row * tileHeight, rows: tileHeight })
            )
        );
    const reading = Promise.all(sheets.map(readSheet));
    // The bake may be cancelled before this is awaited.
    reading.catch(() => {});
    return reading;
}
