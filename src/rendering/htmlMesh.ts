import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { SideTable } from "../babylon/state.js";

// An `HtmlMesh` of @babylonjs/addons is an element behind the canvas, seen through a hole that its mesh keeps clear.

type HtmlMesh = AbstractMesh & { element?: HTMLElement };

const ALPHA_COMBINE = 2;
const ZERO = 0;
const ONE_MINUS_SRC_ALPHA = 0x303;
const fades = new SideTable<HTMLElement, Animation>("elementFade");

export function IsHtmlMesh(node: Node): node is HtmlMesh {
    return (node as { isHtmlMesh?: boolean }).isHtmlMesh === true;
}

/** A paused animation changes how the element looks and leaves its own style alone. */
export function ShowElement({ element }: HtmlMesh, opacity: number): void {
    if (!element) return;
    fades.get(element)?.cancel();
    const look = opacity > 0 ? { opacity } : { opacity, visibility: "hidden" };
    fades.set(element, opacity < 1 ? element.animate([look, look], { fill: "both" }) : undefined);
}

/**
 * The mesh keeps its hole clear by being drawn first, with depth alone. An overlay comes last, and so must erase.
 * @returns what puts the engine's state back
 */
export function EraseCanvas(engine: AbstractEngine): () => void {
    const mode = Math.max(engine.getAlphaMode(), 0);
    engine.setColorWrite(true);
    engine.setAlphaMode(ALPHA_COMBINE, true);
    engine.alphaState.setAlphaBlendFunctionParameters(ZERO, ONE_MINUS_SRC_ALPHA, ZERO, ONE_MINUS_SRC_ALPHA);
    return () => {
        engine.setAlphaMode(mode, true);
        engine.setColorWrite(false);
    };
}
