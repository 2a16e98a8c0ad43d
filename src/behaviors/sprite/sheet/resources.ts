import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { AddSceneHooks } from "../../../babylon/scenes.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import { ForOneTask } from "../../../core/forOneTask.js";
import { UseCount } from "../../../core/useCount.js";
import type { Role, SheetContent } from "./content.js";
import { Table } from "./table.js";
import { SheetTexture, type TextureFamily } from "./texture.js";

/** The sheets that each scene has used. */
const inScenes = new SideTable<Scene, Set<SheetResources>>("sheetResources");

export function ResourcesIn(scene: Scene): SheetResources[] {
    return [...(inScenes.get(scene) ?? [])];
}

/**
 * What a sheet has on the GPU and in scenes, each made when it is first needed. A sheet of the app's keeps all this until `dispose`, or
 * the end of the last scene that used it. One that the kit opened for a saved scene frees it with its last sprite, and may be used again.
 */
export class SheetResources extends Unproxied {
    readonly table: Table;
    readonly family: TextureFamily = new Set();
    /** The copies of users' materials that were made for this sheet, each with what disposes of it. */
    readonly copies = new Map<Material, () => void>();
    readonly sprites = new UseCount(() => this.freeIfUnseen());
    isDisposed = false;
    private readonly materials = new Map<Scene, Map<string, Material>>();
    private readonly textures = new Map<Role, SheetTexture>();
    /** Each with the wait for its end. */
    private readonly scenes = new Map<Scene, Subscriptions>();
    /** The wait for a mesh that is no sprite and still shows a texture. */
    private readonly waiting = new Subscriptions();

    /** @param scene the one that lists the textures. Another takes its place when it ends. */
    constructor(
        private readonly content: SheetContent,
        public scene: Scene,
        private readonly isAppsOwn: boolean
    ) {
        super();
        this.table = new Table(content, scene.getEngine());
        if (isAppsOwn) this.useIn(scene);
    }

    useIn(scene: Scene): void {
        if (this.isDisposed || scene.isDisposed || this.scenes.has(scene)) return;
        if (this.scenes.size === 0) this.scene = scene;
        const subscriptions = new Subscriptions();
        subscriptions.add(scene.onDisposeObservable, () => this.leave(scene));
        this.scenes.set(scene, subscriptions);
        SheetsOf(scene).add(this);
    }

    /** The materials that `CreateSprite` has made in a scene, by their kinds. */
    materialsIn(scene: Scene): Map<string, Material> {
        const materials = this.materials.get(scene) ?? new Map<string, Material>();
        if (this.scenes.has(scene)) this.materials.set(scene, materials);
        return materials;
    }

    /** A texture goes when any mesh is disposed of with its material's, so it is made again when it is next asked for. */
    textureFor(role: Role): SheetTexture | null {
        const atlas = this.content.atlases[role];
        const known = this.textures.get(role);
        if (!atlas || (known && (this.isDisposed || known.content))) return known ?? null;
        this.useIn(this.scene);
        const texture = SheetTexture.Create(this.content, role, atlas, this.family, this.scene);
        this.textures.set(role, texture);
        if (this.isDisposed) texture.dispose();
        return texture;
    }

    /** A copy that a mesh still has stays, so that the next sheet's copy can be made from it. */
    dropUnusedCopies(): void {
        for (const [copy, dispose] of this.copies) if (copy.getBindedMeshes().length === 0) dispose();
    }

    dispose(): void {
        this.isDisposed = true;
        this.free();
    }

    /** The materials and textures that its sprites share in a scene. */
    sharedIn(scene: Scene): object[] {
        return [...this.materialsIn(scene).values(), ...this.textures.values()];
    }

    /** A scene announces its end before it disposes of its textures. */
    private leave(scene: Scene): void {
        this.forget(scene);
        this.materials.delete(scene);
        const [next] = this.scenes.keys();
        if (!next) return this.isAppsOwn ? this.dispose() : this.free();
        if (this.scene === scene) this.scene = next;
        const materials = [...this.scenes.keys()].flatMap((each) => each.materials);
        const isNeeded = (texture: SheetTexture) =>
            this.textures.get(texture.role) === texture || materials.some((material) => material.hasTexture(texture));
        for (const texture of this.family) if (texture.getScene() === scene && isNeeded(texture)) texture.moveTo(this.scene);
    }

    private freeIfUnseen(): void {
        this.waiting.clear();
        if (this.isAppsOwn) return;
        const mesh = this.findMeshShowingIt();
        if (!mesh) return this.free();
        this.waiting.add(mesh.onDisposeObservable, () => this.sprites.check());
        this.waiting.add(mesh.onMaterialChangedObservable, () => this.sprites.check());
    }

    private findMeshShowingIt(): AbstractMesh | undefined {
        return [...this.scenes.keys()].map(({ meshes }) => MeshesByFamily(meshes).get(this.family)).find(Boolean);
    }

    private free(): void {
        this.waiting.clear();
        for (const material of [...this.materials.values()].flatMap((byKind) => [...byKind.values()])) material.dispose();
        this.materials.clear();
        this.dropUnusedCopies();
        this.table.dispose();
        for (const texture of [...this.family]) texture.dispose();
        for (const scene of [...this.scenes.keys()]) this.forget(scene);
    }

    private forget(scene: Scene): void {
        this.scenes.get(scene)?.clear();
        this.scenes.delete(scene);
        inScenes.get(scene)?.delete(this);
    }
}

/** A mesh that shows each sheet. The sheets of a level lose their sprites together, so one walk of the scene serves them all. */
const MeshesByFamily = ForOneTask((meshes: readonly AbstractMesh[]) => {
    const byMaterial = new Map(meshes.map((mesh) => [mesh.material, mesh]));
    const byFamily = new Map<TextureFamily, AbstractMesh>();
    for (const [material, mesh] of byMaterial)
        for (const texture of material?.getActiveTextures() ?? [])
            if (texture instanceof SheetTexture) byFamily.set(texture.family, mesh);
    return byFamily;
});

function SheetsOf(scene: Scene): Set<SheetResources> {
    const known = inScenes.get(scene);
    if (known) return known;
    const sheets = inScenes.set(scene, new Set<SheetResources>());
    AddSceneHooks(scene, "billboardKit sheets", {
        // `moveAllFromScene` takes whatever the scene lists. What a sheet's sprites share must not end with that container.
        removeFromContainer(container) {
            const shared = new Set([...sheets].flatMap((sheet) => sheet.sharedIn(scene)));
            for (const material of TakeOut(container.materials, shared)) scene.addMaterial(material);
            for (const texture of TakeOut(container.textures, shared)) scene.addTexture(texture);
        },
    });
    return sheets;
}

/** @returns the items that the list had */
function TakeOut<Item extends object>(list: Item[], unwanted: ReadonlySet<object>): Item[] {
    const all = list.splice(0);
    for (const item of all) if (!unwanted.has(item)) list.push(item);
    return all.filter((item) => unwanted.has(item));
}
