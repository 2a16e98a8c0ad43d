import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { OfferForShape } from "../../core/editing/shape.js";
import { LoadSpriteSheetAsync } from "./functions.js";
import { MaterialOf } from "./material.js";
import { SAVED_SHEET } from "./playing/sheetOpening.js";
import { SourceOf } from "./playing/sprite.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import { SpriteBehavior } from "./spriteBehavior.js";

const MOST_FRAMES_LISTED = 200;
const OPEN = "Open a sheet";

/** Why the files that were last chosen for a sprite did not open. */
const failures = new WeakMap<SpriteBehavior, string>();

export function SpriteOffers(node: TransformNode): Offer[] {
    if (!SourceOf(node)) return [];
    const help = "Plays an artist's sheet, and shows each viewer the side that it sees.";
    return [OfferForShape(node, "Add sprite sheet", help, ({ front, up }) => new SpriteBehavior({ front, up }))];
}

/** The sheet, its clips and the time. */
export function SpritePanel(behavior: SpriteBehavior, node: TransformNode): PanelItem[] {
    const { sheet } = behavior;
    const items: PanelItem[] = [{ kind: "button", label: OPEN, press: () => ChooseFiles(behavior, node) }];
    const failure = failures.get(behavior) ?? (behavior._loads.errorOf(SAVED_SHEET)?.cause as Error | undefined)?.message;
    if (failure) items.push({ kind: "message", intent: "error", title: "Not opened", message: failure });
    if (sheet) return [...items, ...PlaybackOf(behavior, sheet)];
    const message = "Choose a JSON or XML file together with its image, or loose images.";
    return [...items, { kind: "message", intent: "info", title: "No sheet", message }];
}

function PlaybackOf(behavior: SpriteBehavior, { clipNames, frameNames, notes }: SpriteSheet): PanelItem[] {
    const { clip, loop } = behavior._clipPlayer;
    const name = clip?.name ?? "";
    const length = clip?.lengthFor(loop) ?? 0;
    const max = length < Infinity ? length : (clip?.lengthFor(false) ?? 0);
    const time = length < Infinity ? behavior.time : behavior.time - Math.floor(behavior.time / max) * max;
    const options = [...new Set([...clipNames, ...frameNames.slice(0, MOST_FRAMES_LISTED), name])];
    const frame = `${behavior.frame}${behavior.isMirrored ? ", mirrored" : ""}.`;
    return [
        { kind: "list", label: "Clip", options, value: name, change: (chosen) => behavior.set({ clip: chosen }) },
        // A clip that went on playing would pull the slider from under the hand.
        {
            kind: "slider",
            label: "Time",
            max,
            value: Math.round(100 * time) / 100,
            change: (chosen) => behavior.set({ time: chosen, speed: 0 }),
        },
        {
            kind: "button",
            label: behavior.speed === 0 ? "Play" : "Pause",
            press: () => behavior.set({ speed: Number(behavior.speed === 0) }),
        },
        { kind: "message", intent: "info", title: "Frame", message: [frame, ...notes.slice(0, 5)].join(" ") },
    ];
}

function ChooseFiles(behavior: SpriteBehavior, node: TransformNode): void {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    input.onchange = () => void Open([...(input.files ?? [])], behavior, node);
    input.click();
}

async function Open(files: File[], behavior: SpriteBehavior, node: TransformNode): Promise<void> {
    try {
        const sheet = await LoadSpriteSheetAsync(files, node.getScene());
        const source = SourceOf(node);
        behavior.set({ sheet, clip: null, time: 0 });
        if (source) source.material = MaterialOf(sheet, node.getScene());
        failures.delete(behavior);
    } catch (error) {
        failures.set(behavior, (error as Error).message);
    }
}
