import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import type { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.js";
import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import { IsStillSource } from "../../drawing/stills.js";
import type { Role } from "./content.js";
import type { SpriteSheet } from "./sheet.js";
import { SizeOfPicture, STAND_IN } from "./texture.js";

const ROLES: readonly unknown[] = ["texture", "normalTexture", "emissiveTexture"] satisfies Role[];
/** The slots in which glTF's loader puts stills. */
const ROLES_OF_STILLS: Partial<Record<string, Role>> = {
    albedoTexture: "texture",
    bumpTexture: "normalTexture",
    emissiveTexture: "emissiveTexture",
};

/** Has a lit material read a normal map with red to the right and green up. */
export function ReadNormalsAsDrawn(material: Material): void {
    Object.assign(material, { invertNormalMapX: true, invertNormalMapY: true });
}

/** Puts a sheet's textures back in the slots of a loaded material, where files hold stand-ins or stills. */
export function RestoreSlots(material: Material | null, sheet: SpriteSheet): void {
    if (!material) return;
    for (const part of (material as object as Partial<MultiMaterial>).subMaterials ?? []) RestoreSlots(part, sheet);
    const textures = material.getActiveTextures().filter((texture) => !IsStillSource(texture));
    if (textures.length === 0) return;

    const replaced = new Set<BaseTexture>();
    const restore = (texture: BaseTexture, role: Role | undefined, assign: (own: Texture) => void) => {
        if (!role) return;
        assign(sheet[role] ?? sheet.texture);
        replaced.add(texture);
    };
    // A slot is an accessor, and a field of the same name or with an underscore holds its value.
    for (const slot of new Set(Object.keys(material).map((key) => key.replace(/^_/, "")))) {
        const texture = /Texture$/.test(slot) ? (Reflect.get(material, slot) as BaseTexture) : null;
        if (!texture || !textures.includes(texture)) continue;
        const ofStill = IsStill(texture, sheet) ? ROLES_OF_STILLS[slot] : undefined;
        if (ofStill === "normalTexture") ReadNormalsAsDrawn(material);
        restore(texture, RoleOf(texture) ?? ofStill, (own) => Reflect.set(material, slot, own));
    }
    const blocks = (material as object as Partial<NodeMaterial>).getTextureBlocks?.() ?? [];
    for (const block of blocks as { texture: BaseTexture | null }[]) {
        if (block.texture) restore(block.texture, RoleOf(block.texture), (own) => (block.texture = own));
    }
    for (const [name, role] of SamplersOf(material)) {
        const texture = textures.find((each) => RoleOf(each) === role);
        if (texture) restore(texture, role, (own) => (material as ShaderMaterial).setTexture(name, own));
    }
    if (replaced.size > 0) material.markDirty(true);
    for (const texture of replaced) DisposeIfUnused(texture);
}

function RoleOf({ metadata }: { metadata?: unknown }): Role | undefined {
    const role = (metadata as Record<string, unknown> | null | undefined)?.[STAND_IN];
    return ROLES.includes(role) ? (role as Role) : undefined;
}

/** glTF has no place for a texture's metadata, but a still has the size of the box, or of one pixel if it was made without any. */
function IsStill(texture: BaseTexture, { _content: content }: SpriteSheet): boolean {
    const { width, height } = texture.getSize();
    const box = SizeOfPicture(content.layout.box);
    return !content.hasPixels || width * height === 1 || (width === box.width && height === box.height);
}

/** A `ShaderMaterial` names its samplers' textures only in its saved form. */
function SamplersOf(material: Material): [name: string, role: Role | undefined][] {
    if (material.getClassName() !== "ShaderMaterial") return [];
    const { textures = {} } = material.serialize() as { textures?: Record<string, object | null> };
    return Object.entries(textures).map(([name, saved]) => [name, RoleOf(saved ?? {})]);
}

function DisposeIfUnused(texture: BaseTexture): void {
    if (texture.getScene()?.materials.every((material) => !material.hasTexture(texture))) texture.dispose();
}
