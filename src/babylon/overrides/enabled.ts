import type { Node } from "@babylonjs/core/node.js";
import { DefineWrapper, SetOverrides } from "../overrideSet.js";
import { SideTable } from "../state.js";

export interface EnabledListener {
    /** Called when the node or an ancestor may have been enabled or disabled. */
    checkEnabled(): void;
}

const listeners = new SideTable<Node, readonly EnabledListener[]>("enabledListeners");

/** Babylon 9.0 has no observable for a node that an ancestor disables. */
const EnabledOverrides = DefineWrapper<Node>("enabled", ["_syncParentEnabledState"], (node, synchronize) => {
    synchronize();
    for (const listener of listeners.get(node) ?? []) listener.checkEnabled();
});

export function SetEnabledListener(node: Node, listener: EnabledListener, on: boolean): void {
    const others = listeners.get(node)?.filter((other) => other !== listener) ?? [];
    const all = on ? [...others, listener] : others;
    listeners.set(node, all.length > 0 ? all : undefined);
    SetOverrides(node, EnabledOverrides, all.length > 0);
}
