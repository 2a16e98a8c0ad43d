import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import { DefineWrapper, type OverrideSet } from "../overrideSet.js";

/**
 * A directional light fits its frustum to the casters' boxes when the shadow map draws, and again when the map is read.
 * While `keepsExtents` says so, it takes only the depth range anew, and keeps the sides that it has.
 */
export function DefineLightOverrides(keepsExtents: (light: ShadowLight) => boolean): OverrideSet<ShadowLight> {
    return DefineWrapper<ShadowLight>("light", ["setShadowProjectionMatrix"], (light, call) => {
        const directional = light as DirectionalLight;
        if (!directional.autoUpdateExtends || !keepsExtents(light)) return call();
        directional.autoUpdateExtends = false;
        try {
            return call();
        } finally {
            directional.autoUpdateExtends = true;
        }
    });
}
