import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { IsOutOfScene } from "../../babylon/containers.js";
import { RequestFrame } from "../../babylon/frames.js";
import { SceneOf } from "../../babylon/nodes.js";
import { Unproxied, Unwrap } from "../../babylon/state.js";
import type { SettingsStore } from "../../settings/store.js";
import { MaterialName } from "../materialSetting.js";
import { Point } from "../path/point.js";
import type { TrailSettings } from "../types.js";
import { LocateHead } from "./locate.js";
import type { Emitter, Loss } from "./ribbon.js";
import { SceneTrails, type Placed } from "./sceneTrails.js";

const head = new Point();

/** What a trail needs of its behaviour. */
export interface TrailOwner {
    readonly _store: SettingsStore<TrailSettings>;
    detach(): void;
}

/** A behaviour's presence on its node. It tells its ribbon where the node is, and when to stop. */
export class Trail extends Unproxied implements Emitter {
    private readonly scene: Scene;
    private readonly trails: SceneTrails;
    private readonly store: SettingsStore<TrailSettings>;
    private placed: Placed | null = null;
    /** While its material is missing, the number of materials that the scene had when it was last looked for. */
    private searchedCount: number | null = null;
    /** A node has lost its parent by the time that it says that it is disposed of. */
    private hadParent = false;

    constructor(
        private readonly node: TransformNode,
        private readonly owner: TrailOwner
    ) {
        super();
        this.scene = SceneOf(node);
        this.trails = SceneTrails.Of(this.scene);
        this.store = owner._store;
        this.configure();
    }

    get mesh(): Mesh | null {
        return this.placed?.batch.drawing.mesh ?? null;
    }

    configure(): void {
        const material = this.findMaterial();
        const { values } = this.store;
        const before = this.placed;
        if (before?.batch.material === material && CanContinue(before.ribbon.settings, values)) {
            before.ribbon.restyle(values);
            if (!values.emitting) before.ribbon.lift();
        } else {
            this.placed = this.trails.add(this, material, values);
        }
        if (!values.enabled) before?.ribbon.clear();
        if (before && before !== this.placed) this.trails.abandon(before);
    }

    emit(): void {
        const { node, store } = this;
        if (this.searchedCount !== null && this.searchedCount !== this.scene.materials.length) this.configure();
        const values = store.poll();
        const ribbon = this.placed?.ribbon;
        if (!ribbon || !values.enabled) return;
        if (!node.isEnabled() || IsOutOfScene(node)) {
            if (values.lingers) ribbon.lift();
            else ribbon.clear();
        } else if (values.emitting) {
            this.hadParent = node.parent !== null;
            LocateHead(node, values, head);
            ribbon.moveTo(head);
        }
    }

    clear(): void {
        this.placed?.ribbon.clear();
        RequestFrame(this.scene);
    }

    onRibbonLost(loss: Loss): void {
        this.placed = null;
        if (loss === "scene") this.owner.detach();
        else if (loss === "material") this.store.set({ material: null });
        else this.configure();
    }

    dispose(): void {
        const { placed, node } = this;
        if (!placed) return;
        if (node.isDisposed() && this.store.values.lingers) this.layLastStep(placed);
        else placed.ribbon.clear();
        this.placed = null;
        this.trails.abandon(placed);
    }

    /** A bullet is often moved to where it hits and disposed of before that frame is drawn. */
    private layLastStep({ batch, ribbon }: Placed): void {
        const { values } = this.store;
        if (this.hadParent || !values.enabled || !values.emitting || !this.node.isEnabled(false)) return;
        this.trails.catchUp(batch);
        this.node.computeWorldMatrix(true);
        LocateHead(this.node, values, head);
        ribbon.moveTo(head);
    }

    /** Turns the name of a saved material into the material, if the scene has it by now. */
    private findMaterial(): Material | null {
        const { store, scene } = this;
        const { material } = store.values;
        this.searchedCount = null;
        if (material instanceof MaterialName) {
            const found = material.findIn(scene.materials);
            if (found) {
                store.set({ material: found });
                return found;
            }
            store.warnOnce("material", `its material "${material.name}" is not in the scene, so it is unlit; the name is kept.`);
            this.searchedCount = scene.materials.length;
            return null;
        }
        if (!material || Unwrap(material.getScene()) === scene) return material;
        store.warnOnce("material", `its material "${material.name}" is another scene's, so it is unlit; use one of this scene.`);
        return null;
    }
}

/** Whether points that were laid under some settings mean the same under others. */
function CanContinue(before: Readonly<TrailSettings>, after: Readonly<TrailSettings>): boolean {
    return before.space === after.space && (before.across === null) === (after.across === null);
}
