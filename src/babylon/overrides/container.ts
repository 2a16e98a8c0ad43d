import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { DefineWrapper, type OverrideSet } from "../overrideSet.js";

/** Nothing announces the end of `instantiateModelsToScene`. */
export function DefineInstantiatedOverrides(onInstantiated: (container: AssetContainer) => void): OverrideSet<AssetContainer> {
    return DefineWrapper<AssetContainer>("instantiated", ["instantiateModelsToScene"], (container, instantiate) => {
        const copies = instantiate();
        onInstantiated(container);
        return copies;
    });
}
