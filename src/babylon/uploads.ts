import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { DefineWrapper, Hold, Release } from "./overrideSet.js";
import { SideTable } from "./state.js";

/** The engine's methods that upload. Each takes the GPU's buffer or texture first, and nothing announces a call. */
const UPLOADS = [
    "updateDynamicVertexBuffer",
    "updateRawTexture",
    "updateDynamicTexture",
    "updateVideoTexture",
    "updateTextureData",
];

interface Stamps {
    readonly of: WeakMap<object, number>;
    last: number;
}

const stamps = new SideTable<AbstractEngine, Stamps>("uploads");

const UploadOverrides = DefineWrapper<AbstractEngine>("uploads", UPLOADS, (engine, upload, [target]) => {
    if (target) stamps.get(engine)?.of.delete(target);
    return upload();
});

/** Tells whether the contents of a vertex buffer or a texture have changed. */
export class Uploads {
    private readonly stamps: Stamps;

    constructor(private readonly engine: AbstractEngine) {
        this.stamps = stamps.get(engine) ?? stamps.set(engine, { of: new WeakMap(), last: 0 });
        Hold(engine, UploadOverrides);
    }

    /** A number that is new for each buffer or texture, and after each upload to it. */
    stampOf(target: object | null | undefined): number {
        const { stamps } = this;
        if (!target) return 0;
        const stamp = stamps.of.get(target) ?? ++stamps.last;
        stamps.of.set(target, stamp);
        return stamp;
    }

    dispose(): void {
        Release(this.engine, UploadOverrides);
    }
}
