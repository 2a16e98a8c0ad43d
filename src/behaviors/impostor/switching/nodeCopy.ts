import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { IsAbstractMesh } from "../../../babylon/nodes.js";
import { TintOf } from "../model/tints.js";
import type { ImpostorCounts } from "../types.js";
import { Copy, type Species } from "./copy.js";
import { SCALE, SPHERE_SIZE, Switch, WriteSphere, type Eye } from "./switch.js";

/** How far the alphas of its parts' instance colours may differ. */
const MOST_ALPHA_SPREAD = 0.25;

const scratch = new Matrix();
const rule = new Switch();
const sphere = new Float64Array(SPHERE_SIZE);

/** A copy that is a node: a mesh, a clone, an instance or the root of a hierarchy. */
export class NodeCopy extends Copy {
    /** The share of the pixels that mesh and impostor have together in its pass. */
    shown = 1;
    meshShare = 1;

    /** @param toNode from the model's space to the node's, where that is a part rather than a root */
    constructor(
        species: Species,
        readonly node: TransformNode,
        meshes: readonly AbstractMesh[],
        private readonly toNode: Matrix | null = null
    ) {
        super(species, meshes);
    }

    /** From the model's space to the world. Read it at once. */
    get world(): Matrix {
        const world = this.node.getWorldMatrix();
        return this.toNode?.multiplyToRef(world, scratch) ?? world;
    }

    /** An impostor fades as a whole. */
    override get mayBeImpostor(): boolean {
        const { look, model } = this.species;
        if (!super.mayBeImpostor) return false;
        if (!look?.header.isBlended || this.meshes.length < 2 || !model.parts.some(({ isTinted }) => isTinted)) return true;
        const alphas = this.meshes.map((mesh, index) => (model.parts[index].isTinted ? (TintOf(mesh)?.a ?? 1) : 1));
        return Math.max(...alphas) - Math.min(...alphas) <= MOST_ALPHA_SPREAD;
    }

    place(eye: Eye): boolean {
        const away = this.measure(eye, this.mayBeImpostor);
        this.shown = rule.shownAt(away);
        this.meshShare = this.shown * rule.meshShareAt(away, sphere[SCALE]);
        return this.meshShare < this.shown;
    }

    fallBack(): void {
        this.meshShare = this.shown;
    }

    narrow(): boolean {
        return true;
    }

    isInRange(eye: Eye): boolean {
        const away = this.measure(eye, false);
        return rule.shownAt(away) > 0;
    }

    count(eye: Eye, isLive: boolean, counts: ImpostorCounts): void {
        const node = this.lead ?? this.node;
        if (!node.isEnabled() || (IsAbstractMesh(node) && !node.isVisible)) return;
        const away = this.measure(eye, isLive && !this.wasHeldBack);
        if (rule.shownAt(away) === 0) return;
        const meshShare = rule.meshShareAt(away, sphere[SCALE]);
        if (meshShare > 0) counts.meshes++;
        if (meshShare < 1) counts.impostors++;
    }

    dispose(): void {}

    /** Sets the switch and the sphere. @returns its distance */
    private measure(eye: Eye, hasImpostor: boolean): number {
        const { range, look, center } = this.species;
        rule.set(range, hasImpostor && look ? look.texelSize : null, eye);
        WriteSphere(this.world.m, center, sphere, 0);
        return rule.distanceOf(sphere, 0);
    }
}
