import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SourceOf } from "../../babylon/nodes.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { OfferForShape } from "../../core/editing/shape.js";
import type { Values } from "../../settings/schema.js";
import { CardRows } from "./cardRows.js";
import { SAVED_SHEET } from "./playing/sheetOpening.js";
import { PlayerOf } from "./player.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import { SheetOptionRows } from "./sheetChooser.js";
import { SpriteBehavior } from "./spriteBehavior.js";

const MOST_FRAMES_LISTED = 200;

/** The speed that each sprite had when it was last paused from its panel. */
const speeds = new WeakMap<SpriteBehavior, number>();

export function SpriteOffers(node: TransformNode): Offer[] {
    if (!SourceOf(node)) return [];
    const help = "Plays an artist's sheet, and shows each viewer the side that it sees.";
    return [OfferForShape(node, "Add sprite sheet", help, ({ front, up }) => new SpriteBehavior({ front, up }))];
}

/** The sheet's options, its clips and the time. */
export function SpritePanel(behavior: SpriteBehavior, node: TransformNode): PanelItem[] {
    const items = SheetItems(behavior, node);
    if (SourceOf(node)?.isVerticesDataPresent(VertexBuffer.UVKind) !== false) return items;
    const message = "This mesh has no UVs, so it cannot show a picture. Put the sprite on a plane.";
    return [{ kind: "message", intent: "warning", title: "No UVs", message }, ...items];
}

function SheetItems(behavior: SpriteBehavior, node: TransformNode): PanelItem[] {
    const { sheet } = behavior;
    if (sheet)
        return [
            ...SheetOptionRows(behavior, sheet, node.getScene()),
            ...CardRows(sheet, node),
            ...(behavior.follows ? [] : PlaybackOf(behavior, sheet)),
        ];
    const failure = behavior._loads.errorOf(SAVED_SHEET)?.cause as Error | undefined;
    if (failure) return [{ kind: "message", intent: "error", title: "Not opened", message: failure.message }];
    const message = "Choose a JSON or XML file together with its image, or loose images.";
    return [{ kind: "message", intent: "info", title: "No sheet", message }];
}

/** Undo does not rewind a clip that is playing. */
export function ValuesToUndo(behavior: SpriteBehavior): Values {
    const values = behavior._kitStore.poll();
    return values.sheet ? { ...values, time: values.speed === 0 ? PlayerOf(behavior).time : undefined } : values;
}

function PlaybackOf(behavior: SpriteBehavior, { clipNames, frameNames, notes }: SpriteSheet): PanelItem[] {
    const { clip, loop } = behavior._clipPlayer;
    const name = clip?.name ?? "";
    const length = clip?.lengthFor(loop) ?? 0;
    const max = length < Infinity ? length : (clip?.lengthFor(false) ?? 0);
    const time = length < Infinity ? behavior.time : behavior.time - Math.floor(behavior.time / max) * max;
    const shownTime = Math.round(100 * time) / 100;
    const options = [...new Set([...clipNames, ...frameNames.slice(0, MOST_FRAMES_LISTED), name])];
    const frame = `${behavior.frame}${behavior.isMirrored ? ", mirrored" : ""}.`;
    const play = () => void behavior.set({ speed: speeds.get(behavior) ?? 1 });
    return [
        { kind: "list", label: "Clip", options, value: name, change: (chosen) => behavior.set({ clip: chosen }) },
        {
            kind: "row",
            // The time is never marked as changed.
            setting: { kind: "number", label: "Time", min: 0, max, default: shownTime },
            help: "The seconds into the clip. Moving it pauses the clip.",
            value: shownTime,
            // A clip that went on playing would pull the slider from under the hand.
            change: (chosen) => Pause(behavior, chosen as number),
        },
        behavior.speed === 0
            ? { kind: "button", label: "Play", press: play }
            : { kind: "button", label: "Pause", press: () => Pause(behavior) },
        { kind: "message", intent: "info", title: "Frame", message: [frame, ...notes.slice(0, 5)].join(" ") },
    ];
}

function Pause(behavior: SpriteBehavior, time?: number): void {
    if (behavior.speed !== 0) speeds.set(behavior, behavior.speed);
    behavior.set({ speed: 0, time });
}
