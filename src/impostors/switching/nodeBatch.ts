import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsAbstractMesh, IsListedInScene } from "../../babylon/nodes.js";
import { Unproxied } from "../../babylon/state.js";
import { Batch, FlagsOf, type ImpostorCounts } from "./batch.js";
import type { Part } from "../model/model.js";
import { Replace, type Replacer } from "./nearMesh.js";
import { SPHERE_SIZE, WriteSphere } from "./switching.js";

/** How far the camera may go from the origin of the matrices, in radii of the model. */
const ORIGIN_REACH = 1000;
const offset = new Vector3();

/** A copy that is a node: a mesh, a clone, an instance or the root of a hierarchy. */
export class NodeCopy extends Unproxied implements Replacer {
    readonly sphere = new Float64Array(SPHERE_SIZE);
    /** Its place among the quad's instances, or -1 while it is not drawn. */
    slot = -1;
    updateFlag = NaN;
    readonly restores: (() => void)[];

    constructor(
        private readonly batch: NodeBatch,
        readonly node: TransformNode,
        readonly parts: readonly Part[]
    ) {
        super();
        this.restores = parts.map((part) => Replace(part, this));
    }

    share(): number {
        return this.slot < 0 ? 0 : (this.batch.currentRule()?.shareOf(this.sphere, 0) ?? 0);
    }

    isShown(listed: ReadonlySet<AbstractMesh>): boolean {
        const { node, parts } = this;
        for (const { mesh } of parts) if (IsDrawn(mesh, listed)) return true;
        return parts.length === 0 && (IsAbstractMesh(node) ? IsDrawn(node, listed) : node.isEnabled() && IsListedInScene(node));
    }
}

export function IsDrawn(mesh: AbstractMesh, listed: ReadonlySet<AbstractMesh>): boolean {
    return mesh.isVisible && mesh.visibility > 0 && mesh.isEnabled() && listed.has(mesh);
}

/** Nodes that look alike. Their matrices are uploaded again only when one has changed. */
export class NodeBatch extends Batch {
    readonly copies = new Set<NodeCopy>();
    private matrices = new Float32Array(0);
    private colours: Float32Array | null = null;

    add(node: TransformNode, parts: readonly Part[]): NodeCopy {
        const copy = new NodeCopy(this, node, parts);
        this.copies.add(copy);
        for (const each of [node, ...parts.map(({ mesh }) => mesh)]) this.replaced.add(each);
        return copy;
    }

    remove(copy: NodeCopy): void {
        this.copies.delete(copy);
        for (const each of [copy.node, ...copy.parts.map(({ mesh }) => mesh)]) this.replaced.delete(each);
        for (const restore of copy.restores) restore();
    }

    count({ slot, sphere }: NodeCopy, counts: ImpostorCounts): void {
        const share = this.drawnRule.shareOf(sphere, 0);
        if (slot >= 0 && share < 1) counts.meshes++;
        if (slot >= 0 && share > 0) counts.impostors++;
    }

    protected update(listed: ReadonlySet<AbstractMesh>): NodeCopy | null {
        const { mesh, center } = this.quad;
        const hasGrown = this.matrices.length < 16 * this.copies.size;
        if (hasGrown) [this.matrices, this.colours] = [new Float32Array(32 * this.copies.size), null];
        const { matrices, colours } = this;
        const hasNewOrigin = this.followCamera();
        let [count, hasMoved, hasRecoloured] = [0, false, false];
        let first: NodeCopy | undefined;
        for (const copy of this.copies) {
            if (!copy.isShown(listed)) {
                copy.slot = -1;
                continue;
            }
            first ??= copy;
            const world = copy.node.computeWorldMatrix();
            if (hasGrown || hasNewOrigin || copy.slot !== count || copy.updateFlag !== world.updateFlag) {
                world.copyToArray(matrices, 16 * count);
                world
                    .getTranslationToRef(offset)
                    .subtractInPlace(mesh.position)
                    .toArray(matrices, 16 * count + 12);
                WriteSphere(world.m, center, copy.sphere, 0);
                hasMoved = true;
            }
            copy.updateFlag = world.updateFlag;
            copy.slot = count++;
            hasRecoloured = this.takeColour(copy) || hasRecoloured;
        }
        if (hasGrown) this.quad.setMatrices(matrices, count);
        mesh.thinInstanceCount = Math.max(count, 1);
        if (hasMoved && !hasGrown) mesh.thinInstanceBufferUpdated("matrix");
        if (hasGrown || colours !== this.colours) mesh.thinInstanceSetBuffer("color", this.colours, 4, false);
        else if (hasRecoloured) mesh.thinInstanceBufferUpdated("color");
        if (first?.parts[0]) Object.assign(mesh, FlagsOf(first.parts[0].mesh));
        return first ?? null;
    }

    /** In a large world, 32-bit matrices are exact only from an origin near the camera. @returns whether it was moved */
    private followCamera(): boolean {
        const { scene, viewers } = this.runtime;
        const { position } = this.quad.mesh;
        const camera = scene.floatingOriginMode ? viewers.current()?.position : undefined;
        if (!camera) return false;
        const isFar =
            Vector3.Distance(offset.set(camera.x, camera.y, camera.z), position) >
            ORIGIN_REACH * this.look.atlas._content.header.radius;
        if (isFar) position.copyFrom(offset);
        return isFar;
    }

    /** @returns whether it has changed */
    private takeColour({ parts, slot }: NodeCopy): boolean {
        const buffers = parts[0]?.mesh.instancedBuffers as Record<string, Color4 | null | undefined> | undefined;
        const colour = buffers?.color ?? buffers?.instanceColor;
        if (!colour && !this.colours) return false;
        const colours = (this.colours ??= new Float32Array(this.matrices.length / 4).fill(1));
        const at = 4 * slot;
        const [red, green, blue] = [Math.fround(colour?.r ?? 1), Math.fround(colour?.g ?? 1), Math.fround(colour?.b ?? 1)];
        if (colours[at] === red && colours[at + 1] === green && colours[at + 2] === blue) return false;
        colours.set([red, green, blue], at);
        return true;
    }
}
