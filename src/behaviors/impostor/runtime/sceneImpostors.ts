import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../../babylon/observers.js";
import type { Picker, PickQuery } from "../../../babylon/pickLayer.js";
import { SetPassStep, type PassStep, type QueuedPass } from "../../../babylon/renderQueues.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import type { Viewer } from "../../../facing/viewer.js";
import type { PickStep } from "../../../facing/runtime/feature.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { SceneBakes } from "../baking/sharedBake.js";
import { QuadPool } from "../drawing/quadPool.js";
import { BareCopies } from "../switching/bareCopies.js";
import { CopyOf } from "../switching/copy.js";
import { currentPasses } from "../switching/nearMesh.js";
import { ImpostorPass } from "../switching/pass.js";
import type { Eye } from "../switching/switch.js";

/** A behaviour's presence in a scene. */
export interface Member {
    /** Takes up whatever has changed about its node or its settings. */
    refresh(): void;
}

const ofScenes = new SideTable<Scene, SceneImpostors>("impostors");

/** What the impostors of one scene share: bakes, quads, and a part in each pass and pick. */
export class SceneImpostors extends Unproxied implements PassStep, PickStep {
    readonly order = 0;
    readonly bakes: SceneBakes;
    readonly pool: QuadPool;
    readonly bare: BareCopies;
    /** The main view, as last drawn. */
    mainEye: Eye | null = null;
    private readonly members = new Set<Member>();
    private readonly subscriptions = new Subscriptions();
    private updatedFrame = -1;
    private viewedFrame = -1;

    static Join(runtime: SceneRuntime, member: Member): SceneImpostors {
        const impostors = ofScenes.get(runtime.scene) ?? new SceneImpostors(runtime);
        impostors.members.add(member);
        return impostors;
    }

    private constructor(readonly runtime: SceneRuntime) {
        super();
        const { scene } = runtime;
        this.bakes = new SceneBakes(scene);
        this.pool = new QuadPool(scene);
        this.bare = new BareCopies(scene);
        ofScenes.set(scene, this);
        runtime.updated.add(this);
        runtime.pickSteps.add(this);
        SetPassStep(scene, this, true);
        this.subscriptions.add(scene.getEngine().onContextLostObservable, () => this.pool.dropAll());
    }

    leave(member: Member): void {
        const { runtime } = this;
        this.members.delete(member);
        if (this.members.size > 0) return;
        this.subscriptions.clear();
        SetPassStep(runtime.scene, this, false);
        runtime.pickSteps.delete(this);
        runtime.updated.delete(this);
        ofScenes.set(runtime.scene, undefined);
    }

    updateBeforeDrawing(): void {
        const { clock } = this.runtime;
        if (!clock.running || this.updatedFrame === clock.frame) return;
        this.updatedFrame = clock.frame;
        for (const member of this.members) member.refresh();
        this.pool.dropUnused();
    }

    render(queued: QueuedPass, drawGroups: () => void): void {
        const { scene, passes } = this.runtime;
        const pass = passes.during(queued.manager, () => this.begin(queued));
        const outer = currentPasses.get(scene);
        currentPasses.set(scene, pass);
        try {
            drawGroups();
            if (pass?.hasOwnShaders) passes.during(queued.manager, () => pass.drawChosen());
            if (pass?.isIncomplete) queued.drawAgain();
        } finally {
            pass?.end();
            queued.restore();
            currentPasses.set(scene, outer);
        }
    }

    /** What is beyond `maxDistance` is not seen, and so not picked. */
    pick({ predicate }: PickQuery, next: Picker): PickingInfo[] {
        const viewer = this.runtime.viewers.current();
        if (!viewer) return next(predicate);
        const eye = this.eyeOf(viewer);
        const isInRange = (mesh: AbstractMesh, index: number) => {
            const copy = CopyOf(mesh);
            return !copy || copy.species.range.maxDistance === Infinity || copy.isInRange(eye, index);
        };
        return next((mesh, index) => predicate(mesh, index) && isInRange(mesh, index));
    }

    eyeOf({ camera }: Viewer): Eye {
        const { x, y, z } = camera.position;
        const pixelSize = camera.pixelHeight * this.runtime.scene.getEngine().getHardwareScalingLevel();
        return { position: new Vector3(x, y, z), isParallel: camera.parallel, pixelSize };
    }

    private begin(queued: QueuedPass): ImpostorPass | undefined {
        const { scene, viewers, passes, clock } = this.runtime;
        const viewer = viewers.current();
        if (!viewer) return undefined;
        const pass = new ImpostorPass(scene, queued, this.pool, viewer, this.eyeOf(viewer));
        this.bare.forEachIn(queued, (copy) => pass.add(copy));
        pass.begin();

        const isOnScreen = viewer === passes.screenViewer && (queued.manager === scene.renderingManager || scene.frameGraph);
        if (isOnScreen && !queued.hasOwnShaders && this.viewedFrame !== clock.frame) {
            this.viewedFrame = clock.frame;
            this.mainEye = pass.eye;
            for (const copy of pass.copies) copy.wasHeldBack = copy.hasLead && !copy.mayBeImpostor;
        }
        return pass;
    }
}
