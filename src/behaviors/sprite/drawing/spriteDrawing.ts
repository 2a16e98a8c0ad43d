import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { IsMesh, SceneOf, SourceOf } from "../../../babylon/nodes.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { ReshapeCard } from "../card.js";
import { KindOf, MaterialOf } from "../material.js";
import { PlayerOf } from "../player.js";
import { SavedSheetAt } from "../playing/sheetOpening.js";
import type { SpriteSheet } from "../sheet/sheet.js";
import { FillStandIns, HoldsFreedTexture, RestoreSlots, SwapSheet } from "../sheet/slots.js";
import { HoldsTextureOf } from "../sheet/texture.js";
import type { SpriteSettings } from "../types.js";
import { SkipClearTexels } from "./picking.js";
import { SpriteMesh } from "./spriteMesh.js";

/** Has a sprite that has a sheet take part in its mesh's draws, and in the scene's picks. */
export class SpriteDrawing implements Feature {
    private readonly mesh: SpriteMesh | null;
    /** The sheet that counts this sprite among its users. */
    private held: SpriteSheet | null = null;
    /** The kind of the material that its mesh last had, which goes with a sheet that is disposed of. */
    private kind = KindOf(null);

    constructor(private readonly billboard: Billboard<SpriteSettings>) {
        const { node, runtime, store } = billboard;
        const source = SourceOf(node);
        this.mesh = source && SpriteMesh.Hold(source, store.values.sheet as SpriteSheet, runtime);
        if (!source)
            store.warnOnce("noMesh", "it only turns this node, which has no UV square to show a sheet in; add it to a mesh.");
        // This step costs nothing in a pick that meets no sprite, and ends with the runtime.
        runtime.pickSteps.add(SkipClearTexels);
    }

    configure(): void {
        const { node, store, owner } = this.billboard;
        const player = PlayerOf(owner);
        const before = player.dressedFor;
        const sheet = store.values.sheet as SpriteSheet;
        const isNew = sheet !== this.held;
        player.dressedFor = sheet;
        if (isNew) this.hold(sheet);
        this.mesh?.expect(sheet);
        if (isNew) this.mesh?.awaitShader();
        if (before && before !== sheet && IsMesh(node)) this.dress(node, before, sheet);
        if (player.savedSheet !== undefined && IsMesh(node)) this.leaveSavedSheet(node, player.savedSheet, sheet);
        player.savedSheet = undefined;
        const material = isNew && !sheet._resources.isDisposed ? SourceOf(node)?.material : null;
        if (material) this.kind = KindOf(material);
        if (material && HoldsFreedTexture(material)) RestoreSlots(material, sheet);
    }

    dispose(): void {
        this.mesh?.release();
        this.hold(null);
    }

    private hold(sheet: SpriteSheet | null): void {
        sheet?._resources.useIn(this.billboard.runtime.scene);
        sheet?._resources.sprites.add();
        this.held?._resources.sprites.remove();
        this.held = sheet;
    }

    /** The app has assigned a sheet before the saved one has arrived. The card and any stills are only known for that one's. */
    private leaveSavedSheet(mesh: Mesh, saved: unknown, sheet: SpriteSheet): void {
        const { store, runtime } = this.billboard;
        if (mesh.material) mesh.material = FillStandIns(mesh.material, sheet);
        const dressFrom = (before: SpriteSheet) => {
            if (!this.held || this.held === before) return;
            before._resources.useIn(runtime.scene);
            RestoreSlots(mesh.material, before);
            this.dress(mesh, before, this.held);
            before._resources.sprites.check();
        };
        // If the saved sheet fails, the card keeps its shape.
        SavedSheetAt(saved, store.rootUrl ?? "", runtime.scene)
            .loadAsync()
            .then(dressFrom, () => {});
    }

    /** Whatever was made for one sheet would show pieces of the wrong atlas with another. */
    private dress(mesh: Mesh, before: SpriteSheet, after: SpriteSheet): void {
        const { material } = mesh;
        ReshapeCard(mesh, before._content.layout.box, after._content.layout.box);
        // Disposing of a sheet takes its material from its sprites.
        const { family, isDisposed } = before._resources;
        const isSheetsOwn = material ? [...before._resources.materialsIn(SceneOf(mesh)).values()].includes(material) : isDisposed;
        if (isSheetsOwn) mesh.material = MaterialOf(after, mesh.getScene(), material ? KindOf(material) : this.kind);
        else if (material && HoldsTextureOf(material, family)) mesh.material = SwapSheet(material, before, after);
        if (isDisposed) before._resources.dropUnusedCopies();
    }
}
