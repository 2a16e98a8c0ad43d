import type { Material } from "@babylonjs/core/Materials/material.js";
import { RecognizeAcrossCopies } from "../../babylon/state.js";
import { IsPlainObject } from "../../settings/check.js";
import type { CustomSetting } from "../../settings/setting.js";

/** What a file or an editor calls a material, until that is found in a scene. */
export class MaterialName {
    static {
        RecognizeAcrossCopies(this, "MaterialName");
    }

    constructor(
        readonly name: string,
        readonly id?: string
    ) {}

    /** Among materials that match equally, this takes the last, which came with the file that was loaded last. */
    findIn(materials: readonly Material[]): Material | undefined {
        const namesakes = materials.filter(({ name }) => name === this.name);
        const hasId = ({ id }: Material) => id === this.id;
        return namesakes.findLast(hasId) ?? namesakes.at(-1) ?? materials.findLast(hasId);
    }
}

function FromJson(json: unknown): unknown {
    if (typeof json === "string") return new MaterialName(json);
    if (!IsPlainObject(json) || typeof json.name !== "string") return json;
    return new MaterialName(json.name, typeof json.id === "string" ? json.id : undefined);
}

export const MaterialSetting: CustomSetting = {
    label: "Material",
    kind: "custom",
    takes: "`Material`",
    default: null,
    isMaterial: true,
    isLarge: true,
    check(value, refuse) {
        if (value === null || value instanceof MaterialName) return value;
        if (typeof (value as Material).isReadyForSubMesh !== "function") refuse("is not a material; use a Material, or null");
        return "subMaterials" in (value as Material) ? refuse("is a MultiMaterial; use one of its subMaterials") : value;
    },
    toJson: ({ name, id }: Material | MaterialName) => ({ name, id }),
    fromJson: FromJson,
    text: {
        write: (material: Material | MaterialName | null) => material?.name ?? "",
        read: (text) => (text.trim() === "" ? null : new MaterialName(text.trim())),
        note: "The name of a material of the scene, or nothing.",
    },
};
