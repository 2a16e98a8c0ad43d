import { DebugLayer } from "@babylonjs/core/Debug/debugLayer.js";
import { Tools } from "@babylonjs/core/Misc/tools.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { InspectorOptions, InspectorToken } from "@babylonjs/inspector";
import { Ui } from "../inspector/panel/ui.js";
import { BillboardServiceDefinition } from "../inspector/service.js";

/**
 * Opens the Inspector with the Billboard section. If the page lacks the Inspector's script, this fetches it as `debugLayer.show` does.
 *
 * @example
 * await BillboardKit.ShowInspectorAsync(scene);
 */
export async function ShowInspectorAsync(scene: Scene, options: Partial<InspectorOptions> = {}): Promise<InspectorToken> {
    const page = globalThis as { INSPECTOR?: { ShowInspector?: unknown } };
    if (!page.INSPECTOR?.ShowInspector) await Tools.LoadBabylonScriptAsync(DebugLayer.InspectorURL);
    // The Inspector takes the type of a service from a package that it does not install.
    const others = (options.serviceDefinitions ?? []) as readonly object[];
    const serviceDefinitions = [BillboardServiceDefinition, ...others];
    return Ui.ShowInspector(scene, { layoutMode: "inline", ...options, serviceDefinitions });
}
