import type { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsEmbeddedFile, IsNode, SameValue, type EmbeddedFile } from "../../settings/check.js";
import type { Setting } from "../../settings/setting.js";
import type { SettingsStore } from "../../settings/store.js";
import type { EntryPart, Reference } from "./entry.js";

/**
 * The part for a behaviour: what differs from the defaults, and whatever it carries from the file it came from.
 * @param files gets the files that are embedded in the part
 */
export function WritePart(store: SettingsStore, refer: (node: Node) => Reference, files: EmbeddedFile[] = []): EntryPart {
    const { schema } = store;
    const values = store.poll();
    const part: EntryPart = schema.isImplied ? {} : { type: schema.type };
    for (const [name, json] of Object.entries(store.carried ?? {}))
        part[name] = schema.files.includes(name) ? json : (JSON.parse(JSON.stringify(json)) as unknown);
    for (const name of schema.names) {
        const setting = schema.settings[name];
        const value = values[name];
        if (SameValue(setting, value, schema.defaults[name])) continue;
        const json = IsNode(value) ? refer(value) : ToJson(setting, value);
        // A point held by reference can go bad unseen. JSON would write null, and the whole part would be lost.
        const isBadPoint = setting.kind === "place" && Array.isArray(json) && !json.every(Number.isFinite);
        if (!isBadPoint) part[name] = json;
    }
    for (const name of schema.files) {
        if (!IsEmbeddedFile(part[name])) continue;
        // A copy, because the data may be taken out of it.
        const file = { ...part[name] };
        part[name] = file;
        files.push(file);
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
