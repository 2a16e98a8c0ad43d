import { Logger } from "@babylonjs/core/Misc/logger.js";
import { FromJson } from "../../core/saving/reading.js";
import { FlipX, ToJson } from "../../core/saving/writing.js";
import { IsPlainObject } from "../../settings/check.js";
import type { Space } from "../../settings/setting.js";
import { ItemSettings } from "../textLabel/items.js";
import type { LabelItem } from "../textLabel/types.js";

/** The keys of a saved item that this version does not know, kept for the next save. */
const carried = new WeakMap<object, Record<string, unknown>>();

export function ItemsToJson(items: readonly LabelItem[]): unknown[] {
    let hasWarned = false;
    return items.map((item, index) => {
        const json = { ...carried.get(item) };
        for (const name in item) {
            const setting = ItemSettings.get(name);
            const value = item[name as keyof LabelItem];
            if (!setting || value === undefined) continue;
            json[name] = setting.kind === "offset" ? [item.screenOffset?.x, item.screenOffset?.y] : ToJson(setting, value);
        }
        try {
            if (item.data !== undefined) json.data = JSON.parse(JSON.stringify(item.data)) as unknown;
        } catch {
            if (!hasWarned) Logger.Warn(`LabelSet: items[${index}].data is not saved, because JSON cannot hold it.`);
            hasWarned = true;
        }
        return json;
    });
}

/** What is not an item stays as it is, for the setting's check to refuse. */
export function ItemsFromJson(json: unknown): unknown {
    return Array.isArray(json)
        ? json.map((saved: unknown, index) => (IsPlainObject(saved) ? ItemFromJson(saved, index) : saved))
        : json;
}

function ItemFromJson(saved: Record<string, unknown>, index: number): object {
    const item: Record<string, unknown> = {};
    for (const [name, json] of Object.entries(saved)) {
        const setting = ItemSettings.get(name);
        if (setting) item[name] = FromJson(`items[${index}].${name}`, setting, json);
        else if (name === "data") item.data = json;
        else carried.set(item, { ...carried.get(item), [name]: json });
    }
    return item;
}

/** The saved items with X negated in one space. */
export function MirrorItems(json: unknown, space: Space): unknown {
    const mirror = (saved: Record<string, unknown>) =>
        Object.fromEntries(
            Object.entries(saved).map(([name, value]) => [name, ItemSettings.get(name)?.space === space ? FlipX(value) : value])
        );
    return Array.isArray(json) ? json.map((saved: unknown) => (IsPlainObject(saved) ? mirror(saved) : saved)) : json;
}
