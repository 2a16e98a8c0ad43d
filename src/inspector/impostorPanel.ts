import type { Node } from "@babylonjs/core/node.js";
import { createElement, type ReactElement } from "react";
import type { ImpostorBehavior } from "../behaviors/impostorBehavior.js";
import type { ImpostorAtlas } from "../impostors/atlas/atlas.js";
import { GridOf } from "../impostors/atlas/grid.js";
import { BehaviorOf } from "../persistence/savedBehavior.js";
import { Ui } from "./ui.js";

const previews = new WeakMap<ImpostorAtlas, string>();

export function ImpostorOf(node: Node): ImpostorBehavior | null {
    const behavior = BehaviorOf(node);
    return behavior && "_impostor" in behavior ? (behavior as ImpostorBehavior) : null;
}

/** What an impostor is doing: baking, failing, or drawing. */
export function DescribeImpostor({ _impostor: impostor, activeAtlas, counts }: ImpostorBehavior): {
    intent: "error" | "info";
    title: string;
    message: string;
} {
    if (impostor?.error) return { intent: "error", title: "The meshes are drawn", message: impostor.error.message };
    const progress = impostor ? impostor.progress : 0;
    if (progress !== null) return { intent: "info", title: "Baking", message: `${Math.round(100 * progress)}%` };
    if (!activeAtlas) return { intent: "info", title: "The meshes are drawn", message: "There is no atlas." };
    const summary = `Meshes: ${counts.meshes}. Impostors: ${counts.impostors}. Textures: ${(activeAtlas.textureBytes / 1e6).toFixed(1)} MB.`;
    return { intent: "info", title: "Ready", message: [summary, ...activeAtlas.notes].join(" ") };
}

/** The state of an impostor, its atlas, and what can be done with that. */
export function ImpostorPanel(node: Node, behavior: ImpostorBehavior): ReactElement[] {
    const atlas = behavior.activeAtlas;
    const button = (label: string, onClick: () => void) => createElement(Ui.ButtonLine, { key: label, label, onClick });
    return [
        createElement(Ui.MessageBar, { key: "state", ...DescribeImpostor(behavior) }),
        ...(atlas
            ? [
                  createElement("img", {
                      key: "atlas",
                      alt: "The atlas",
                      src: PreviewOf(atlas),
                      style: { width: "100%", background: "#888" },
                  }),
                  button("Download atlas", () => void Download(atlas, `${node.name}.impostor`)),
              ]
            : []),
        // A failure shows in the state above.
        behavior.atlas
            ? button("Bake instead of this atlas", () => (behavior.atlas = null))
            : button("Bake again", () => void behavior.rebakeAsync().catch(() => {})),
    ];
}

function PreviewOf(atlas: ImpostorAtlas): string {
    let url = previews.get(atlas);
    if (url) return url;
    const { width, height } = GridOf(atlas);
    const albedo: number[] = [];
    const emission = undefined as number[] | undefined;
    const image = new ImageData(width, height);
    const glow = atlas._content.header.constants.emission;
    for (let at = 0; at < image.data.length; at++) {
        const from = (height - 1 - Math.floor(at / (4 * width))) * 4 * width + (at % (4 * width));
        image.data[at] = albedo[from] + (at % 4 === 3 ? 0 : ((emission ? emission[from] : glow?.[at % 4]) ?? 0));
    }
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    previews.set(atlas, (url = canvas.toDataURL()));
    return url;
}

async function Download(atlas: ImpostorAtlas, name: string): Promise<void> {
    const href = URL.createObjectURL(await atlas.toBlobAsync());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
