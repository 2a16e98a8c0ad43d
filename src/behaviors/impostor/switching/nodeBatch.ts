import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Draw } from "../../../babylon/overrides/draw.js";
import { MATRIX_SIZE, WriteMatrix, type PassBuffers } from "../../../babylon/instanceBuffer.js";
import { IsInstance } from "../../../babylon/nodes.js";
import { OpacityOf } from "../../../rendering/fade/opacity.js";
import type { LoadedAtlas } from "../drawing/look.js";
import type { Instances } from "../drawing/quads.js";
import { FLAGS, INSTANCE, TINT_ATTRIBUTES, Uniforms } from "../drawing/uniforms.js";
import { TintOf } from "../model/tints.js";
import type { NodeCopy } from "./nodeCopy.js";
import { Switch, type Eye } from "./switch.js";

const TINT_SIZE = 4;
const STRIDE = MATRIX_SIZE + TINT_ATTRIBUTES.length * TINT_SIZE;
/** In a large world, 32-bit matrices are exact only from an origin near the camera. It moves in steps of this many radii. */
const ORIGIN_STEP = 1000;
/** Each node has been switched already. */
const ALL_IMPOSTORS = new Switch();

/** The nodes that one pass draws as impostors of one atlas, lit alike. */
export class NodeBatch implements Instances {
    readonly origin = Vector3.Zero();

    constructor(
        private readonly copies: readonly NodeCopy[],
        private readonly look: LoadedAtlas,
        scene: Scene,
        { position }: Eye
    ) {
        const step = ORIGIN_STEP * look.header.radius;
        if (scene.floatingOriginMode) this.origin.fromArray(position.asArray().map((value) => Math.round(value / step) * step));
    }

    get count(): number {
        return this.copies.length;
    }

    /** As Babylon's own instances are, all are sorted as the first. */
    get center(): Vector3 {
        const [{ species, world }] = this.copies;
        return Vector3.TransformCoordinates(species.center, world);
    }

    get sample(): SubMesh | null {
        return this.copies[0].sample;
    }

    get glows(): boolean {
        return this.copies[0].glows;
    }

    bind({ effect, mesh }: Draw, buffers: PassBuffers): Record<string, VertexBuffer> {
        const { copies, origin, look } = this;
        ALL_IMPOSTORS.bind(effect, origin);
        Uniforms.set(effect, {
            impostorModel: look.toModel,
            impostorWorld: Matrix.Identity(),
            impostorOpacity: 1,
            impostorIsSolidOnly: false,
            impostorHasTints: [1, 1],
        });

        const buffer = buffers.get(mesh.getEngine(), "world", STRIDE, true);
        const data = buffer.room(copies.length);
        copies.forEach((copy, index) => this.write(copy, data, index * STRIDE));
        buffer.uploadChanges(data, copies.length);
        const [first, second] = TINT_ATTRIBUTES.map((name, index) => buffer.as(name, MATRIX_SIZE + index * TINT_SIZE, TINT_SIZE));
        return { ...buffer.as("world", 0, MATRIX_SIZE), ...first, ...second };
    }

    private write(copy: NodeCopy, data: Float32Array, at: number): void {
        const { node, meshes, meshShare, shown, lead } = copy;
        const opacity = OpacityOf(node);
        const visibility = lead?.visibility ?? 1;
        WriteMatrix(copy.world, this.origin, data, at);
        data[at + INSTANCE.meshShare] = opacity * meshShare;
        data[at + INSTANCE.hiddenShare] = 1 - opacity * (meshShare + (shown - meshShare) * visibility);
        data[at + INSTANCE.flags] = this.look.header.isBlended && copy.isSolidOnly ? FLAGS.isSolidOnly : 0;
        // Babylon corrects an instance's normals for a stretch only if its source is stretched too.
        if (lead && IsInstance(lead) && !lead.sourceMesh.nonUniformScaling)
            data[at + INSTANCE.flags] += FLAGS.hasStretchedNormals;

        let tintAt = at + MATRIX_SIZE;
        data.fill(1, tintAt, at + STRIDE);
        const { parts } = copy.species.model;
        for (let index = 0; index < parts.length && tintAt < at + STRIDE; index++) {
            if (!parts[index].isTinted) continue;
            const colour = TintOf(meshes[index]);
            data[tintAt++] = colour?.r ?? 1;
            data[tintAt++] = colour?.g ?? 1;
            data[tintAt++] = colour?.b ?? 1;
            data[tintAt++] = colour?.a ?? 1;
        }
    }
}
