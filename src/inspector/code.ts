import type { Node } from "@babylonjs/core/node.js";
import { ImpostorAtlas } from "../impostors/atlas/atlas.js";
import { ToJson } from "../persistence/entry.js";
import { IsNode, SameValue } from "../settings/check.js";
import type { SettingsStore } from "../settings/store.js";
import type { SettingName, Values } from "../settings/types.js";

/**
 * The line that gives a node a behaviour with these settings.
 * @param withGlobals write it for a page of script tags, such as the online Playground
 */
export function CodeFor(node: Node, store: SettingsStore, withGlobals: boolean): string {
    const [kit, babylon] = withGlobals ? ["BillboardKit.", "BABYLON."] : ["", ""];
    const find = (other: Node) => `scene.getNodeByName(${JSON.stringify(other.name)})`;
    const write = (value: Values[SettingName]): string => {
        if (IsNode(value)) return find(value);
        if (value instanceof ImpostorAtlas)
            return `await ${kit}LoadImpostorAsync(${JSON.stringify(`${node.name}.impostor`)}, scene)`;
        if (typeof value === "number") return String(value);
        const json = ToJson(value);
        return Array.isArray(json) && !Array.isArray(value)
            ? `new ${babylon}Vector${json.length}(${json.join(", ")})`
            : JSON.stringify(json);
    };

    const { schema } = store;
    const values = store.poll();
    const options = schema.names
        .filter((name) => !SameValue(schema.settings[name], values[name], schema.defaults[name]))
        .map((name) => `${name}: ${write(values[name])}`);
    return `${find(node)}.addBehavior(new ${kit}${schema.title}Behavior(${options.length > 0 ? `{ ${options.join(", ")} }` : ""}));`;
}
