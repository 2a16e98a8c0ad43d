import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SavedIdOf } from "../../babylon/savedMaterials.js";
import { RecognizeAcrossCopies } from "../../babylon/state.js";
import { GroupByName } from "../../core/saving/materialFinder.js";
import { IsPlainObject } from "../../settings/check.js";
import type { CustomSetting, FileContext } from "../../settings/setting.js";
import { ForOneTask } from "./forOneTask.js";

/** What a file or an editor calls a material, until that is found in a scene. */
export class MaterialName {
    static {
        RecognizeAcrossCopies(this, "MaterialName");
    }

    /** @param uniqueId what the material had when it was saved, if its name and its id were not enough */
    constructor(
        readonly name: string,
        readonly id?: string,
        readonly uniqueId?: number
    ) {}

    /** Among materials that match equally, this takes the last, which came with the file that was loaded last. */
    findAmong(namesakes: readonly Material[]): Material | undefined {
        const { id, uniqueId } = this;
        const isTheOne = (material: Material) => (SavedIdOf(material) ?? material.uniqueId) === uniqueId;
        const exact = uniqueId === undefined ? undefined : namesakes.findLast(isTheOne);
        return exact ?? namesakes.findLast((material) => material.id === id) ?? namesakes.at(-1);
    }

    /** For a material that has been renamed. */
    findByIdIn({ materials }: Scene): Material | undefined {
        return materials.findLast(({ id }) => id === this.id);
    }
}

export const MaterialsByName = ForOneTask((scene: Scene) => scene.materials, GroupByName);

function ToJson(material: Material | MaterialName): object {
    const { name, id, uniqueId } = material;
    if (material instanceof MaterialName) return { name, id, ...(uniqueId !== undefined && { uniqueId }) };
    const namesakes = MaterialsByName(material.getScene()).get(name) ?? [];
    return namesakes.length > 1 ? { name, id, uniqueId } : { name, id };
}

function FromJson(json: unknown, file?: FileContext): unknown {
    const saved = typeof json === "string" ? { name: json } : json;
    if (!IsPlainObject(saved) || typeof saved.name !== "string") return json;
    const { name, id, uniqueId } = saved;
    const wanted = new MaterialName(
        name,
        typeof id === "string" ? id : undefined,
        typeof uniqueId === "number" ? uniqueId : undefined
    );
    return wanted.findAmong(file?.materialsNamed(name) ?? []) ?? wanted;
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
    toJson: ToJson,
    fromJson: FromJson,
    text: {
        write: (material: Material | MaterialName | null) => material?.name ?? "",
        read: (text) => (text.trim() === "" ? null : new MaterialName(text.trim())),
        note: "The name of a material of the scene, or nothing.",
    },
};
