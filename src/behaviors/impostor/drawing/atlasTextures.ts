import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import type { AtlasContent } from "../atlas/atlas.js";
import { GridOf, SizeOfImage } from "../atlas/grid.js";
import { IMAGES, type ImageName } from "../atlas/header.js";
import { Pace } from "../atlas/pace.js";

const ofEngines = new SideTable<AbstractEngine, Map<AtlasContent, AtlasTextures>>("atlasTextures");
const BYTES_A_STEP = 2 ** 21;

/** An atlas on the GPU, for all scenes of an engine. No copy of its texels is kept: after a lost context its file is read again. */
export class AtlasTextures extends Unproxied {
    readonly byName = new Map<ImageName, RawTexture>();
    isReady = false;
    error: Error | null = null;
    private holds = 0;
    private upload = new AbortController();
    private readonly subscriptions = new Subscriptions();

    static Hold(content: AtlasContent, engine: AbstractEngine): AtlasTextures {
        const known = ofEngines.get(engine) ?? ofEngines.set(engine, new Map<AtlasContent, AtlasTextures>());
        const textures = known.get(content) ?? new AtlasTextures(content, engine);
        known.set(content, textures);
        textures.holds++;
        return textures;
    }

    private constructor(
        private readonly content: AtlasContent,
        private readonly engine: AbstractEngine
    ) {
        super();
        this.subscriptions.add(engine.onContextLostObservable, () => this.clear());
        this.subscriptions.add(engine.onContextRestoredObservable, () => this.start());
        this.start();
    }

    release(): void {
        this.holds--;
        if (this.holds > 0) return;
        this.subscriptions.clear();
        this.clear();
        ofEngines.get(this.engine)?.delete(this.content);
    }

    private clear(): void {
        this.upload.abort();
        this.isReady = false;
        for (const texture of this.byName.values()) texture.dispose();
        this.byName.clear();
    }

    private start(): void {
        this.clear();
        this.upload = new AbortController();
        const { signal } = this.upload;
        this.fill(new Pace(() => signal.throwIfAborted())).catch((error: Error) => {
            if (!signal.aborted) this.error = error;
        });
    }

    private async fill(pace: Pace): Promise<void> {
        const { content } = this;
        const engine = this.engine as ThinEngine;
        const images = await content.readImages();
        pace.check();
        for (const name of IMAGES) {
            const bytes = images[name];
            if (!bytes) continue;
            const { width, height } = SizeOfImage(GridOf(content.header), name);
            // Given its texels at once, it would keep them. Given an engine, it is in no scene's list.
            const texture = new RawTexture(null, width, height, Constants.TEXTUREFORMAT_RGBA, engine, true, false);
            texture.name = `impostor ${name}`;
            texture.anisotropicFilteringLevel = 1;
            this.byName.set(name, texture);
            const internal = texture.getInternalTexture() as InternalTexture;
            const rowsAStep = Math.ceil(BYTES_A_STEP / (4 * width));
            for (let row = 0; row < height; row += rowsAStep) {
                const rows = Math.min(rowsAStep, height - row);
                const strip = bytes.subarray(4 * width * row, 4 * width * (row + rows));
                engine.updateTextureData(internal, strip, 0, row, width, rows, 0, 0, row + rows === height);
                await pace.breathe();
            }
        }
        pace.check();
        this.isReady = true;
    }
}
