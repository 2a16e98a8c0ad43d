import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import { SetCompanions, type Companions } from "../../babylon/renderLists.js";
import { SideTable, Unproxied } from "../../babylon/state.js";
import type { SceneRuntime } from "../../runtime/sceneRuntime.js";
import { FlagsOf, type Batch, type Look } from "../switching/batch.js";
import { NodeBatch } from "../switching/nodeBatch.js";
import { SharedBake } from "../baking/sharedBake.js";

/** A behaviour's presence in a scene. */
export interface Member {
    /** Takes up whatever has changed about its node or its settings. */
    refresh(): void;
}

const ofScenes = new SideTable<Scene, SceneImpostors>("impostors");

/** What the impostors of one scene share: bakes, batches, and a visit in each frame. */
export class SceneImpostors extends Unproxied implements Companions {
    readonly batches = new Set<Batch>();
    private readonly members = new Set<Member>();
    private readonly bakes = new Map<string, SharedBake>();
    private readonly nodeBatches = new Map<object, Map<string, NodeBatch>>();
    private readonly subscriptions = new Subscriptions();
    /** The scene's meshes, as opposed to a container's. */
    private listed: Set<AbstractMesh> | null = null;
    private updatedFrame = -1;
    private viewedFrame = -1;

    static Join(runtime: SceneRuntime, member: Member): SceneImpostors {
        const impostors = ofScenes.get(runtime.scene) ?? new SceneImpostors(runtime);
        impostors.members.add(member);
        return impostors;
    }

    private constructor(readonly runtime: SceneRuntime) {
        super();
        const { scene, clock } = runtime;
        ofScenes.set(scene, this);
        runtime.updated.add(this);
        this.subscriptions.add(scene.onMeshRemovedObservable, (mesh) => this.listed?.delete(mesh));
        this.subscriptions.add(runtime.onBeforeCameraObservable, (viewer) => {
            if (this.viewedFrame !== clock.frame) for (const batch of this.batches) batch.noteMainView(viewer);
            this.viewedFrame = clock.frame;
        });
    }

    leave(member: Member): void {
        this.members.delete(member);
        if (this.members.size > 0) return;
        this.subscriptions.clear();
        this.runtime.updated.delete(this);
        SetCompanions(this.runtime.scene, undefined);
        ofScenes.set(this.runtime.scene, undefined);
    }

    updateBeforeDrawing(): void {
        const { clock, scene } = this.runtime;
        if (!clock.running || this.updatedFrame === clock.frame) return;
        this.updatedFrame = clock.frame;
        for (const member of this.members) member.refresh();
        if (this.batches.size === 0) return;
        if (this.listed?.size !== scene.meshes.length) this.listed = new Set(scene.meshes);
        SetCompanions(scene, this);
        for (const batch of this.batches) batch.beginFrame(this.listed);
    }

    /** A batch's impostors go wherever any of its meshes go: shadow maps, mirrors, probes and frame-graph tasks. */
    extend(list: AbstractMesh[]): AbstractMesh[] {
        const missing = [...this.batches].filter((batch) => batch.isMissingFrom(list));
        return missing.length > 0 ? list.concat(missing.map(({ quad }) => quad.mesh)) : list;
    }

    principalOf(mesh: AbstractMesh): AbstractMesh {
        for (const batch of this.batches) if (batch.quad.mesh === mesh) return batch.glowing ?? mesh;
        return mesh;
    }

    /** @param start called if no copy has asked for this bake yet */
    holdBake(key: string, user: () => void, start: (bake: SharedBake) => void): SharedBake {
        const known = this.bakes.get(key);
        const bake = known ?? new SharedBake(key, this.runtime.scene);
        this.bakes.set(key, bake);
        bake.users.add(user);
        if (!known) start(bake);
        return bake;
    }

    releaseBake(bake: SharedBake, user: () => void): void {
        bake.users.delete(user);
        if (bake.users.size > 0) return;
        bake.cancel();
        this.bakes.delete(bake.key);
    }

    nodeBatchFor(look: Look): NodeBatch {
        const byKey = this.nodeBatches.get(look.atlas) ?? new Map<string, NodeBatch>();
        const key = JSON.stringify([look.distance, look.fadeDistance, FlagsOf(look.like)]);
        const batch = byKey.get(key) ?? new NodeBatch(this.runtime, look);
        this.nodeBatches.set(look.atlas, byKey.set(key, batch));
        this.batches.add(batch);
        return batch;
    }

    /** Disposes of a batch, unless it has copies left. */
    release(batch: Batch): void {
        if (batch instanceof NodeBatch && batch.copies.size > 0) return;
        this.batches.delete(batch);
        batch.dispose();
        for (const [atlas, byKey] of this.nodeBatches) {
            for (const [key, each] of byKey) if (each === batch) byKey.delete(key);
            if (byKey.size === 0) this.nodeBatches.delete(atlas);
        }
    }
}
