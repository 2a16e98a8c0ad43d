import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { SheetContent } from "./content.js";

export const TABLE_WIDTH = 1024;
/** Stands in for infinity, which not every GPU keeps. */
export const ENDLESS = 1e30;

/**
 * A sheet's frames and clips for vertex shaders, four numbers to a texel.
 * - Each frame has two: its pivot; and its reach.
 * - Each clip has one: where its views start, and their number.
 * - Each view has two: its bearing, where its steps start, and their number; and its cycle and length.
 * - Each step has one: its end, and its drawing.
 */
export class Table {
    private uploaded: RawTexture | null = null;

    constructor(
        private readonly content: SheetContent,
        private readonly engine: AbstractEngine
    ) {}

    get firstClip(): number {
        return 2 * this.content.layout.frames.length;
    }

    get texture(): RawTexture {
        return this.prepare();
    }

    /** Call it before the first draw. Making a texture unbinds one of those that the material has just bound. */
    prepare(): RawTexture {
        this.uploaded ??= this.upload();
        return this.uploaded;
    }

    dispose(): void {
        this.uploaded?.dispose();
        this.uploaded = null;
    }

    private upload(): RawTexture {
        const texels = this.write();
        const rows = Math.ceil(texels.length / TABLE_WIDTH);
        const data = new Float32Array(4 * TABLE_WIDTH * rows);
        texels.forEach((texel, index) => data.set(texel, 4 * index));
        const { TEXTUREFORMAT_RGBA: format, TEXTURE_NEAREST_SAMPLINGMODE: sampling, TEXTURETYPE_FLOAT: type } = Constants;
        // Given an engine, it is in no scene's list.
        const texture = new RawTexture(data, TABLE_WIDTH, rows, format, this.engine, false, false, sampling, type);
        texture.anisotropicFilteringLevel = 1;
        return texture;
    }

    private write(): number[][] {
        const { layout, catalogue } = this.content;
        const frames = layout.frames.flatMap(({ pivot, reach }) => [
            [pivot.x, pivot.y],
            [reach.left, reach.bottom, reach.right, reach.top],
        ]);
        const firstView = frames.length + catalogue.all.length;
        const firstStep = firstView + 2 * catalogue.all.reduce((sum, clip) => sum + clip.views.length, 0);
        const [clips, views, steps]: number[][][] = [[], [], []];
        for (const clip of catalogue.all) {
            clips.push([firstView + views.length, clip.views.length]);
            for (const { ahead, left, sequence } of clip.views) {
                views.push([ahead, left, firstStep + steps.length, sequence.ends.length]);
                views.push([sequence.cycle, Math.min(sequence.length, ENDLESS)]);
                sequence.ends.forEach((end, index) => steps.push([end, sequence.drawings[index]]));
            }
        }
        return [frames, clips, views, steps].flat();
    }
}
