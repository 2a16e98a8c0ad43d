// Checks what an app asks of `updateItem`, `addItems` and `removeItems`, before anything is changed.
import { Describe } from "../../settings/check.js";
import { leftItems, type ItemId, type ItemList } from "../textLabel/itemList.js";
import { CheckIds, CheckItem, RepeatedId } from "../textLabel/items.js";
import type { LabelItem } from "../textLabel/types.js";
import { MOST_ITEMS } from "./settings.js";

/** @returns the entry that is meant, and the item that it is to hold; or null if that item has gone from under a pointer */
export function FindEdited(list: ItemList, which: number | LabelItem): { index: number; item: LabelItem } | null {
    const isItem = typeof which === "object" && which !== null;
    if (!isItem) list.compact();
    const own = isItem ? list.indexOf(which) : which;
    const index = isItem && own < 0 ? list.find(which) : own;
    if (!Number.isInteger(index) || !list.entries[index]) {
        if (typeof which === "string")
            throw new Error(`updateItem takes an item or its index, and not the id ${Describe(which)}.`);
        if (!isItem) throw new Error(`there is no item ${Describe(which)}; the set has ${list.count}.`);
        if (leftItems.has(which)) return null;
        throw new Error(`the item ${Describe(which.text)} is not in the set, as that object or by its id; add it with addItems.`);
    }
    const item = isItem ? which : list.entries[index];
    CheckItem(item, index);
    const namesake = item.id === undefined ? -1 : list.find(item.id);
    if (namesake >= 0 && namesake !== index) throw RepeatedId(item.id, index, "another item");
    return { index, item };
}

export function CheckAdded(list: ItemList, items: unknown): readonly LabelItem[] {
    if (!Array.isArray(items)) throw new Error(`addItems takes an array of { text, position }, and not ${Describe(items)}.`);
    const count = list.count + items.length;
    if (count > MOST_ITEMS) throw new Error(`addItems would make ${count} items; use at most ${MOST_ITEMS} in one set.`);
    for (const [index, item] of (items as unknown[]).entries()) {
        CheckItem(item, index);
        if (list.indexOf(item) >= 0) throw new Error(`items[${index}] is in the set already; call updateItem after editing it.`);
        if (list.find(item) >= 0) throw RepeatedId(item.id, index, "an item in the set");
    }
    CheckIds(items as LabelItem[]);
    return items as LabelItem[];
}

export function CheckRemoved(items: unknown): readonly (LabelItem | ItemId)[] {
    if (Array.isArray(items)) return items as (LabelItem | ItemId)[];
    throw new Error(`removeItems takes an array of items or ids, and not ${Describe(items)}.`);
}
