import { ShaderStore } from "@babylonjs/core/Engines/shaderStore.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.js";
import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

const READS_COLOUR = /\b(?:instanceColor|vertexColorMixing|(?:attribute|in)\s+(?:\w+\s+)*color)\b/;

/** A NodeMaterial has another `buildId` once its graph has changed. */
const answers = new WeakMap<Material, { buildId: number | undefined; readsColours: boolean }>();

/** Whether each copy may give a mesh a colour, and its material would show that. */
export function IsTinted(mesh: AbstractMesh, areCopiesThin: boolean): boolean {
    return HasColours(mesh, areCopiesThin) && (!mesh.material || ReadsColours(mesh.material));
}

/** The colour of one node of a tinted part. */
export function TintOf({ instancedBuffers }: AbstractMesh): Color4 | undefined {
    const given = instancedBuffers as Record<string, Color4 | null | undefined> | undefined;
    return given?.color ?? given?.instanceColor ?? undefined;
}

function HasColours(mesh: AbstractMesh, areCopiesThin: boolean): boolean {
    if (areCopiesThin) return mesh.isVerticesDataPresent("instanceColor");
    const buffers = mesh.instancedBuffers as Record<string, unknown> | undefined;
    return Boolean(buffers && ("color" in buffers || "instanceColor" in buffers));
}

function ReadsColours(material: Material): boolean {
    const { buildId } = material as object as Partial<NodeMaterial>;
    const known = answers.get(material);
    if (known && known.buildId === buildId) return known.readsColours;
    const readsColours = LookForColours(material);
    answers.set(material, { buildId, readsColours });
    return readsColours;
}

/** Babylon's own materials read them. So may a shader whose text is not at hand. */
function LookForColours(material: Material): boolean {
    const blocks = (material as object as Partial<NodeMaterial>).getInputBlocks?.();
    if (blocks) return blocks.some(({ isAttribute, name }) => isAttribute && (name === "instanceColor" || name === "color"));
    const { shaderPath: path, options } = material as object as Partial<ShaderMaterial>;
    if (!path) return true;
    const store = ShaderStore.GetShadersStore(options?.shaderLanguage);
    const text =
        typeof path === "string" ? store[`${path}VertexShader`] : (path.vertexSource ?? store[`${path.vertex}VertexShader`]);
    return text === undefined || READS_COLOUR.test(text);
}
