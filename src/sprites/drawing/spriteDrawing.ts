import type { Billboard } from "../../runtime/billboard.js";
import type { Feature } from "../../runtime/feature.js";
import { SourceOf } from "../playing/sprite.js";
import type { SpriteSheet } from "../sheet/sheet.js";
import type { SpriteSettings } from "../types.js";
import { SkipClearTexels } from "./picking.js";
import { SpriteMesh } from "./spriteMesh.js";

/** Has a sprite that has a sheet take part in its mesh's draws, and in the scene's picks. */
export class SpriteDrawing implements Feature {
    private readonly mesh: SpriteMesh | null;

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        const { node, runtime, store } = billboard;
        const source = SourceOf(node);
        this.mesh = source && SpriteMesh.Hold(source, store.values.sheet as SpriteSheet, runtime);
        if (!source)
            store.warnOnce("noMesh", "it only turns this node, which has no UV square to show a sheet in; add it to a mesh.");
        // It costs a pick that meets no sprite nothing, and goes with the runtime.
        runtime.pickSteps.add(SkipClearTexels);
    }

    configure(): void {
        this.mesh?.expect(this.billboard.store.values.sheet as SpriteSheet);
    }

    dispose(): void {
        this.mesh?.release();
    }
}
