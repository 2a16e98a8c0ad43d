// Code that finds a thing in its scene. Names repeat, and Babylon's getters give the first.
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Node } from "@babylonjs/core/node.js";

export function CodeToFindNode(node: Node): string {
    const scene = node.getScene();
    if (scene.getNodeByName(node.name) === node) return `scene.getNodeByName(${JSON.stringify(node.name)})`;
    return CodeToFindAmong("scene.getNodes()", scene.getNodes(), node);
}

export function CodeToFindMaterial(material: Material): string {
    // A material that a file names and the scene lacks has a name alone.
    const scene = (material as Partial<Material>).getScene?.();
    if (scene && scene.getMaterialByName(material.name) !== material)
        return CodeToFindAmong("scene.materials", scene.materials, material);
    return `scene.getMaterialByName(${JSON.stringify(material.name)})`;
}

function CodeToFindAmong<Thing extends { name: string }>(list: string, things: readonly Thing[], thing: Thing): string {
    const index = things.filter(({ name }) => name === thing.name).indexOf(thing);
    return `${list}.filter(({ name }) => name === ${JSON.stringify(thing.name)})[${index}]`;
}
