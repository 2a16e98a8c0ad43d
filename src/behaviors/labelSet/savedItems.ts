import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { FlipX } from "../../core/saving/handedness.js";
import { FromJson } from "../../core/saving/reading.js";
import { ToJson } from "../../core/saving/writing.js";
import { IsPlainObject } from "../../settings/check.js";
import type { FileContext, Space } from "../../settings/setting.js";
import { CheckItem, ItemSettings, RepeatedId } from "../textLabel/items.js";
import { LONGEST_TEXT } from "../textLabel/settings.js";
import type { LabelItem } from "../textLabel/types.js";

/** The keys of a saved item that this version does not know, kept for the next save. */
const carried = new WeakMap<object, Record<string, unknown>>();

/** The saved form of each item that could not be read. A disabled item keeps its place in the list, until the app enables it. */
const unread = new WeakMap<object, unknown>();

export function ItemsToJson(items: readonly LabelItem[]): unknown[] {
    let hasWarned = false;
    return items.map((item, index) => {
        if (item.enabled === false && unread.has(item)) return JSON.parse(JSON.stringify(unread.get(item))) as unknown;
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

/** In a file, a damaged item costs only itself. What a person has typed is left for the setting's check to refuse. */
export function ItemsFromJson(json: unknown, file?: FileContext): unknown {
    if (!Array.isArray(json)) return json;
    const problems: string[] = [];
    const ids = new Set<unknown>();
    const items = json.map((saved: unknown, index) => {
        try {
            const item = IsPlainObject(saved) ? ItemFromJson(saved, index, file) : saved;
            if (!file) return item;
            CheckItem(item, index);
            if (item.id !== undefined && ids.has(item.id)) throw RepeatedId(item.id, index, "an earlier item");
            ids.add(item.id);
            return item;
        } catch (error) {
            if (!file) throw error;
            problems.push((error as Error).message);
            return StandInFor(saved);
        }
    });
    const count = problems.length > 1 ? `${problems.length} saved items are` : "a saved item is";
    if (problems.length > 0) file?.warn(`${count} kept but not shown, because ${problems[0]}`);
    return items;
}

function StandInFor(saved: unknown): LabelItem {
    const { text, data } = IsPlainObject(saved) ? saved : { text: "", data: undefined };
    const item = {
        text: typeof text === "string" ? text.slice(0, LONGEST_TEXT) : "",
        position: Vector3.Zero(),
        enabled: false,
        data,
    };
    unread.set(item, saved);
    return item;
}

function ItemFromJson(saved: Record<string, unknown>, index: number, file?: FileContext): object {
    const item: Record<string, unknown> = {};
    for (const [name, json] of Object.entries(saved)) {
        const setting = ItemSettings.get(name);
        if (setting) item[name] = FromJson(`items[${index}].${name}`, setting, json, file);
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
