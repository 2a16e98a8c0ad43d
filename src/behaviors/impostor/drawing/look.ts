import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unproxied } from "../../../babylon/state.js";
import type { ImpostorAtlas } from "../atlas/atlas.js";
import { GridOf, type Grid } from "../atlas/grid.js";
import { UprightMatrix, type AtlasHeader } from "../atlas/header.js";
import { AtlasTextures } from "./atlasTextures.js";
import { SAMPLERS, Uniforms } from "./uniforms.js";

/** An atlas as a scene draws it. */
export class LoadedAtlas extends Unproxied {
    readonly header: AtlasHeader;
    readonly textures: AtlasTextures;
    /** From the atlas's space to the model's. */
    readonly toModel: Matrix;
    /** The side of a texel, in the model's units. */
    readonly texelSize: number;
    readonly grid: Grid;
    /** Whether its shader for the main view could not be made. */
    hasFailed = false;
    holds = 0;

    constructor(
        readonly atlas: ImpostorAtlas,
        scene: Scene
    ) {
        super();
        this.header = atlas._content.header;
        const { center, radius, up } = this.header;
        this.grid = GridOf(this.header);
        this.textures = AtlasTextures.Hold(atlas._content, scene.getEngine());
        this.texelSize = (2 * radius) / this.grid.tile;
        this.toModel = Matrix.Scaling(radius, radius, radius)
            .setTranslationFromFloats(center[0], center[1], center[2])
            .multiply(UprightMatrix(up).transpose())
            .multiply(Matrix.Scaling(atlas._isMirrored ? -1 : 1, 1, 1));
    }

    /** Why it cannot be drawn. */
    get error(): Error | null {
        return this.textures.error ?? (this.hasFailed ? new Error("its shader could not be made on this device.") : null);
    }

    bind(effect: Effect): void {
        const { header, grid } = this;
        const { radius, constants } = header;
        const valueOf = (bytes = [0, 0, 0, 0]) => bytes.map((byte) => byte / 255);
        Uniforms.set(effect, {
            impostorBox: header.halfSize.map((half) => half / radius),
            impostorLevelRadius: header.levelRadius / radius,
            impostorViews: header.views,
            impostorGrid: [grid.columns, grid.rows],
            impostorTile: grid.tile,
            impostorCrop: [grid.tileWidth / grid.tile, grid.tileHeight / grid.tile],
            impostorLastLevel: grid.lastLevel,
            // What is blended has every coverage, and so needs all of the noise.
            impostorPorosity: header.isBlended ? 1 : header.porosity,
            impostorFarBrightness: header.farBrightness,
            impostorFarSparesSolid: header.farSparesSolid,
            impostorFarCoverage: header.farCoverage,
            impostorSurface: valueOf(constants.surface),
            impostorEmission: valueOf(constants.emission),
            impostorParts: valueOf(constants.parts),
        });
        for (const [name, texture] of this.textures.byName) effect.setTexture(SAMPLERS[name], texture);
    }
}
