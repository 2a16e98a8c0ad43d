// The Editor's own fields for colours, textures and assets. Each stands beside a field of text for the same setting.
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../babylon/state.js";
import { ParseCssColor } from "../../settings/cssColor.js";
import type { Setting } from "../../settings/setting.js";
import type { Hint } from "./hints.js";
import { IsUsable } from "./ownMaterial.js";

/** What the Editor's `visibleAs…` decorators record for a property. */
export interface Field {
    label: string;
    propertyKey: string;
    configuration: Record<string, unknown>;
}

export interface Picker {
    readonly field: Field;
    /** What a new script has in it. */
    readonly blank: Color4 | null;
    /** The setting's value for what the Editor has put in the field. */
    read(picked: never): unknown;
}

export function PickerFor(name: string, setting: Setting, { help, field }: Hint<never>): Picker | null {
    const fieldOf = (suffix: string, configuration: object, note = ""): Field => ({
        label: setting.label,
        propertyKey: name + suffix,
        configuration: { description: help + note, ...configuration },
    });
    if (setting.kind === "color") {
        const fallback = setting.default as Color4 | string | null;
        const blank = (typeof fallback === "string" ? ParseCssColor(fallback) : fallback?.clone()) ?? new Color4(0, 0, 0, 0);
        const note = fallback === null ? " There is none while its alpha is 0." : "";
        const read = (color: Color4) => (color.equals(blank) || (fallback === null && color.a === 0) ? fallback : color);
        return { field: fieldOf("Picked", { type: "color4" }, note), blank: blank.clone(), read };
    }
    if (setting.kind !== "custom") return null;
    if (setting.isMaterial)
        return { field: fieldOf("Asset", { assetType: "material", type: "asset" }), blank: null, read: Shared };
    if (field === "texture") return { field: fieldOf("Texture", { type: "texture" }), blank: null, read: UrlOf };
    if (field !== "json") return null;
    const read = (json: unknown) => setting.fromJson?.(json);
    return { field: fieldOf("Asset", { assetType: "json", type: "asset" }, " A JSON file of the project."), blank: null, read };
}

/** The kit reads the file itself, so the texture that the Editor's loader made of it is freed. */
export function UrlOf(texture: Texture): string {
    const url = texture.url ?? texture.name;
    texture.dispose();
    return url;
}

const materials = new SideTable<Scene, Map<string, Material>>("assetMaterials");

/** The Editor's loader parses an asset anew for each script. Only things with the very same material are drawn together. */
function Shared(material: Material): Material {
    const scene = material.getScene();
    const byId = materials.get(scene) ?? materials.set(scene, new Map<string, Material>());
    const first = byId.get(material.id);
    if (first && first !== material && IsUsable(first)) {
        material.dispose(false, true);
        return first;
    }
    byId.set(material.id, material);
    return material;
}
