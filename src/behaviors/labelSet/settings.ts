import { CreateSchema } from "../../settings/schema.js";
import { Enabled, type CustomSetting } from "../../settings/setting.js";
import { CheckIds, CheckItem } from "../textLabel/items.js";
import { TextTable, TextTraits } from "../textLabel/settings.js";
import type { LabelItem } from "../textLabel/types.js";
import { ItemsFromJson, ItemsToJson, MirrorItems } from "./savedItems.js";
import type { LabelSetSettings } from "./types.js";

export const MOST_ITEMS = 1_000_000;
/** An editor shows this many as text. */
export const MOST_ITEMS_AS_TEXT = 200;

const items: CustomSetting = {
    label: "Items",
    kind: "custom",
    takes: "list of items",
    default: Object.freeze([]),
    isLarge: true,
    check(value, refuse) {
        if (!Array.isArray(value)) return refuse("is not a list; use an array of { text, position }");
        if (value.length > MOST_ITEMS)
            throw new Error(`items has ${value.length} entries; use at most ${MOST_ITEMS} in one set.`);
        for (let index = 0; index < value.length; index++) CheckItem(value[index], index);
        CheckIds(value as LabelItem[]);
        return Object.freeze((value as unknown[]).slice());
    },
    toJson: (value) => ItemsToJson(value as LabelItem[]),
    fromJson: ItemsFromJson,
    space: ["model", "world"],
    mirror: MirrorItems,
    text: {
        write(value) {
            const list = value as LabelItem[];
            return list.length > MOST_ITEMS_AS_TEXT ? `${list.length} items` : JSON.stringify(ItemsToJson(list));
        },
        read(text) {
            try {
                return ItemsFromJson(JSON.parse(text));
            } catch {
                return text;
            }
        },
        note: 'As JSON, such as [{ "text": "Here", "position": [0, 1, 0] }].',
    },
};

export const LabelSetSchema = CreateSchema<LabelSetSettings>(
    { type: "labelSet", title: "LabelSet", ...TextTraits },
    { enabled: Enabled, items, ...TextTable }
);
