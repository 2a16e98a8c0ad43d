// The Inspector's rows for what `CreateSprite` chooses: the card's size, and which of the sheet's materials it has.
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { ModelBoxOf, SourceOf } from "../../babylon/nodes.js";
import type { PanelItem } from "../../core/editing/behaviorDefinition.js";
import { HasReplacedMaterial, ReplaceMaterial } from "../../core/editing/ownMaterial.js";
import { BLENDINGS, IsSheetsMaterial, KindOf, MaterialOf, type MaterialKind } from "./material.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import type { SpriteBlending } from "./types.js";

export function CardRows(sheet: SpriteSheet, node: TransformNode): PanelItem[] {
    return [...SizeRows(sheet, node), ...MaterialRows(sheet, node)];
}

function SizeRows({ box }: SpriteSheet, node: TransformNode): PanelItem[] {
    const height = 2 * (ModelBoxOf(node)?.extendSize.y ?? 0) * Math.abs(node.scaling.y);
    if (height === 0) return [];
    const texelsPerUnit = box.height / height;
    const shown = Number(texelsPerUnit.toPrecision(5));
    return [
        {
            kind: "row",
            // It is never marked as changed.
            setting: { kind: "number", label: "Texels per unit", default: shown, min: 0, positive: true },
            help: "The texels that one unit of its height holds. Changing it scales the node.",
            value: shown,
            change: (chosen) => void node.scaling.scaleInPlace(texelsPerUnit / (chosen as number)),
        },
    ];
}

/** A material of the user's has its own settings for these. */
function MaterialRows(sheet: SpriteSheet, node: TransformNode): PanelItem[] {
    const source = SourceOf(node);
    if (!source || !IsSheetsMaterial(source.material)) return [];
    const kind = KindOf(source.material);
    const choose = (changed: Partial<MaterialKind>) =>
        ReplaceMaterial(source, MaterialOf(sheet, node.getScene(), { ...kind, ...changed }), !HasReplacedMaterial(source));
    const sharing = source.instances.length > 0 ? ` All ${source.instances.length + 1} that share its mesh will change.` : "";
    return [
        {
            kind: "row",
            setting: { kind: "boolean", label: "Lit", default: true },
            help: `Off shows the artist's colours whatever the lights.${sharing}`,
            value: kind.lit,
            change: (lit) => choose({ lit: lit as boolean }),
        },
        {
            kind: "row",
            setting: { kind: "choice", label: "Blending", default: "cutout", choices: BLENDINGS },
            help: `Cutout has hard edges and casts shadows, alpha has soft edges, and additive glows.${sharing}`,
            value: kind.blending,
            change: (blending) => choose({ blending: blending as SpriteBlending }),
        },
    ];
}
