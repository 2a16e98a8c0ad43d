import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SetDrawStep, type DrawStep } from "../babylon/drawLayer.js";
import { WatchEdges } from "../babylon/edgesLayer.js";
import { SetLayer } from "../babylon/layers.js";
import { IsMesh } from "../babylon/nodes.js";
import type { Picker, PickQuery } from "../babylon/pickLayer.js";
import { DefineMatrixWatch, SubstitutePickLayer, ThinMatricesOf } from "../babylon/thinInstances.js";
import { CAPTURES, EASED, TRAVELS } from "../pose/layout.js";
import { BillboardOf, type Billboard } from "../runtime/billboard.js";
import type { Feature, PickStep } from "../runtime/feature.js";
import { OnDemand } from "../runtime/onDemand.js";
import type { ThinInstancePath } from "../settings/types.js";
import type { InstanceDrawing } from "./instanceDrawing.js";
import { PickInstances } from "./picking.js";

const Drawing = new OnDemand(() => import("./instanceDrawing.js"), "thin instances are drawn without turning");

/** Tells a billboard mesh of its thin instances, whenever they are added. */
export const ThinInstanceWatch = DefineMatrixWatch("thinWatch", (mesh) => {
    const billboard = BillboardOf(mesh);
    const instances = billboard?.feature(ThinInstances);
    if (instances && ThinMatricesOf(mesh)) instances.onMatricesChanged();
    else billboard?.configure();
});

export function ChooseThinInstances(billboard: Billboard): void {
    const { node, poser } = billboard;
    const turnsEach = poser.values.enabled && poser.values.thinInstances === "each";
    billboard.setFeature(ThinInstances, turnsEach && IsMesh(node) && ThinMatricesOf(node) !== null);
}

/** Turns each thin instance of a billboard mesh on its own. All that drawing them needs is loaded on demand. */
export class ThinInstances implements Feature, DrawStep, PickStep {
    readonly order = 0;
    private readonly mesh: Mesh;
    private drawing: InstanceDrawing | null = null;
    private isDisposed = false;

    constructor(private readonly billboard: Billboard) {
        this.mesh = billboard.node as Mesh;
        SetDrawStep(this.mesh, this, true);
        SetLayer(this.mesh, SubstitutePickLayer, true);
        billboard.runtime.pickSteps.add(this);
    }

    get replacesPose(): boolean {
        return this.mesh.hasThinInstances;
    }

    get path(): ThinInstancePath | null {
        if (!this.replacesPose) return null;
        const reason = this.whyMemory() ?? this.drawing?.refusal;
        return reason
            ? { path: "cpu", reason }
            : { path: "shader", reason: "No setting needs memory, and the shaders take the pose." };
    }

    configure(): void {
        Drawing.use(
            ({ InstanceDrawing }) => this.isDisposed || (this.drawing ??= new InstanceDrawing(this.billboard)).configure()
        );
    }

    updateBeforeDrawing(): void {
        WatchEdges(this.mesh);
        this.drawing?.updateBeforeDrawing();
    }

    onMatricesChanged(): void {
        this.drawing?.onMatricesChanged();
    }

    forgetReference(): void {
        this.drawing?.cpuPath?.solver.poser.forgetReference();
    }

    isReady(): boolean {
        return !Drawing.isLoading;
    }

    /** Like a mesh whose shaders are loading, they are not drawn until they can be turned. */
    beforeDraw(): boolean {
        return this.drawing !== null || Drawing.hasFailed;
    }

    pick(query: PickQuery, next: Picker): PickingInfo[] {
        const remembered = this.whyMemory() ? this.drawing?.cpuPath?.prepared() : undefined;
        return PickInstances(this.billboard, remembered, query, next);
    }

    dispose(): void {
        this.isDisposed = true;
        this.billboard.runtime.pickSteps.delete(this);
        this.drawing?.dispose();
        SetLayer(this.mesh, SubstitutePickLayer, false);
        SetDrawStep(this.mesh, this, false);
    }

    private whyMemory(): string | null {
        const { steps } = this.billboard.poser;
        if (steps & TRAVELS) return 'Mode "velocity" remembers where each instance was.';
        if (steps & EASED) return "halfLife and deadZone remember how each instance was turned.";
        return steps & CAPTURES ? "An unset referenceDistance is remembered for each instance; give it a value." : null;
    }
}
