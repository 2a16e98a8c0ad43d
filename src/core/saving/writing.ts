import type { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsNode, SameValue } from "../../settings/check.js";
import type { Setting } from "../../settings/setting.js";
import type { SettingsStore } from "../../settings/store.js";
import type { EntryPart, Reference } from "./entry.js";

/** The part for a behaviour: what differs from the defaults, and whatever it carries from the file it came from. */
export function WritePart(store: SettingsStore, refer: (node: Node) => Reference): EntryPart {
    const { schema } = store;
    const values = store.poll();
    const part: EntryPart = schema.isImplied ? {} : { type: schema.type };
    if (store.carried) Object.assign(part, JSON.parse(JSON.stringify(store.carried)));
    for (const name of schema.names) {
        const setting = schema.settings[name];
        const value = values[name];
        if (SameValue(setting, value, schema.defaults[name])) continue;
        const json = IsNode(value) ? refer(value) : ToJson(setting, value);
        // A point held by reference can go bad unseen. JSON would write null, and the whole part would be lost.
        const isBadPoint = setting.kind === "place" && Array.isArray(json) && !json.every(Number.isFinite);
        if (!isBadPoint) part[name] = json;
    }
    return part;
}

/** The saved form of any value but a node. */
export function ToJson(setting: Setting, value: unknown): unknown {
    if (value === null) return null;
    switch (setting.kind) {
        case "boolean":
        case "choice":
            return value;
        case "number":
            return value === Infinity ? "Infinity" : value;
        case "color":
        case "custom":
            if (setting.toJson) return setting.toJson(value);
            return Array.isArray(value) ? [...(value as unknown[])] : value;
        case "offset":
            return (value as Vector2).asArray();
        default: {
            // A point may be any object with these three.
            const { x, y, z } = value as Vector3;
            return [x, y, z];
        }
    }
}

/** Babylon turns a left-handed scene into glTF's right-handed space, and back, by negating X. */
export function FlipX(value: unknown): unknown {
    return Array.isArray(value) && typeof value[0] === "number" ? [0 - value[0], ...(value.slice(1) as unknown[])] : value;
}
