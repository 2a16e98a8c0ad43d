import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import { SetDrawStep, type Draw, type DrawStep } from "../babylon/overrides/draw.js";
import { WatchEdges } from "../babylon/overrides/edges.js";
import { SetOverrides } from "../babylon/overrideSet.js";
import { IsMesh } from "../babylon/nodes.js";
import { SideTable, Unproxied } from "../babylon/state.js";
import { DefineVisibilityOverrides } from "../babylon/overrides/visibility.js";
import { MayBeCulled } from "./culling.js";
import { OpacityOf } from "./fade/opacity.js";
import { Fading, IsPicking } from "./fade/step.js";
import { EraseCanvas, IsHtmlMesh, ShowElement } from "./htmlMesh.js";
import { DrawOrder } from "./order.js";
import { OverlayPass } from "./overlay/pass.js";

const appearances = new SideTable<AbstractMesh, MeshAppearance>("appearance");

const VisibilityOverrides = DefineVisibilityOverrides("visibility", {
    isHidden: (mesh) => OpacityOf(mesh) === 0,
    isCulled: (mesh) => OpacityOf(mesh) === 0 && MayBeCulled(mesh),
});

/** Leaves out of a mesh's draws whatever is hidden, or belongs to another part of the pass. */
const SelectionStep: DrawStep = {
    order: DrawOrder.appearance,
    beforeDraw(draw) {
        const { mesh, self, instances } = draw;
        const isOverlay = OverlayPass.Of(mesh)?.select(draw);
        // Edges are drawn after the meshes, and may be turned on at any time. Overlays may split instances into very many
        // draws, but Babylon's own groups have met all of those first.
        if (self) WatchEdges(self);
        if (instances && !isOverlay) for (const each of [mesh, ...instances]) WatchEdges(each);

        if (draw.self && OpacityOf(draw.self) === 0) draw.self = null;
        if (draw.instances) draw.instances = draw.instances.filter((instance) => OpacityOf(instance) > 0);
        if (!draw.self && !draw.instances?.length) return false;

        if (instances && IsPicking(draw.effect)) KeepPlaces(draw, instances);
        if (isOverlay && draw.material?.disableColorWrite && IsHtmlMesh(mesh)) draw.afterwards = EraseCanvas(mesh.getEngine());
        return true;
    },
};

/** GPUPicker numbers instances by their place in the batch, so those that are left out must keep theirs. */
function KeepPlaces(draw: Draw, all: InstancedMesh[]): void {
    const drawn = new Set(draw.instances);
    const collapsed = (mesh: AbstractMesh) =>
        Object.create(mesh, { getWorldMatrix: { value: () => mesh.getWorldMatrix().scale(0) } }) as InstancedMesh;
    const { mesh } = draw;
    draw.instances = all.map((instance) => (drawn.has(instance) ? instance : collapsed(instance)));
    if (!draw.self && mesh.isVisible && mesh.isEnabled()) draw.instances.unshift(collapsed(mesh));
}

/**
 * Lets billboards hide, fade and overlay a mesh, for as long as any of them holds it. The user's `isVisible`, `visibility`,
 * material and rendering group are never written, so Babylon queues the mesh as it always would.
 */
export class MeshAppearance extends Unproxied {
    private holds = 0;
    private fadingHolds = 0;

    static Of(mesh: AbstractMesh): MeshAppearance | undefined {
        return appearances.get(mesh);
    }

    static Hold(mesh: AbstractMesh, fades: boolean): MeshAppearance {
        const appearance = appearances.get(mesh) ?? appearances.set(mesh, new MeshAppearance(mesh));
        if (appearance.holds === 0) appearance.setLayers(true);
        appearance.holds++;
        if (fades) appearance.holdFading(true);
        return appearance;
    }

    private constructor(readonly mesh: AbstractMesh) {
        super();
    }

    release(fades: boolean): void {
        if (fades) this.holdFading(false);
        this.holds--;
        if (this.holds > 0) return;
        this.setLayers(false);
        appearances.set(this.mesh, undefined);
        if (IsHtmlMesh(this.mesh)) ShowElement(this.mesh, 1);
    }

    /** The shaders are changed once fading is set up, not once it starts, so that entering the band compiles nothing. */
    private holdFading(on: boolean): void {
        const wasFading = this.fadingHolds > 0;
        this.fadingHolds += on ? 1 : -1;
        const isFading = this.fadingHolds > 0;
        if (isFading !== wasFading && IsMesh(this.mesh)) Fading.hold(this.mesh, on);
    }

    private setLayers(on: boolean): void {
        const { mesh } = this;
        SetOverrides(mesh, VisibilityOverrides, on);
        if (IsMesh(mesh)) SetDrawStep(mesh, SelectionStep, on);
    }
}
