import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Hints } from "../../core/editing/hints.js";
import { DistanceThatShows } from "../../core/editing/sizes.js";
import { TextHints } from "../textLabel/hints.js";
import { ItemSettings } from "../textLabel/items.js";
import type { LabelItem } from "../textLabel/types.js";
import { ItemsToJson } from "./savedItems.js";
import { MOST_ITEMS_AS_TEXT } from "./settings.js";
import type { LabelSetSettings } from "./types.js";

export const LabelSetHints: Hints<LabelSetSettings> = {
    ...TextHints,
    maxDistance: { ...TextHints.maxDistance, start: (node, values) => DistanceThatShows(node, ReachOf(node, values)) },
    items: {
        isContent: true,
        field: "json",
        help: "The labels, each with its text and its position in the node's space.",
        applies: ({ items }) => items.length <= MOST_ITEMS_AS_TEXT,
        code(items, _node, { babylon }) {
            const saved = ItemsToJson(items as LabelItem[]) as object[];
            return `[${saved.map((item) => CodeForItem(item, babylon)).join(", ")}]`;
        },
    },
};

/** How far from the camera the furthest item is, or the start of the range. */
function ReachOf(node: TransformNode, { items, minDistance }: Readonly<LabelSetSettings>): number {
    const eye = node.getScene().activeCamera?.globalPosition ?? Vector3.Zero();
    const world = node.getWorldMatrix();
    const distanceTo = ({ position: { x, y, z } }: LabelItem) =>
        Vector3.Distance(Vector3.TransformCoordinates(new Vector3(x, y, z), world), eye);
    return items.reduce((furthest, item) => Math.max(furthest, distanceTo(item)), minDistance);
}

function CodeForItem(saved: object, babylon: string): string {
    const pairs = Object.entries(saved).flatMap(([name, json]: [string, unknown]) => {
        const kind = name === "data" ? "custom" : ItemSettings.get(name)?.kind;
        if (!kind) return [];
        if (kind === "number") return `${name}: ${Number(json)}`;
        if (kind === "custom" || kind === "color" || !Array.isArray(json)) return `${name}: ${JSON.stringify(json)}`;
        return `${name}: new ${babylon}Vector${json.length}(${json.map(Number).join(", ")})`;
    });
    return `{ ${pairs.join(", ")} }`;
}
