import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import { Poser } from "../pose/poser.js";
import { Authored } from "../pose/prepare.js";
import { ReadAuthored, ReadPivot } from "./adapter/nodes.js";
import type { Billboard } from "./billboard.js";

const authored = new Authored();

/**
 * A billboard as a level of detail. Babylon draws a level with the matrix of each mesh that it stands in for, so
 * that is its authored transform, and it has one pose for each of them.
 */
export class Level {
    private readonly poses = new WeakMap<AbstractMesh, { poser: Poser; matrix: Matrix }>();
    private readonly standIns = new WeakMap<InstancedMesh, InstancedMesh>();

    constructor(private readonly billboard: Billboard) {}

    matrixFor(master: AbstractMesh): Matrix {
        const { billboard } = this;
        const values = billboard.store.poll();
        const viewer = values.enabled ? billboard.stage.viewer() : null;
        const world = master.getWorldMatrix();
        if (!viewer) return world;

        let pose = this.poses.get(master);
        if (!pose) {
            pose = { poser: new Poser(values), matrix: new Matrix() };
            pose.poser.reserve(1);
            this.poses.set(master, pose);
        }
        const { poser, matrix } = pose;
        billboard.share(poser);
        ReadAuthored(master, world, authored);
        if (billboard.node.isUsingPivotMatrix()) ReadPivot(billboard.node, authored.pivot);
        poser.prepare(0, authored);
        poser.solve(0, viewer, matrix.asArray());
        matrix.markAsUpdated();
        return matrix;
    }

    /** The instance as this level draws it. The instance itself, and so its children, stay unturned. */
    readonly standInFor = (instance: InstancedMesh): InstancedMesh => {
        return this.standIns.get(instance) ?? this.createStandIn(instance);
    };

    private createStandIn(instance: InstancedMesh): InstancedMesh {
        const standIn = Object.create(instance) as InstancedMesh;
        standIn.getWorldMatrix = () => this.matrixFor(instance);
        standIn.getBoundingInfo = () => instance.getBoundingInfo();
        this.standIns.set(instance, standIn);
        return standIn;
    }
}
