import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../../babylon/state.js";
import type { SceneLabelLayout } from "../labelLayout.js";

// Side tables of one name share their contents. Importing labelLayout.ts would make esbuild put it in every app's first download.
const layouts = new SideTable<Scene, SceneLabelLayout>("labelLayout");

/**
 * What `GetLabelLayout` gives, if the app has ever asked for it.
 * @internal
 */
export function LayoutSettingsOf(scene: Scene): SceneLabelLayout | undefined {
    return layouts.get(scene);
}
