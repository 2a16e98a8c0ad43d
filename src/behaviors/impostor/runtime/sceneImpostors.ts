import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Picker, PickQuery } from "../../../babylon/overrides/pick.js";
import type { PassStep, QueuedPass } from "../../../babylon/renderQueues.js";
import type { PickStep } from "../../../facing/runtime/feature.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { SceneService } from "../../../facing/runtime/sceneService.js";
import type { Viewer } from "../../../facing/viewer.js";
import { PassOrder, PickOrder } from "../../../rendering/order.js";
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
    /** Whether it has all that it can have without waiting for a bake. */
    isCompiled(): boolean;
}

/** What the impostors of one scene share: bakes, quads, and a part in each pass and pick. */
export class SceneImpostors extends SceneService<Member> implements PassStep, PickStep {
    static readonly serviceName = "impostors";
    readonly passOrder = PassOrder.impostors;
    readonly pickOrder = PickOrder.impostors;
    readonly bakes = new SceneBakes(this.runtime.scene);
    readonly pool = new QuadPool(this.runtime.scene);
    readonly bare = new BareCopies(this.runtime.scene);
    /** The main view, as last drawn. */
    mainEye: Eye | null = null;
    private updatedFrame = -1;
    private viewedFrame = -1;

    constructor(runtime: SceneRuntime) {
        super(runtime);
        this.subscriptions.add(runtime.scene.getEngine().onContextLostObservable, () => this.pool.dropAll());
    }

    isReady(): boolean {
        return [...this.members].map((member) => member.isCompiled()).every(Boolean);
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
