import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Draw } from "../../../babylon/overrides/draw.js";
import type { PassBuffers } from "../../../babylon/instanceBuffer.js";
import type { PatchState } from "../../../babylon/shaders/meshPatches.js";
import { RecognizeAcrossCopies } from "../../../babylon/state.js";
import { ThinBuffersOf, WatchThinMatrices } from "../../../babylon/thinBuffers.js";
import { OpacityOf } from "../../../rendering/fade/opacity.js";
import type { Instances } from "../drawing/quads.js";
import { TINT_ATTRIBUTES, Uniforms } from "../drawing/uniforms.js";
import type { ModelPart } from "../model/model.js";
import type { ImpostorCounts } from "../types.js";
import { Copy, type Species } from "./copy.js";
import { NearInstances } from "./nearInstances.js";
import { SphereGrid } from "./sphereGrid.js";
import { SCALE, SPHERE_SIZE, Switch, WriteSphere, type Eye } from "./switch.js";

/** Up to this many instances, meshes stand in during a compile or an upload. More might hang the device, so the far ones wait. */
const MOST_STAND_INS = 2000;

const instance = new Matrix();

/**
 * The thin instances of one model. The impostors draw from the user's own buffers, and their shader drops the near ones, so
 * a frame costs only the gathering of those for the meshes.
 */
export class ThinCopies extends Copy {
    static {
        RecognizeAcrossCopies(this, "ThinCopies");
    }

    /** The mesh as a whole is never far. */
    readonly meshShare = 1;
    private readonly source: Mesh;
    /** From the model's space to that of the source's instances. */
    private readonly toSource: Matrix;
    private readonly center: Vector3;
    /** The length of the model's unit in that space. */
    private readonly modelScale: number;
    private readonly rule = new Switch();
    private hasImpostors = false;
    /** The near instances of the current pass, once a mesh has asked for them. */
    private near: NearInstances | null = null;
    private grid = new SphereGrid(new Float64Array(0));
    /** The mesh's matrix when the grid was made, or null if the instances have changed since. */
    private gridWorld: Matrix | null = null;
    private readonly watches: (() => void)[];

    constructor(species: Species, thin: ModelPart) {
        super(
            species,
            species.model.parts.map(({ mesh }) => mesh)
        );
        this.source = thin.source;
        // An atlas of version 1 shows thin instances in their mesh's space.
        this.toSource = species.look?.header.version === 1 ? Matrix.Identity() : Matrix.Invert(thin.matrix);
        this.center = Vector3.TransformCoordinates(species.center, this.toSource);
        this.modelScale = Math.max(...[0, 4, 8].map((row) => Vector3.FromArray(this.toSource.m, row).length()));
        this.watches = species.model.parts.map(({ source }) => WatchThinMatrices(source, () => (this.gridWorld = null)));
    }

    /** The instances of its pass, for the quads. */
    instances(): Instances {
        const { source } = this;
        return {
            origin: source.getWorldMatrix().getTranslation(),
            center: source.getBoundingInfo().boundingSphere.centerWorld,
            count: source.thinInstanceCount,
            sample: this.sample,
            glows: this.glows,
            bind: (draw) => this.bind(draw),
        };
    }

    override get waitsForUpload(): boolean {
        const textures = this.species.look?.textures;
        if (!textures || textures.isReady || textures.error) return false;
        return this.source.thinInstanceCount > MOST_STAND_INS && this.suitsPass;
    }

    place(eye: Eye): boolean {
        const waits = this.waitsForUpload;
        this.hasImpostors = waits || (this.mayBeImpostor && this.source.hasThinInstances);
        this.aim(this.rule, eye, this.hasImpostors);
        this.near = null;
        return this.hasImpostors && !waits;
    }

    fallBack(state: PatchState): void {
        if (!this.pass || (state === "compiling" && this.source.thinInstanceCount > MOST_STAND_INS)) return;
        this.hasImpostors = false;
        this.aim(this.rule, this.pass.eye, false);
    }

    narrow(draw: Draw, buffers: PassBuffers): boolean {
        const isWhole = !this.hasImpostors && this.species.range.maxDistance === Infinity;
        if (isWhole || !draw.mesh.hasThinInstances) return true;
        this.near ??= this.findNear();
        return this.near.narrow(draw, buffers);
    }

    isInRange(eye: Eye, index: number): boolean {
        if (index < 0) return true;
        const rule = this.aim(new Switch(), eye, false);
        return rule.shownAt(rule.distanceOf(this.currentGrid().spheres, index * SPHERE_SIZE)) > 0;
    }

    count(eye: Eye, isLive: boolean, counts: ImpostorCounts): void {
        if (!this.lead?.isVisible || !this.lead.isEnabled()) return;
        const hasImpostors = isLive && !this.wasHeldBack;
        const rule = this.aim(new Switch(), eye, hasImpostors);
        const grid = this.currentGrid();
        let shown = this.source.thinInstanceCount;
        if (this.species.range.maxDistance < Infinity) {
            shown = 0;
            grid.forEachNear(this.aim(new Switch(), eye, false), () => shown++);
        }
        if (!hasImpostors) {
            counts.meshes += shown;
            return;
        }
        counts.impostors += shown;
        grid.forEachNear(rule, (index) => {
            const at = index * SPHERE_SIZE;
            counts.meshes++;
            if (rule.meshShareAt(rule.distanceOf(grid.spheres, at), grid.spheres[at + SCALE]) === 1) counts.impostors--;
        });
    }

    dispose(): void {
        for (const stop of this.watches) stop();
    }

    private aim(rule: Switch, eye: Eye, hasImpostors: boolean): Switch {
        const { range, look } = this.species;
        return rule.set(range, hasImpostors && look ? look.texelSize * this.modelScale : null, eye);
    }

    private findNear(): NearInstances {
        const { source, pass } = this;
        const grid = this.currentGrid();
        const radius = (this.species.look?.header.radius ?? Infinity) * this.modelScale;
        // Casters outside a light's view may be clamped into it.
        const sides = pass?.castsShadows ? [] : source.getScene().frustumPlanes.slice(2);
        const near = new NearInstances();
        grid.forEachNear(this.rule, (index, meshShare) => {
            const { spheres } = grid;
            const at = index * SPHERE_SIZE;
            const reach = spheres[at + SCALE] * radius;
            for (const { normal, d } of sides)
                if (normal.x * spheres[at] + normal.y * spheres[at + 1] + normal.z * spheres[at + 2] + d < -reach) return;
            near.add(index, meshShare);
        });
        return near;
    }

    private currentGrid(): SphereGrid {
        const { source } = this;
        const world = source.getWorldMatrix();
        const count = source.thinInstanceCount;
        if (this.gridWorld?.equals(world) && count * SPHERE_SIZE === this.grid.spheres.length) return this.grid;
        const [{ data: matrices }] = ThinBuffersOf(source);
        const spheres = new Float64Array(count * SPHERE_SIZE);
        for (let index = 0; index < count; index++) {
            Matrix.FromArrayToRef(matrices, 16 * index, instance).multiplyToRef(world, instance);
            WriteSphere(instance.m, this.center, spheres, index * SPHERE_SIZE);
        }
        this.gridWorld = world.clone();
        this.grid = new SphereGrid(spheres);
        return this.grid;
    }

    private bind({ effect }: Draw): Record<string, VertexBuffer> {
        const { source } = this;
        const { look, model } = this.species;
        const world = source.getWorldMatrix();
        const tints = model.parts.flatMap((part) => (part.isTinted && part.source.getVertexBuffer("instanceColor")) || []);
        this.rule.bind(effect, world.getTranslation());
        Uniforms.set(effect, {
            impostorModel: look?.toModel.multiply(this.toSource),
            impostorWorld: world.clone().setTranslationFromFloats(0, 0, 0),
            impostorOpacity: (this.lead?.visibility ?? 1) * OpacityOf(source),
            impostorIsSolidOnly: Boolean(look?.header.isBlended) && this.isSolidOnly,
            impostorHasTints: [Number(tints.length > 0), Number(tints.length > 1)],
        });

        const buffers: Record<string, VertexBuffer> = {};
        for (const column of [0, 1, 2, 3]) buffers[`world${column}`] = source.getVertexBuffer(`world${column}`) as VertexBuffer;
        // An attribute that is ignored must still have a buffer.
        TINT_ATTRIBUTES.forEach((name, index) => (buffers[name] = tints[index] ?? buffers.world0));
        return buffers;
    }
}
