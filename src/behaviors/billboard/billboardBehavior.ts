import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { MasterOf, ModelBoxOf } from "../../babylon/nodes.js";
import { FacingBehavior } from "../../core/facingBehavior.js";
import { CODE, DefineSettings } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import { HasRange } from "../../facing/place.js";
import { BillboardOf, TurnsEach, type Billboard } from "../../facing/runtime/billboard.js";
import type { ThinInstancePath } from "../../settings/valueTypes.js";
import { BillboardSchema } from "./settings.js";
import { PathOf } from "./thinInstancePath.js";
import type { BillboardOptions, BillboardSettings } from "./types.js";

/** @internal */
export const OptionalCode = LazyCode(
    "Billboard: ranges, fades, overlays, surfaces, levels of detail and thin instances are off",
    async () => (await import("../../core/optionalFeatures.js")).ChooseOptionalFeatures
);

export interface BillboardBehavior extends BillboardSettings {}

/**
 * Keeps a mesh, instance or transform node facing the viewer. It changes how the node is shown and never edits its
 * `position`, `rotation`, `scaling`, pivot or parent. Every option is also a live property.
 *
 * @example
 * tree.addBehavior(new BillboardBehavior({ mode: "cylindrical" }));
 * bolt.addBehavior(new BillboardBehavior({ mode: "axial", axis: Axis.Z, front: Axis.Y, endOn: "round" }));
 */
export class BillboardBehavior extends FacingBehavior<BillboardSettings> {
    /** @internal */
    static readonly _schema = BillboardSchema;

    /** @throws if an option is unknown or invalid */
    constructor(options: BillboardOptions = {}) {
        super(new.target._schema, options);
    }

    /** How the mesh's thin instances are being turned, and why. `null` unless each turns on its own. */
    get thinInstancePath(): ThinInstancePath | null {
        const billboard = this.attachedNode && BillboardOf(this.attachedNode);
        return billboard ? PathOf(billboard) : null;
    }

    /** @internal */
    _chooseFeatures(billboard: Billboard): void {
        billboard.mayNeedCode = !OptionalCode.value;
        if (OptionalCode.value || NeedsOptionalCode(billboard))
            return this._chooseWith(OptionalCode, billboard, !OptionalCode.value && TurnsEach(billboard));
        billboard.poser.isWithheld = false;
        this._stopNeeding(CODE);
    }
}

function NeedsOptionalCode(billboard: Billboard): boolean {
    const { values, node } = billboard.poser;
    const mesh = node as AbstractMesh;
    // A mesh that receives shadows is likely to cast them, and the scene can then wait for the code.
    const hasSurface = values.uprightDepth || values.normalBend > 0 || billboard.isInOwnShadow || mesh.receiveShadows;
    const hasOddCard = values.endOn === "fade" || (billboard.poser.needsCard && !ModelBoxOf(node));
    return hasSurface || hasOddCard || values.overlay || HasRange(values) || TurnsEach(billboard) || Boolean(MasterOf(mesh));
}

DefineSettings(BillboardBehavior);
