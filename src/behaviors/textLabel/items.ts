import { Check, Describe, IsPlainObject } from "../../settings/check.js";
import { Enabled, type CustomSetting, type Setting } from "../../settings/setting.js";
import { Text, TextTable } from "./settings.js";
import type { LabelItem, TextSettings } from "./types.js";

const Id: CustomSetting = {
    ...Text,
    label: "Id",
    check: (value, refuse) =>
        typeof value === "string" || Number.isFinite(value) ? value : refuse("is no id; use a string or a number"),
};

/** The row of each setting that an item may have. */
export const ItemSettings: ReadonlyMap<string, Setting> = new Map<string, Setting>([
    ["id", Id],
    ["text", Text],
    ["position", { ...TextTable.worldOffset, label: "Position", space: "model" }],
    ["enabled", Enabled],
    ...Object.entries<Setting>(TextTable),
]);

/** These differ from item to item, and so are no part of what items share. */
const OWN = new Set([
    "id",
    "text",
    "position",
    "priority",
    "normal",
    "minDistance",
    "maxDistance",
    "alpha",
    "scale",
    "bar",
    "data",
]);

/** Tweens overshoot, so any finite value of these is taken, and clamped. */
const TWEENED = new Set(["alpha", "scale", "bar"]);

/** @throws an error that gives the index and the cause */
export function CheckItem(item: unknown, index: number): asserts item is LabelItem {
    if (!IsPlainObject(item)) throw new Error(`items[${index}] ${Describe(item)} is not an item; use { text, position }.`);
    try {
        for (const name of ["text", "position"]) Check(name, ItemSettings.get(name) as Setting, item[name]);
        for (const name in item) {
            if (name === "text" || name === "position" || name === "data" || item[name] === undefined) continue;
            if (!(TWEENED.has(name) && Number.isFinite(item[name]))) Check(name, SettingOf(name), item[name]);
        }
        const { minDistance = 0, maxDistance = Infinity } = item as Partial<TextSettings>;
        if (minDistance > maxDistance) throw new Error(`minDistance ${minDistance} is above maxDistance ${maxDistance}.`);
    } catch (error) {
        (error as Error).message = `items[${index}].${(error as Error).message}`;
        throw error;
    }
}

/** @throws if two items have one id */
export function CheckIds(items: readonly LabelItem[]): void {
    const indices = new Map<unknown, number>();
    items.forEach(({ id }, index) => {
        if (id === undefined) return;
        if (indices.has(id)) throw RepeatedId(id, index, `items[${indices.get(id)}]`);
        indices.set(id, index);
    });
}

export function RepeatedId(id: unknown, index: number, other: string): Error {
    return new Error(`items[${index}].id ${Describe(id)} is also that of ${other}; give each item its own.`);
}

/** The settings of an item that items tend to share, or null if it has none. They are not checked. */
export function SharedSettingsOf(item: LabelItem): Record<string, unknown> | null {
    let shared: Record<string, unknown> | null = null;
    for (const name in item) {
        const value = item[name as keyof LabelItem];
        if (OWN.has(name) || value === undefined) continue;
        shared ??= {};
        shared[name] = value;
    }
    return shared;
}

/** @throws if any is not valid. @returns them with their vectors and lists copied */
export function CheckSettings(settings: Record<string, unknown>): Partial<TextSettings> {
    return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, Check(name, SettingOf(name), value)]));
}

function SettingOf(name: string): Setting {
    const setting = ItemSettings.get(name);
    if (setting) return setting;
    throw new Error(
        `${name} is no setting of an item; put your own values in data, or use one of ${[...ItemSettings.keys()].join(", ")}.`
    );
}
