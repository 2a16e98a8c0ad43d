import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Draw } from "../../babylon/drawLayer.js";
import { DrawFewer, ThinBuffersOf, WatchThinBuffers } from "../../babylon/thinBuffers.js";
import { ThinMatricesOf } from "../../babylon/thinInstances.js";
import type { SceneRuntime } from "../../runtime/sceneRuntime.js";
import { Batch, FlagsOf, type ImpostorCounts, type Look, type Sample } from "./batch.js";
import type { Part } from "../model/model.js";
import { Replace, SHARE, type NearMesh, type Replacer } from "./nearMesh.js";
import { IsDrawn } from "./nodeBatch.js";
import { SphereGrid } from "./sphereGrid.js";
import { SPHERE_SIZE, WriteSphere } from "./switching.js";

const instance = new Matrix();

/**
 * The thin instances of one model. The impostors draw from the user's matrices as they are, so a frame costs only the
 * gathering of the near ones for the meshes.
 */
export class ThinBatch extends Batch implements Replacer {
    private grid = new SphereGrid(new Float64Array(0));
    /** The mesh's matrix when the grid was made. */
    private readonly world = Matrix.Identity();
    private isStale = true;
    private readonly restores: (() => void)[];

    constructor(
        runtime: SceneRuntime,
        look: Look,
        private readonly source: Mesh,
        private readonly parts: readonly Part[]
    ) {
        super(runtime, look);
        for (const { mesh } of parts) this.replaced.add(mesh);
        this.restores = [...parts.map((part) => Replace(part, this)), WatchThinBuffers(source, () => (this.isStale = true))];
    }

    /** The mesh as a whole is never far. */
    share(): number {
        return 0;
    }

    narrow(draw: Draw, near: NearMesh): boolean {
        const rule = this.currentRule();
        const { scene, viewers } = this.runtime;
        // Casters outside a light's view may be clamped into it.
        const sides = viewers.current()?.castsShadows === false ? scene.frustumPlanes.slice(2) : [];
        const [indices, shares]: number[][] = [[], []];
        const count = draw.mesh.thinInstanceCount;
        if (rule)
            this.grid.forEachNear(
                rule,
                (index, share) => index < count && this.isInside(index, sides) && indices.push(index) && shares.push(share)
            );
        else for (let index = 0; index < count; index++) shares[indices.push(index) - 1] = 0;
        if (indices.length === 0) return false;

        draw.afterwards = DrawFewer(draw.mesh, indices.length);
        draw.buffers = () => {
            const buffers: Record<string, VertexBuffer> = {};
            const gather = (kind: string, stride: number, valueAt: (slot: number, offset: number) => number) => {
                const buffer = near.buffers.get(scene.getEngine(), kind, stride);
                const data = buffer.room(indices.length);
                for (let slot = 0; slot < indices.length; slot++)
                    for (let offset = 0; offset < stride; offset++) data[slot * stride + offset] = valueAt(slot, offset);
                buffer.upload(data, indices.length);
                Object.assign(buffers, buffer.as(kind));
            };
            const used = draw.effect.getAttributesNames();
            gather(SHARE, 1, (slot) => shares[slot]);
            for (const { kind, data, stride } of ThinBuffersOf(draw.mesh))
                if (used.includes(stride > 4 ? `${kind}0` : kind))
                    gather(kind, stride, (slot, offset) => data[indices[slot] * stride + offset]);
            return buffers;
        };
        return true;
    }

    count(counts: ImpostorCounts): void {
        if (!this.quad.mesh.isVisible) return;
        counts.impostors += this.grid.spheres.length / SPHERE_SIZE;
        this.grid.forEachNear(this.drawnRule, (_, share) => {
            counts.meshes++;
            if (share === 0) counts.impostors--;
        });
    }

    override dispose(): void {
        for (const restore of this.restores) restore();
        super.dispose();
    }

    protected update(listed: ReadonlySet<AbstractMesh>): Sample | null {
        const { source, quad } = this;
        const [matrices, count] = [ThinMatricesOf(source), source.thinInstanceCount];
        if (!matrices || count === 0 || !this.parts.some(({ mesh }) => IsDrawn(mesh, listed))) return null;
        const world = source.computeWorldMatrix();
        if (this.isStale || count !== this.grid.spheres.length / SPHERE_SIZE || !world.equals(this.world)) {
            this.world.copyFrom(world).getTranslationToRef(quad.mesh.position);
            quad.world.copyFrom(world).setTranslationFromFloats(0, 0, 0);
            quad.setMatrices(matrices, count);
            const colours = ThinBuffersOf(source).find(({ kind }) => kind === "instanceColor");
            quad.mesh.thinInstanceSetBuffer("color", colours?.data ?? null, colours?.stride, false);
            const spheres = new Float64Array(count * SPHERE_SIZE);
            for (let index = 0; index < count; index++) {
                Matrix.FromArrayToRef(matrices, 16 * index, instance).multiplyToRef(world, instance);
                WriteSphere(instance.m, quad.center, spheres, index * SPHERE_SIZE);
            }
            this.grid = new SphereGrid(spheres);
            this.isStale = false;
        }
        Object.assign(quad.mesh, FlagsOf(source));
        return { sphere: this.grid.spheres, parts: this.parts };
    }

    private isInside(index: number, planes: Plane[]): boolean {
        const { spheres } = this.grid;
        const at = index * SPHERE_SIZE;
        const radius = spheres[at + 3] * this.look.atlas._content.header.radius;
        for (const { normal, d } of planes)
            if (normal.x * spheres[at] + normal.y * spheres[at + 1] + normal.z * spheres[at + 2] + d < -radius) return false;
        return true;
    }
}
