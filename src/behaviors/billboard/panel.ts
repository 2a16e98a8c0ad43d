import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Offer, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { OfferForShape } from "../../core/editing/shape.js";
import { BillboardBehavior } from "./billboardBehavior.js";
import { ConvertBillboardMode } from "./conversion.js";
import type { BillboardOptions } from "./types.js";

export function BillboardOffers(node: TransformNode): Offer[] {
    const preset = (label: string, help: string, options: BillboardOptions) =>
        OfferForShape(node, label, help, ({ front, up, long }) => {
            const axis = options.mode === "axial" ? long : undefined;
            return new BillboardBehavior({ ...options, front, up, axis });
        });
    const offers = [
        preset("Add billboard", "Turns freely to face the camera.", {}),
        preset("Add as tree", "Stays upright.", { mode: "cylindrical" }),
        preset("Add as laser", "Spins about its own long side, and is a round spot from the end.", {
            mode: "axial",
            endOn: "round",
        }),
        preset("Add as screen-aligned", "Lies flat on the screen.", { facing: "viewPlane", rollWithCamera: true }),
    ];
    if (node.billboardMode === 0) return offers;
    const help = "Replaces the built-in mode by a behaviour that looks the same.";
    return [{ label: "Convert billboardMode", help, add: () => ConvertBillboardMode(node) }, ...offers];
}

export function ExplainThinInstances({ thinInstancePath }: BillboardBehavior): PanelItem[] {
    if (!thinInstancePath) return [];
    const title = thinInstancePath.path === "cpu" ? "On the CPU" : "In the shader";
    return [{ kind: "message", intent: "info", title, message: thinInstancePath.reason }];
}
