import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { ToJson } from "../../core/saving/writing.js";
import { IsNode, SameValue } from "../../settings/check.js";
import { IsSelfChecked } from "../../settings/setting.js";
import type { Inspected } from "./inspected.js";

/**
 * The line that gives a node a behaviour with these settings.
 * @param withGlobals write it for a page of script tags, such as the online Playground
 */
export function CodeFor(node: TransformNode, { behavior, definition }: Inspected, withGlobals: boolean): string {
    const prefixes = withGlobals ? { kit: "BillboardKit.", babylon: "BABYLON." } : { kit: "", babylon: "" };
    const { schema } = behavior._kitStore;
    const values = behavior._kitStore.poll();
    const write = (name: string): string => {
        const setting = schema.settings[name];
        const value = values[name];
        const { code } = definition.hints[name];
        if (code) return code(value, node, prefixes);
        if (IsNode(value)) return Find(value);
        if (typeof value === "number") return String(value);
        const json = ToJson(setting, value);
        if (IsSelfChecked(setting) || !Array.isArray(json)) return JSON.stringify(json);
        return `new ${prefixes.babylon}Vector${json.length}(${json.join(", ")})`;
    };

    const changed = schema.names.filter((name) => !SameValue(schema.settings[name], values[name], schema.defaults[name]));
    const pairs = changed.map((name) => `${name}: ${write(name)}`);
    const options = pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "";
    return `${Find(node)}.addBehavior(new ${prefixes.kit}${schema.title}Behavior(${options}));`;
}

function Find(node: Node): string {
    return `scene.getNodeByName(${JSON.stringify(node.name)})`;
}
