import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { OfferForShape } from "../../core/editing/shape.js";
import { LabelBehavior } from "./labelBehavior.js";
import type { Readout } from "./readout.js";
import type { LabelStatus } from "./views/placedLabel.js";

const REASONS: Record<LabelStatus, string> = {
    shown: "It has room.",
    crowded: "It has no room.",
    occluded: "The scene hides its anchor.",
    waiting: "It waits for an occlusion test, or for its text or icon.",
    outOfView: "It is out of view.",
    outOfRange: "It is outside its distance range, or a billboard above it is hidden.",
    empty: "It has nothing to show, or a clip plane cuts it away.",
    off: "It is turned off, or its node is.",
};

export function LabelOffers(node: TransformNode): Offer[] {
    const help = "Keeps its size on screen, over everything else, and gives way to other labels.";
    return [OfferForShape(node, "Add as label", help, ({ front, up }) => new LabelBehavior({ sizing: "distance", front, up }))];
}

/** Whether a label is shown in the main view, and why. Nothing until that has been drawn. */
export function ExplainLabel({ _readout: { placedLabel, label } }: { _readout: Readout }): PanelItem[] {
    if (!placedLabel) return [];
    const { status, obstacle, isOccluded } = placedLabel;
    const say = (title: string, message: string): PanelItem[] => [{ kind: "message", intent: "info", title, message }];
    if (status === "shown") return isOccluded ? say("Dimmed", REASONS.occluded) : say("Shown", REASONS.shown);
    const rival = label?.sceneLabels.owners[obstacle]?.nameOf(obstacle);
    return say("Hidden", rival === undefined ? REASONS[status] : `"${rival}" is in its way.`);
}
