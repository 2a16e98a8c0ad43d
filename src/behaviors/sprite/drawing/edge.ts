import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { ShadingOf } from "../../../babylon/materials.js";
import type { Draw } from "../../../babylon/overrides/draw.js";
import { CLEAR_BELOW } from "../sheet/trimming.js";

const readsAlpha = new WeakMap<Effect, boolean>();

/**
 * The alpha below which a texel is left out by a shader that has no alpha test. A cut-out material loses its test once it is blended,
 * as by a `visibility` of 0.99, and does not take up the texture's alpha instead. So its own cut-off still holds.
 */
export function ClearBelowIn({ effect, material }: Draw): number {
    if (!effect.getEngine().alphaState.alphaBlend) return CLEAR_BELOW / 255;
    const isCutOut = material !== undefined && ShadingOf(material) !== null && !ReadsAlpha(effect);
    return isCutOut ? ((material as { alphaCutOff?: number }).alphaCutOff ?? CLEAR_BELOW / 255) : 0.5 / 255;
}

function ReadsAlpha(effect: Effect): boolean {
    if (!readsAlpha.has(effect))
        readsAlpha.set(effect, /#define (?:ALPHAFROM\w+|OPACITY|GEOMETRY_OPACITY|ALPHA_FROM\w+)\b/.test(effect.defines));
    return readsAlpha.get(effect) === true;
}
