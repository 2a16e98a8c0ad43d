import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ROUNDED_REACH } from "../../facing/card.js";
import { ROUNDED, STRETCHED } from "../../facing/poseFields.js";
import { Vec } from "../../facing/vec.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import { InstanceReader } from "./instanceReader.js";

const point = new Vec();
const reach = new Vec();
const size = new Vec();

/** Keeps a mesh's box around its thin instances, whichever way they turn. */
export class Bounds {
    /** Their size or place depends on the view without limit, so they must never be culled. */
    isUnbounded = false;
    /** The box of the anchors, in the mesh's space. */
    private readonly minimum = new Vector3();
    private readonly maximum = new Vector3();
    /** The furthest that any instance reaches from its anchor, in the world, with and without the parents' scale. */
    private inheritedReach = -1;
    private ownReach = -1;

    private readonly mesh: Mesh;

    constructor(private readonly billboard: Billboard) {
        this.mesh = billboard.node as Mesh;
    }

    /** Visits every instance. */
    fit(): void {
        const { mesh, minimum, maximum } = this;
        if (!mesh.hasThinInstances) return;
        const reader = new InstanceReader(mesh);
        const { pivot } = reader.authored;
        reader.readReach(reach);

        minimum.setAll(Infinity);
        maximum.setAll(-Infinity);
        this.inheritedReach = -1;
        this.ownReach = -1;
        for (let index = 0; index < reader.count; index++) {
            const { world, ownSize } = reader.read(index);
            size.set(point.readRow(world, 0).length(), point.readRow(world, 1).length(), point.readRow(world, 2).length());
            if (!size.isFinite()) continue;
            this.inheritedReach = Math.max(this.inheritedReach, size.multiply(reach).length());
            this.ownReach = Math.max(this.ownReach, size.copy(ownSize).multiply(reach).length());

            point.readRow(reader.matrices, index * 4 + 3);
            point.addScaled(size.readRow(reader.matrices, index * 4), pivot.x);
            point.addScaled(size.readRow(reader.matrices, index * 4 + 1), pivot.y);
            point.addScaled(size.readRow(reader.matrices, index * 4 + 2), pivot.z);
            minimum.minimizeInPlaceFromFloats(point.x, point.y, point.z);
            maximum.maximizeInPlaceFromFloats(point.x, point.y, point.z);
        }
        this.pad();
    }

    /** Follows a change of settings, in constant time. */
    pad(): void {
        const { mesh } = this;
        const { values, steps } = this.billboard.poser;
        const largest = values.sizing === "world" ? 1 : values.maxScale;
        this.isUnbounded =
            largest === Infinity ||
            (steps & STRETCHED) !== 0 ||
            values.depthBias < 0 ||
            values.screenOffset.x !== 0 ||
            values.screenOffset.y !== 0;
        if (this.ownReach < 0) return;

        // Under shear, a slanted axis of the model's own can make it up to √3 times larger.
        const isSlanted = values.mode === "axial" && values.axis.asArray().filter(Boolean).length > 1;
        const radius =
            (values.inheritScale ? this.inheritedReach : this.ownReach) *
            (isSlanted ? Math.sqrt(3) : 1) *
            (steps & ROUNDED ? ROUNDED_REACH : 1);
        const margin =
            radius * (largest === Infinity ? Math.max(1, values.minScale) : largest) +
            Math.abs(values.depthOffset) +
            Math.abs(values.depthBias) +
            values.worldOffset.length();

        // A sphere in the world reaches along each local axis as far as that column of the inverse matrix is long.
        const world = mesh.worldMatrixFromCache;
        const m = Matrix.Invert(world).m;
        const padding = Vector3.FromArray([0, 1, 2].map((axis) => Math.hypot(m[axis], m[axis + 4], m[axis + 8]) * margin));
        mesh.getBoundingInfo().reConstruct(this.minimum.subtract(padding), this.maximum.add(padding), world);
    }
}
