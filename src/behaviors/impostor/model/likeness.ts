import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { PluginsOf } from "../../../babylon/materials.js";
import { ThinMatricesOf } from "../../../babylon/nodes.js";
import { ForOneTask } from "../../../core/forOneTask.js";
import type { Pace } from "../atlas/pace.js";
import { IsStock } from "./materials.js";
import { MatrixBelow, type Model, type ModelPart } from "./model.js";
import { AreNear } from "./thinParts.js";

// Which models would bake alike: first by a quick key, and then, once for each key, by what they are made of.

/** A part that has moved by this share of its box's diagonal, as by 0.04 radians about a corner, still looks the same from afar. */
const MOST_SHIFT = 0.04;

const HasInnerInstances = ({ thin }: Model, part: ModelPart) => part.hasThinInstances && !thin;
const FlagsOf = ({ parts }: Model, { source, isTinted }: ModelPart) =>
    [source.sideOrientation, source.useVertexColors, source.hasVertexAlpha, parts.length > 1 && isTinted].join();

/** Equal for models that share their geometries and materials, and place them alike. */
export function KeyOf(model: Model): string {
    const describe = (part: ModelPart) =>
        [
            HasInnerInstances(model, part) ? `thin ${part.source.uniqueId}` : part.source.geometry?.uniqueId,
            part.source.material?.uniqueId,
            FlagsOf(model, part),
            ...Array.from(part.matrix.m, (each) => Math.round(each * 1e4)),
        ].join();
    return model.parts.map(describe).sort().join(" ");
}

/** Equal for models whose parts have equal vertices and materials, wherever they are placed. */
export async function ContentOf(model: Model, pace: Pace): Promise<string> {
    const descriptions: string[] = [];
    for (const part of model.parts) {
        const { source } = part;
        const matrices = HasInnerInstances(model, part) && ThinMatricesOf(source)?.subarray(0, 16 * source.thinInstanceCount);
        descriptions.push(FlagsOf(model, part), String(matrices && Hash(matrices)), String(Hash(source.getIndices() ?? [])));
        for (const kind of VertexKindsOf(source).sort()) {
            descriptions.push(`${kind} ${Hash(source.getVerticesData(kind) ?? [])}`);
            await pace.breathe();
        }
        for (const subMesh of source.subMeshes ?? [])
            descriptions.push(`${subMesh.indexCount} ${Describe(subMesh.getMaterial())}`);
    }
    return descriptions.join("\n");
}

export function VertexKindsOf(mesh: Mesh): string[] {
    return mesh.getVerticesDataKinds().filter((kind) => mesh.getVertexBuffer(kind)?.getIsInstanced() === false);
}

/** For models of equal content: whether each part is in nearly the same place in both, or else is one that moves. */
export function ArePlacedAlike(a: Model, b: Model): boolean {
    return a.parts.every((part, index) => {
        const other = b.parts[index];
        return LookAlike(part, other) || Moves(a, part) || Moves(b, other);
    });
}

/** Whether no corner of a part's box is further from where it is in the other model than a far view would show. */
function LookAlike({ source, matrix }: ModelPart, other: ModelPart): boolean {
    const corners = source.getBoundingInfo().boundingBox.vectors;
    const [own, others] = [matrix, other.matrix].map((each) =>
        corners.map((corner) => Vector3.TransformCoordinates(corner, each))
    );
    const most = MOST_SHIFT * Vector3.Distance(own[0], own[1]);
    return own.every((corner, index) => Vector3.Distance(corner, others[index]) <= most);
}

const TargetsOf = ForOneTask(
    (groups: readonly AnimationGroup[]) =>
        new Set(groups.flatMap((group) => group.targetedAnimations.map(({ target }) => target as Node)))
);

function Moves({ root, thin }: Model, { mesh, matrix }: ModelPart): boolean {
    if (thin || mesh.isDisposed()) return false;
    const scene = mesh.getScene();
    const animated = TargetsOf(scene.animationGroups);
    for (let node: Node | null = mesh; node && node !== root; node = node.parent) {
        if (node.animations.length > 0 || animated.has(node) || scene.getAnimatableByTarget?.(node)) return true;
    }
    return !AreNear(matrix, MatrixBelow(mesh, root));
}

/** Two FNV-1a hashes of the numbers' bits, as one number. */
function Hash(numbers: ArrayLike<number>): number {
    const words = new Uint32Array(Float32Array.from(numbers).buffer);
    let [low, high] = [0x811c9dc5, words.length];
    for (const word of words) {
        low = Math.imul(low ^ word, 0x01000193);
        high = Math.imul(high ^ (word >>> 13) ^ (low >>> 19), 0x01000193);
    }
    return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Members that differ between a thing and its clone, that change as the scene loads, or that do work when they are read. */
const IGNORED =
    /^(?:_|on[A-Z]|environment)|^(?:name|id|uniqueId|uid|url|metadata|state|checkReadyOnlyOnce|isFrozen|decalMap|spherical\w+)$/;

function Describe(material: Material | null): string {
    if (!material || !IsStock(material)) return String(material?.uniqueId);
    const plugins = PluginsOf(material).filter((plugin) => (plugin as { isEnabled?: boolean }).isEnabled !== false);
    return [material, ...plugins].map(DescribeMembers).join(";");
}

function DescribeMembers(object: object): string {
    const names = new Set<string>();
    for (let owner: object | null = object; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner) as object)
        for (const name of Object.getOwnPropertyNames(owner)) if (!IGNORED.test(name)) names.add(name);
    return [...names]
        .sort()
        .map((name) => [name, DescribeValue(Reflect.get(object, name))])
        .filter(([, value]) => value !== "")
        .join();
}

function DescribeValue(value: unknown): string {
    if (typeof value === "number" || typeof value === "boolean" || typeof value === "string") return String(value);
    if (typeof value !== "object" || value === null) return "";
    if ("asArray" in value) return (value as { asArray(): number[] }).asArray().join();
    if ("getInternalTexture" in value)
        return `${(value as BaseTexture).getInternalTexture()?.uniqueId} ${DescribeMembers(value)}`;
    return "";
}
