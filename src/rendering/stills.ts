import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Node } from "@babylonjs/core/node.js";

/** A plain picture of what one node shows of a texture. */
export interface Still {
    /** Equal for equal pictures of one texture. */
    key: string;
    /** The caller disposes of it. */
    create(): BaseTexture;
}

/** A texture that only the kit's shaders can show, of which other viewers get stills. */
export interface StillSource {
    /** @param node null for no node in particular */
    _stillFor(node: Node | null): Still;
}

export function IsStillSource(texture: BaseTexture): texture is BaseTexture & StillSource {
    return "_stillFor" in texture;
}
