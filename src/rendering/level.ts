import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SetDrawStep, type Draw, type DrawStep } from "../babylon/overrides/draw.js";
import { MasterOf } from "../babylon/nodes.js";
import { Poser } from "../facing/poser.js";
import { Authored } from "../facing/prepare.js";
import { ReadAuthored, ReadPivot } from "../facing/runtime/authored.js";
import type { Billboard } from "../facing/runtime/billboard.js";
import type { Feature } from "../facing/runtime/feature.js";
import { DrawOrder } from "./order.js";

const authored = new Authored();

/**
 * A billboard as a level of detail. Babylon draws a level with the matrix of each mesh that it stands in for, so
 * that is its authored transform, and it has one pose for each of them.
 */
export class Level implements Feature, DrawStep {
    readonly order = DrawOrder.level;
    private readonly poses = new WeakMap<AbstractMesh, { poser: Poser; matrix: Matrix }>();
    private readonly standIns = new WeakMap<InstancedMesh, InstancedMesh>();

    constructor(private readonly billboard: Billboard) {
        SetDrawStep(billboard.node as Mesh, this, true);
    }

    dispose(): void {
        SetDrawStep(this.billboard.node as Mesh, this, false);
    }

    beforeDraw(draw: Draw): boolean {
        if (draw.instances && MasterOf(draw.mesh)) draw.instances = draw.instances.map((instance) => this.standInFor(instance));
        return true;
    }

    matrixFor(master: AbstractMesh): Matrix {
        const { billboard } = this;
        const values = billboard.store.poll();
        const viewer = values.enabled ? billboard.runtime.viewers.current() : null;
        const world = master.getWorldMatrix();
        if (!viewer) return world;

        let pose = this.poses.get(master);
        if (!pose) {
            pose = { poser: new Poser(values), matrix: new Matrix() };
            pose.poser.reserve(1);
            this.poses.set(master, pose);
        }
        const { poser, matrix } = pose;
        billboard.poser.share(poser);
        ReadAuthored(master, world, authored);
        if (billboard.node.isUsingPivotMatrix()) ReadPivot(billboard.node, authored.pivot);
        poser.prepare(0, authored);
        poser.solve(0, viewer, matrix.asArray());
        matrix.markAsUpdated();
        return matrix;
    }

    /** The instance as this level draws it. The instance itself, and so its children, stay unturned. */
    private standInFor(instance: InstancedMesh): InstancedMesh {
        let standIn = this.standIns.get(instance);
        if (!standIn) {
            standIn = Object.create(instance, {
                getWorldMatrix: { value: () => this.matrixFor(instance) },
                getBoundingInfo: { value: () => instance.getBoundingInfo() },
            }) as InstancedMesh;
            this.standIns.set(instance, standIn);
        }
        return standIn;
    }
}
