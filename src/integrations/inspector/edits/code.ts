import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { CodeToFindNode } from "../../../core/editing/lookup.js";
import { ToJson } from "../../../core/saving/writing.js";
import { IsNode, SameValue } from "../../../settings/check.js";
import { IsSelfChecked } from "../../../settings/setting.js";
import type { Inspected } from "./inspected.js";

/** @param withGlobals write for a page of script tags, such as the online Playground */
function PrefixesFor(withGlobals: boolean): { kit: string; babylon: string } {
    return withGlobals ? { kit: "BillboardKit.", babylon: "BABYLON." } : { kit: "", babylon: "" };
}

export function PageHasGlobals(): boolean {
    return "BillboardKit" in globalThis;
}

/** The line that gives a node a behaviour with these settings. */
export function CodeFor(node: TransformNode, inspected: Inspected, withGlobals: boolean): string {
    const store = inspected.behavior._kitStore;
    const { names, settings, defaults, title } = store.schema;
    const values = store.poll();
    const changed = names.filter((name) => !SameValue(settings[name], values[name], defaults[name]));
    const pairs = changed.map((name) => `${name}: ${CodeForValue(node, inspected, name, withGlobals)}`);
    const options = pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "";
    return `${CodeToFindNode(node)}.addBehavior(new ${PrefixesFor(withGlobals).kit}${title}Behavior(${options}));`;
}

/** The line that assigns one setting. */
export function CodeForSetting(node: TransformNode, inspected: Inspected, name: string, withGlobals: boolean): string {
    const { kit } = PrefixesFor(withGlobals);
    const behavior = `${kit}GetBehavior(${CodeToFindNode(node)}, ${kit}${inspected.behavior._kitStore.schema.title}Behavior)`;
    return `${behavior}.${name} = ${CodeForValue(node, inspected, name, withGlobals)};`;
}

function CodeForValue(node: TransformNode, { behavior, definition }: Inspected, name: string, withGlobals: boolean): string {
    const prefixes = PrefixesFor(withGlobals);
    const setting = behavior._kitStore.schema.settings[name];
    const value = behavior._kitStore.poll()[name];
    const { code } = definition.hints[name];
    if (value === null || typeof value === "number") return String(value);
    if (code) return code(value, node, prefixes);
    if (IsNode(value)) return CodeToFindNode(value);
    const json = ToJson(setting, value);
    if (IsSelfChecked(setting) || !Array.isArray(json)) return JSON.stringify(json);
    return `new ${prefixes.babylon}Vector${json.length}(${json.join(", ")})`;
}
