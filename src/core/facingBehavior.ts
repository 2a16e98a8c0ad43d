import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SetOverrides } from "../babylon/overrideSet.js";
import { DefineMeshWatch } from "../babylon/overrides/meshWatch.js";
import { IsMesh, ThinMatricesOf } from "../babylon/nodes.js";
import { AreMeshesReady } from "../babylon/readiness.js";
import { Billboard, BillboardOf } from "../facing/runtime/billboard.js";
import type { FacingSettings } from "../settings/facingTypes.js";
import { CODE, KitBehavior } from "./kitBehavior.js";
import type { Lazy } from "./lazy.js";

/**
 * Adds and removes a billboard's features to suit its node and its settings.
 * @internal
 */
export type FeatureChooser<Settings extends FacingSettings> = (billboard: Billboard<Settings>) => void;

type MaybeLevel = { matrixFor?(master: AbstractMesh): Matrix };

/** Has a billboard choose its features again when its mesh gets thin instances or becomes a level of detail. */
const MeshWatch = DefineMeshWatch({
    onMatricesChanged: (mesh) => BillboardOf(mesh)?.configure(),
    matrixOfLevel(mesh, master) {
        const billboard = BillboardOf(mesh);
        const findLevel = () => (billboard?.features as MaybeLevel[] | undefined)?.find((feature) => "matrixFor" in feature);
        if (!findLevel()) billboard?.configure();
        return findLevel()?.matrixFor?.(master);
    },
});

/** A behaviour that turns its node. */
export abstract class FacingBehavior<Settings extends object> extends KitBehavior<Settings, FacingSettings & Settings> {
    /** @internal */
    abstract _chooseFeatures(billboard: Billboard<FacingSettings & Settings>): void;

    /**
     * Chooses features by code that the app may not have downloaded yet. The billboard is configured again once the code is there.
     * @param withholds whether the node is not drawn meanwhile, like a mesh whose shaders are loading
     * @internal
     */
    protected _chooseWith<Values extends FacingSettings>(
        lazy: Lazy<FeatureChooser<Values>>,
        billboard: Billboard<Values>,
        withholds: boolean
    ): void {
        const choose = this._need(lazy);
        billboard.poser.isWithheld = withholds && !choose && !this._loads.errorOf(CODE);
        choose?.(billboard);
    }

    /** @internal */
    protected _startOnNode(node: TransformNode): void {
        const billboard = new Billboard<FacingSettings & Settings>(node, this);
        if (IsMesh(node)) SetOverrides(node, MeshWatch, true);
        billboard.configure();
    }

    /** @internal */
    protected _configureOnNode(node: TransformNode): void {
        BillboardOf(node)?.configure();
    }

    /** @internal */
    protected _isReadyOnNode(node: TransformNode): boolean {
        BillboardOf(node)?.beforeReadyCheck();
        return AreMeshesReady(node);
    }

    /** @internal */
    protected override _resetOnNode(node: TransformNode, index?: number): void {
        BillboardOf(node)?.reset(index);
    }

    /** @internal */
    protected override _countTurnedInstances(node: TransformNode): number {
        const isEach = this._kitStore.values.thinInstances === "each" && IsMesh(node);
        return isEach ? (ThinMatricesOf(node)?.length ?? 0) >> 4 : 0;
    }

    /** @internal */
    protected _stopOnNode(node: TransformNode): void {
        if (IsMesh(node)) SetOverrides(node, MeshWatch, false);
        BillboardOf(node)?.dispose();
    }
}
