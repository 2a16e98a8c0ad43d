import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MultiRenderTarget } from "@babylonjs/core/Materials/Textures/multiRenderTarget.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { PluginsOf } from "../../babylon/materials.js";
import { ReadWithoutStalling } from "../../babylon/readback.js";
import type { BakeSettings } from "../../settings/types.js";
import { LengthsOf } from "../atlas/atlasFile.js";
import { CropFor, GridOf } from "../atlas/grid.js";
import { UprightMatrix, type AtlasHeader } from "../atlas/header.js";
import { VERSION } from "../atlas/headerLine.js";
import type { Pace } from "../atlas/pace.js";
import { Glows, MemberOf } from "../model/materials.js";
import type { Model, Part } from "../model/model.js";
import { ATTACHMENTS } from "./bakeShader.js";
import { Measure } from "./measure.js";
import { ChooseShading } from "./notes.js";
import { Shoot } from "./shoot.js";
import { PiecesOf, type Piece } from "./standIn.js";
import { Studio } from "./studio.js";
import { Texels, type Strips } from "./texels.js";

export type BakePlan = BakeSettings & Pick<AtlasHeader, "up">;

/** Draws a model in a studio, and gathers the texels. */
export async function Photograph(
    model: Model,
    plan: BakePlan,
    scene: Scene,
    pace: Pace,
    onProgress?: (progress: number) => void
): Promise<Texels> {
    const studio = new Studio(scene);
    try {
        const pieces = await CopyParts(model, plan, studio, pace);
        const header = await HeaderFor(model, plan, pieces, pace);
        const sheetCount = NeedsSecondSheet(model, pieces) ? 2 : 1;
        const shoot = new Shoot(studio, pieces, header, sheetCount);
        await shoot.compile(pace);
        await shoot.draw(pace);

        const texels = new Texels(header, sheetCount, scene.useRightHandedSystem);
        const { rows, columns, count, tileHeight } = GridOf(header);
        let reading = ReadRow(shoot, 0, tileHeight);
        for (let row = 0; row < rows; row++) {
            const strips = await reading;
            pace.check();
            if (row + 1 < rows) reading = ReadRow(shoot, row + 1, tileHeight);
            for (let view = row * columns; view < Math.min((row + 1) * columns, count); view++) {
                await pace.breathe();
                texels.add(view, strips);
            }
            onProgress?.((row + 1) / (rows + 1));
        }
        if (texels.isEmpty) throw new Error("there is nothing to draw: its materials show no pixel from any view.");
        return texels;
    } finally {
        studio.dispose();
    }
}

/** Parts that bones or morph targets move are copied first, at one moment. */
async function CopyParts(model: Model, { up }: BakePlan, studio: Studio, pace: Pace): Promise<Piece[]> {
    const copy = (part: Part) => PiecesOf(part, model, UprightMatrix(up), studio.scene);
    const isPosed = ({ source }: Part) => Boolean(source.skeleton ?? source.morphTargetManager);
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
    const header: AtlasHeader = {
        ...{ version: VERSION, layout, views, size, up, crop: CropFor(plan, extent) },
        ...extent,
        ...ChooseShading(model),
        isBlended: pieces.some(({ isBlended }) => isBlended),
        // The texels tell these.
        ...{ isUnprocessed: false, porosity: 0, constants: {} },
    };
    // It refuses an atlas that could not be read back.
    LengthsOf(header);
    return header;
}

/** Whether any piece may emit, or its parts differ in a way that an impostor must know of. */
function NeedsSecondSheet({ parts }: Model, pieces: Piece[]): boolean {
    if (parts.length > 1 && parts.some(({ isTinted }) => isTinted)) return true;
    return pieces.some(({ material, isBlended }) => isBlended !== pieces[0].isBlended || MayEmit(material));
}

function MayEmit(material: Material): boolean {
    const isPlain = ["StandardMaterial", "PBRMaterial"].includes(material.getClassName());
    const hasOwnPlugin = PluginsOf(material).some((plugin) => !plugin.getClassName().endsWith("Configuration"));
    const emitters = ["emissiveTexture", "emissiveFresnelParameters", "unlit", "disableLighting"];
    return !isPlain || hasOwnPlugin || Glows(material) || emitters.some((name) => MemberOf(material, name));
}

function ReadRow({ sheets }: Shoot, row: number, tileHeight: number): Promise<Strips> {
    const readSheet = (sheet: MultiRenderTarget) =>
        Promise.all(
            ATTACHMENTS.map((attachment) =>
                ReadWithoutStalling(sheet, { attachment, firstRow: row * tileHeight, rows: tileHeight })
            )
        );
    const reading = Promise.all(sheets.map(readSheet));
    // The bake may be cancelled before this is awaited.
    reading.catch(() => {});
    return reading;
}
