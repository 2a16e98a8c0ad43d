import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import type { ImpostorAtlas } from "./atlas/atlas.js";
import { ImpostorBehavior } from "./impostorBehavior.js";
import { PreviewOf } from "./preview.js";

export function ImpostorOffers(node: TransformNode): Offer[] {
    const help = "Draws it, and its copies, as a lit billboard when far away.";
    return [{ label: "Add impostor", help, add: () => node.addBehavior(new ImpostorBehavior()) }];
}

/** The state of an impostor, its atlas, and the buttons that act on the atlas. */
export function ImpostorPanel(behavior: ImpostorBehavior, node: TransformNode): PanelItem[] {
    const items = [StateOf(behavior)];
    const addButton = (label: string, press: () => void) => items.push({ kind: "button", label, press });
    const atlas = behavior.activeAtlas;
    const url = atlas && PreviewOf(atlas);
    if (url) items.push({ kind: "image", label: "The atlas", url });
    if (atlas) addButton("Download atlas", () => void Download(atlas, `${node.name}.impostor`));
    if (behavior.atlas) addButton("Bake instead of this atlas", () => behavior.set({ atlas: null }));
    // A failure shows in the state above.
    else addButton("Bake again", () => void behavior.rebakeAsync().catch(() => {}));
    return items;
}

/** What an impostor is doing: baking, failing, or drawing. */
function StateOf({ _liveImpostor: impostor, activeAtlas, counts }: ImpostorBehavior): PanelItem {
    const info = (title: string, message: string): PanelItem => ({ kind: "message", intent: "info", title, message });
    if (impostor?.error)
        return { kind: "message", intent: "error", title: "The meshes are drawn", message: impostor.error.message };
    const progress = impostor ? impostor.progress : 0;
    if (progress !== null) return info("Baking", `${Math.round(100 * progress)}%`);
    if (!activeAtlas) return info("The meshes are drawn", "There is no atlas.");
    const megabytes = (activeAtlas.textureBytes / 1e6).toFixed(1);
    const summary = `Meshes: ${counts.meshes}. Impostors: ${counts.impostors}. Textures: ${megabytes} MB.`;
    return info("Ready", [summary, ...activeAtlas.notes].join(" "));
}

async function Download(atlas: ImpostorAtlas, name: string): Promise<void> {
    const href = URL.createObjectURL(await atlas.toBlobAsync());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
