import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SetLayer } from "../babylon/layers.js";
import { IsMesh } from "../babylon/nodes.js";
import { Billboard, BillboardOf } from "../facing/runtime/billboard.js";
import type { FacingSettings } from "../settings/facingTypes.js";
import { KitBehavior } from "./kitBehavior.js";
import { MeshWatch } from "./meshWatch.js";

// esbuild splits an app by which roots reach each file, even roots that are never loaded. Every root of code that is
// fetched on demand reaches this file, and so these, which keeps the first download in one piece. Nothing is used, so no
// bundler adds anything for it.
export {} from "../settings/facingTable.js";
export {} from "../rendering/thinInstances/path.js";

/** A behaviour that turns its node. */
export abstract class FacingBehavior<Settings extends object> extends KitBehavior<Settings, FacingSettings & Settings> {
    /** @internal */
    abstract _chooseFeatures(billboard: Billboard<FacingSettings & Settings>): void;

    /** @internal */
    protected _start(node: TransformNode): void {
        const billboard = new Billboard<FacingSettings & Settings>(node, this);
        if (IsMesh(node)) SetLayer(node, MeshWatch, true);
        billboard.configure();
    }

    /** @internal */
    protected _configure(node: TransformNode): void {
        BillboardOf(node)?.configure();
    }

    /** @internal */
    protected _stop(node: TransformNode): void {
        if (IsMesh(node)) SetLayer(node, MeshWatch, false);
        BillboardOf(node)?.dispose();
    }
}
