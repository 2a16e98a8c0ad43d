import type { Hints } from "../../core/editing/hints.js";
import { TextHints } from "../textLabel/hints.js";
import { ItemSettings } from "../textLabel/items.js";
import type { LabelItem } from "../textLabel/types.js";
import { ItemsToJson } from "./savedItems.js";
import { MOST_ITEMS_AS_TEXT } from "./settings.js";
import type { LabelSetSettings } from "./types.js";

export const LabelSetHints: Hints<LabelSetSettings> = {
    ...TextHints,
    items: {
        help: "The labels, each with its text and its position in the node's space.",
        applies: ({ items }) => items.length <= MOST_ITEMS_AS_TEXT,
        code(items, _node, { babylon }) {
            const saved = ItemsToJson(items as LabelItem[]) as object[];
            return `[${saved.map((item) => CodeForItem(item, babylon)).join(", ")}]`;
        },
    },
};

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
