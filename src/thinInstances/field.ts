import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { CAPTURES, EASED, TRAVELS } from "../pose/layout.js";
import { HasRange } from "../pose/place.js";
import { BillboardOf } from "../runtime/adapter/nodes.js";
import type { Substitutes } from "../runtime/adapter/substitutes.js";
import { SubstituteThinMatrices, type ThinHooks } from "../runtime/adapter/thin.js";
import type { Billboard, Instances } from "../runtime/billboard.js";
import { DriverOf } from "../runtime/drivers.js";
import type { ThinInstancePath } from "../settings/types.js";
import { Bounds } from "./bounds.js";
import { CpuPath } from "./cpuPath.js";
import { TakesPlugin } from "./materials.js";
import { LoadFastPaths, OnDemand } from "./onDemand.js";

const ALPHA_DISABLE = 0;

/** The field of a mesh whose thin instances are each turning on their own. */
export function FieldOf(node: Node): Field | null {
    const field = BillboardOf(node)?.instances as Field | null | undefined;
    return field?.isActive ? field : null;
}

/** The thin instances of one billboard mesh. For each draw, it picks the vertex shader if that can do the job. */
export class Field implements Instances, ThinHooks {
    private readonly bounds: Bounds;
    private cpu: CpuPath | null = null;
    private wasActive = false;
    private cpuFrame = -Infinity;
    private isForcingDepth = false;
    private isPicking = false;

    constructor(
        private readonly mesh: Mesh,
        private readonly billboard: Billboard
    ) {
        this.bounds = new Bounds(mesh);
        void LoadFastPaths();
    }

    get isActive(): boolean {
        const { enabled, thinInstances } = this.billboard.poser.values;
        return enabled && thinInstances === "each" && this.mesh.hasThinInstances;
    }

    get path(): ThinInstancePath {
        const other = this.materials().find((material) => !TakesPlugin(material));
        const reason = this.whyNotShader() ?? (other && `${other.getClassName()} "${other.name}" takes no material plugin.`);
        if (reason) return { path: "cpu", reason };
        const passes =
            this.billboard.stage.clock.frame - this.cpuFrame <= 1
                ? " A pass that ignores plugins (shadows, depth, glow) uses the CPU."
                : "";
        return { path: "shader", reason: `The material takes the plugin, and no setting needs memory.${passes}` };
    }

    get fades(): boolean {
        const { values } = this.billboard.poser;
        return (
            values.fadeDistance > 0 &&
            HasRange(values) &&
            DriverOf(this.mesh.getScene())?.drawing === true &&
            this.materials().every(TakesPlugin)
        );
    }

    get isUnbounded(): boolean {
        return this.bounds.isUnbounded;
    }

    configure(): void {
        this.cpu?.invalidate();
        if (!this.noteActivity() && this.isActive) this.bounds.pad(this.billboard.poser.values);
    }

    onMatricesChanged(): void {
        this.cpu?.invalidate();
        this.noteActivity();
    }

    forgetReference(): void {
        this.cpu?.forgetReference();
    }

    prepareMaterials(): boolean {
        this.noteActivity();
        for (const material of this.materials()) OnDemand.fastPaths?.AddPlugin(material, FieldOf);
        return OnDemand.state !== "loading";
    }

    prepareDraw(effect: Effect, material: Material | undefined): Substitutes | null {
        const { billboard, mesh } = this;
        billboard.store.poll();
        const viewer = billboard.stage.viewer()?.facedBy(billboard.poser.steps) ?? null;
        const plugin = OnDemand.fastPaths?.HasPlugin(effect) ? OnDemand.fastPaths : null;
        const usesShader = plugin !== null && this.whyNotShader() === null;
        const engine = mesh.getEngine();
        const isBlending = engine.getAlphaMode() !== ALPHA_DISABLE;
        plugin?.BindUniforms(effect, mesh, billboard, viewer, usesShader, isBlending);

        // Instances are not sorted, so solid ones that are blended only in order to fade must still hide each other.
        this.isForcingDepth = isBlending && this.fades && material?.needAlphaBlending() === false && !engine.getDepthWrite();
        if (this.isForcingDepth) engine.setDepthWrite(true);

        if (usesShader || !viewer) return null;
        this.cpuFrame = viewer.clock.frame;
        return this.cpuPath.buffersFor(viewer);
    }

    finishDraw(): void {
        if (this.isForcingDepth) this.mesh.getEngine().setDepthWrite(false);
        this.isForcingDepth = false;
    }

    fitBounds(): void {
        if (!this.isPicking) this.bounds.fit(this.billboard.poser.values);
    }

    showToPicking(): (() => void) | null {
        const { mesh } = this;
        const viewer =
            this.isActive && mesh.thinInstanceEnablePicking && mesh.isEnabled() && !this.isPicking
                ? this.billboard.stage.viewer()
                : null;
        if (!viewer) return null;
        const restore = SubstituteThinMatrices(mesh, this.cpuPath.solve(viewer));
        const { isUnbounded } = this;
        this.isPicking = true;
        // Babylon tries the mesh's box first, and only this view's will do.
        if (isUnbounded) mesh.thinInstanceRefreshBoundingInfo();
        return () => {
            restore();
            this.isPicking = false;
            if (isUnbounded) this.bounds.pad(this.billboard.poser.values);
        };
    }

    releaseBuffers(): void {
        this.cpu?.releaseBuffers();
    }

    /** Called once the mesh no longer has this field. */
    dispose(): void {
        this.releaseBuffers();
        if (this.wasActive) this.refreshMesh();
    }

    private get cpuPath(): CpuPath {
        return (this.cpu ??= new CpuPath(this.mesh, this.billboard));
    }

    /** @returns whether the instances have just started or stopped turning */
    private noteActivity(): boolean {
        if (this.wasActive === this.isActive) return false;
        this.wasActive = this.isActive;
        this.releaseBuffers();
        this.cpu = null;
        this.refreshMesh();
        return true;
    }

    private refreshMesh(): void {
        const { mesh } = this;
        if (mesh.isDisposed() || !mesh.subMeshes) return;
        mesh.resetDrawCache();
        mesh.computeWorldMatrix();
        if (!mesh.doNotSyncBoundingInfo && mesh.hasThinInstances) mesh.thinInstanceRefreshBoundingInfo();
    }

    private whyNotShader(): string | null {
        const { steps } = this.billboard.poser;
        if (OnDemand.state === "failed") return "The shaders did not load.";
        if (steps & TRAVELS) return 'Mode "velocity" remembers where each instance was.';
        if (steps & EASED) return "halfLife and deadZone remember how each instance was turned.";
        return steps & CAPTURES ? "An unset referenceDistance is remembered for each instance; give it a value." : null;
    }

    private materials(): Material[] {
        return this.mesh.subMeshes?.flatMap((subMesh) => subMesh.getMaterial() ?? []) ?? [];
    }
}
