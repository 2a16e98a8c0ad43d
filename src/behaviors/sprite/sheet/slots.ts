import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import type { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.js";
import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { EditMaterial } from "../../../babylon/materials.js";
import { RemoveNow, Subscriptions } from "../../../babylon/observers.js";
import { SideTable } from "../../../babylon/state.js";
import type { Role } from "./content.js";
import type { SpriteSheet } from "./sheet.js";
import { HoldsTextureOf, SheetTexture, SizeOfPicture, STAND_IN } from "./texture.js";

const ROLES: readonly unknown[] = ["texture", "normalTexture", "emissiveTexture"] satisfies Role[];
/** The slots in which glTF's loader puts stills. */
const ROLES_OF_STILLS: Partial<Record<string, Role>> = {
    albedoTexture: "texture",
    bumpTexture: "normalTexture",
    emissiveTexture: "emissiveTexture",
};

/** Has a lit material read a normal map with red to the right and green up. */
export function ReadNormalsAsDrawn(material: Material): void {
    const isInverted = !material.getScene().useRightHandedSystem;
    Object.assign(material, { invertNormalMapX: isInverted, invertNormalMapY: isInverted });
}

/** Which of a sheet's textures belongs in a texture's place, if any. @param slot the material's property, if it has one for it */
type RoleFinder = (texture: BaseTexture, slot?: string) => Role | undefined;

/** Puts a sheet's textures back in the slots of a material, where files hold stand-ins or stills, or a freed sheet has left its own. */
export function RestoreSlots(material: Material | null, sheet: SpriteSheet): void {
    const replaced = Replace(material, sheet, (texture, slot = "") => {
        if (texture instanceof SheetTexture) return texture.content ? undefined : texture.role;
        const ofStill = IsStill(texture, sheet) ? ROLES_OF_STILLS[slot] : undefined;
        if (material && ofStill === "normalTexture") ReadNormalsAsDrawn(material);
        return RoleOf(texture) ?? ofStill;
    });
    DisposeIfUnused(replaced);
}

/** @returns the material with a sheet in place of its stand-ins: itself if it has one mesh, and else a copy */
export function FillStandIns(material: Material, sheet: SpriteSheet): Material {
    if (!material.getActiveTextures().some(RoleOf)) return material;
    const copy = material.getBindedMeshes().length > 1 ? CopyOf(material) : null;
    DisposeIfUnused(Replace(copy ?? material, sheet, RoleOf));
    if (copy) OwnCopy(copy, material, sheet, () => {});
    return copy ?? material;
}

export function HoldsFreedTexture(material: Material): boolean {
    const isFreed = (texture: BaseTexture) => texture instanceof SheetTexture && !texture.content;
    return material.getActiveTextures().some(isFreed);
}

/** The copies of a shared material for other sheets. They share one table with it, so that changing back makes no more. */
const copies = new WeakMap<Material, WeakMap<SpriteSheet, Material>>();

/** @returns the material with another sheet in its slots: itself if it has one mesh, and else a copy */
export function SwapSheet(material: Material, before: SpriteSheet, after: SpriteSheet): Material {
    const family = copies.get(material) ?? new WeakMap([[before, material]]);
    const known = family.get(after);
    if (known && HoldsTextureOf(known, after._resources.family)) return known;
    const isShared = copies.has(material) || material.getBindedMeshes().length > 1;
    const result = (isShared && CopyOf(material)) || material;
    const replaced = Replace(result, after, (texture) => (texture instanceof SheetTexture ? texture.role : undefined));
    if (result === material) return result;
    DisposeIfUnused(replaced.filter((texture) => !material.hasTexture(texture)));
    for (const member of [material, result]) copies.set(member, family.set(after, result));
    OwnCopy(result, material, after, () => family.delete(after));
    return result;
}

function CopyOf(material: Material): Material | null {
    const copy = material.clone(material.name);
    // Files refer to a material by its id.
    return copy && Object.assign(copy, { id: `${material.id} ${copy.uniqueId}` });
}

/** Disposes of an unused copy of a material, and of the textures that were cloned for it, with its sheet or with its original. */
function OwnCopy(copy: Material, original: Material, { _resources: resources }: SpriteSheet, forget: () => void): void {
    const clones = copy
        .getActiveTextures()
        .filter((texture) => !(texture instanceof SheetTexture) && !original.hasTexture(texture));
    const dispose = () => {
        copy.dispose();
        DisposeIfUnused(clones);
    };
    resources.copies.set(copy, dispose);
    const observer = original.onDisposeObservable.add(() => {
        if (copy.getBindedMeshes().length === 0) dispose();
    });
    copy.onDisposeObservable.addOnce(() => {
        RemoveNow(original.onDisposeObservable, observer);
        resources.copies.delete(copy);
        forget();
    });
}

/** @returns the textures that it has taken out */
function Replace(material: Material | null, sheet: SpriteSheet, roleOf: RoleFinder): BaseTexture[] {
    if (!material) return [];
    const parts = (material as object as Partial<MultiMaterial>).subMaterials ?? [];
    const replaced = parts.flatMap((part) => Replace(part, sheet, roleOf));
    const textures = material.getActiveTextures();
    if (textures.every((texture) => texture instanceof SheetTexture && texture.content === sheet._content)) return replaced;

    const replace = (texture: BaseTexture, slot: string | undefined, assign: (own: Texture | null) => void) => {
        const role = roleOf(texture, slot);
        if (!role) return;
        const own = role === "normalTexture" ? sheet.normalTexture : (sheet[role] ?? sheet.texture);
        EditMaterial(material, () => assign(own));
        replaced.push(texture);
    };
    // A slot is an accessor, and a field of the same name or with an underscore holds its value.
    for (const slot of new Set(Object.keys(material).map((key) => key.replace(/^_/, "")))) {
        const texture = slot.endsWith("Texture") ? (Reflect.get(material, slot) as BaseTexture) : null;
        if (texture && textures.includes(texture)) replace(texture, slot, (own) => Reflect.set(material, slot, own));
    }
    const blocks = (material as object as Partial<NodeMaterial>).getTextureBlocks?.() ?? [];
    for (const block of blocks as { texture: BaseTexture | null }[]) {
        if (block.texture) replace(block.texture, undefined, (own) => (block.texture = own));
    }
    for (const [name, role] of SamplersOf(material)) {
        const texture = textures.find((each) => role && roleOf(each) === role);
        if (texture) replace(texture, undefined, (own) => (material as ShaderMaterial).setTexture(name, own ?? sheet.texture));
    }
    if (replaced.length > 0) EditMaterial(material, () => material.markDirty(true));
    return replaced;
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

const discarded = new SideTable<Scene, Set<BaseTexture>>("discardedTextures");

/** A file's sprites get their sheet together, so one walk of the scene's materials serves them all. */
function DisposeIfUnused(textures: readonly BaseTexture[]): void {
    for (const texture of textures) {
        const scene = texture.getScene();
        if (!scene) continue;
        if (!discarded.get(scene)) queueMicrotask(() => DisposeOfDiscarded(scene));
        (discarded.get(scene) ?? discarded.set(scene, new Set<BaseTexture>())).add(texture);
    }
}

function DisposeOfDiscarded(scene: Scene): void {
    const textures = [...(discarded.get(scene) ?? [])];
    discarded.set(scene, undefined);
    const used = new Set(scene.materials.flatMap((material) => material.getActiveTextures()));
    const listed = new Set(scene.textures);
    for (const texture of textures.filter((each) => !used.has(each))) {
        if (listed.has(texture)) texture.dispose();
        else AwaitReturn(texture, scene);
    }
}

const inContainers = new SideTable<Scene, { textures: Set<BaseTexture>; subscriptions: Subscriptions }>("containedTextures");

/** A container would list a texture though it is disposed of. So the texture goes with the container, or once that is in the scene. */
function AwaitReturn(texture: BaseTexture, scene: Scene): void {
    const { textures, subscriptions } =
        inContainers.get(scene) ??
        inContainers.set(scene, { textures: new Set<BaseTexture>(), subscriptions: new Subscriptions() });
    const forget = (gone: BaseTexture) => {
        if (textures.delete(gone) && textures.size === 0) subscriptions.clear();
    };
    if (textures.size === 0) {
        subscriptions.add(scene.onNewTextureAddedObservable, (added) => {
            if (textures.has(added)) DisposeIfUnused([added]);
            forget(added);
        });
    }
    textures.add(texture);
    texture.onDisposeObservable.addOnce(forget);
}
