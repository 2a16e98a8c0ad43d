import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RecognizeAcrossCopies } from "../../babylon/state.js";
import { GroupByName } from "../../core/saving/materialFinder.js";
import { IsPlainObject } from "../../settings/check.js";
import type { CustomSetting, FileContext } from "../../settings/setting.js";
import { ForOneTask } from "../../core/forOneTask.js";

/** What a file or an editor calls a material, until that is found in a scene. */
export class MaterialName {
    static {
        RecognizeAcrossCopies(this, "MaterialName");
    }

    /** @param fromLast how many materials of its name come after it. Ids repeat too, and a save without the kit changes `uniqueId`s. */
    constructor(
        readonly name: string,
        readonly id?: string,
        readonly fromLast?: number
    ) {}

    /** Among materials that match equally, this takes the last, which came with the file that was loaded last. */
    findAmong(namesakes: readonly Material[]): Material | undefined {
        const hasId = (material?: Material) => material?.id === this.id;
        const counted = this.fromLast === undefined ? undefined : namesakes.at(-1 - this.fromLast);
        if (counted && hasId(counted)) return counted;
        return namesakes.findLast(hasId) ?? counted ?? namesakes.at(-1);
    }

    /** For a material that has been renamed. */
    findByIdIn({ materials }: Scene): Material | undefined {
        return this.id === undefined ? undefined : LastById(materials).get(this.id);
    }
}

export const MaterialsByName = ForOneTask(GroupByName);

const LastById = ForOneTask((materials: readonly Material[]) => new Map(materials.map((material) => [material.id, material])));

const PlacesFromLast = ForOneTask((materials: readonly Material[]) => {
    const namesakes = [...GroupByName(materials.filter(({ doNotSerialize }) => !doNotSerialize)).values()];
    return new Map(namesakes.flatMap((list) => list.toReversed().map((material, place) => [material, place] as const)));
});

function ToJson(material: Material | MaterialName): object {
    const { name, id } = material;
    const fromLast =
        material instanceof MaterialName ? material.fromLast : PlacesFromLast(material.getScene().materials).get(material);
    return fromLast ? { name, id, fromLast } : { name, id };
}

function FromJson(json: unknown, file?: FileContext): unknown {
    const saved = typeof json === "string" ? { name: json } : json;
    if (!IsPlainObject(saved) || typeof saved.name !== "string") return json;
    const { name, id, fromLast } = saved;
    const wanted = new MaterialName(
        name,
        typeof id === "string" ? id : undefined,
        Number.isInteger(fromLast) ? (fromLast as number) : undefined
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
