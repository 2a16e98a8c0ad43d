import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { HomeOf } from "../../../babylon/utilityLayers.js";
import { Uploads } from "../../../babylon/uploads.js";
import { LayoutSettingsOf } from "../views/layoutSettings.js";
import type { View } from "../views/view.js";
import { QUESTION_SIZE, type Asked } from "./answers.js";
import { DepthMap } from "./depthMap.js";
import { DepthProbe, POINT_SIZE } from "./depthProbe.js";
import { IsSplats, OccludersOf, OccluderState } from "./occluders.js";

/** The least number of frames from one test to the next. */
const INTERVAL = 4;
/** The longest side of the depth map. */
const MOST_TEXELS = 640;
/** What hides an anchor must be nearer by this many texels' width, and by this share of its depth. */
const SLACK_TEXELS = 1.5;
const SLACK_SHARE = 0.001;
/** The milliseconds for which a test waits for an occluder's shader, before it goes on without that occluder. */
const LONGEST_WAIT = 3000;

/** Finds which labels' anchors the scene hides, for each view, without waiting for the GPU. */
export class Occlusion {
    private readonly testers = new Map<View, Tester>();
    private readonly uploads: Uploads;

    /** @throws if the engine cannot do it */
    constructor(private readonly scene: Scene) {
        const caps = scene.getEngine().getCaps();
        if (!caps.textureFloatRender || !caps.texelFetch) throw new Error("this device cannot draw into a float texture.");
        this.uploads = new Uploads(scene.getEngine());
    }

    /** Call it after each frame in which the view has questions. */
    test(view: View): void {
        const tester = this.testers.get(view) ?? new Tester(this.scene, view, new OccluderState(this.uploads));
        this.testers.set(view, tester);
        if (tester.step()) RequestFrame(this.scene);
    }

    forget(view: View): void {
        this.testers.get(view)?.dispose();
        this.testers.delete(view);
    }

    dispose(): void {
        for (const view of this.testers.keys()) this.forget(view);
        this.uploads.dispose();
    }
}

/** Tests one view whenever its labels, its camera or its occluders have changed. */
class Tester {
    /** A depth map for meshes and another for splats, each made when first needed. */
    private readonly probes = new Map<boolean, DepthProbe>();
    /** The frame from which the next test may start. Infinity while one is under way. */
    private dueFrame = 0;
    /** The view's count of moves at the last test, or -1 if that must be made again. */
    private testedMoves = -1;
    private waitingSince = Infinity;
    private isDisposed = false;

    constructor(
        private readonly scene: Scene,
        private readonly view: View,
        private readonly state: OccluderState
    ) {}

    /** @returns whether there is more to come */
    step(): boolean {
        const { view } = this;
        if (view.frame < this.dueFrame) return true;
        const occluders = OccludersOf(view.camera, LayoutSettingsOf(this.scene)?.occluderPredicate ?? null);
        if (this.state.update(occluders)) this.testedMoves = -1;
        if (this.testedMoves === view.moves && !view.answers.hasOpenQuestion) return false;

        const probes = this.draw(occluders);
        if (!probes) return true;
        this.testedMoves = view.moves;
        const replies = probes.map((probe) => probe.ask(view.answers.count, (points) => this.writePoints(points)));
        if (probes.length === 0) this.take(view.answers.ask(), []);
        else void this.receive(view.answers.ask(), replies);
        return probes.length > 0;
    }

    dispose(): void {
        this.isDisposed = true;
        for (const probe of this.probes.values()) probe.dispose();
    }

    /** The texels of the depth map for each pixel of the view. */
    private get scale(): number {
        const { width, height } = this.view.viewer;
        return Math.min(MOST_TEXELS / Math.max(width, height), 1);
    }

    /** @returns the probes whose maps have been drawn, or null while a shader is compiling */
    private draw(occluders: AbstractMesh[]): DepthProbe[] | null {
        const { answers, viewer, screen, camera } = this.view;
        let farthest = viewer.near;
        for (let index = 0; index < answers.count; index++)
            farthest = Math.max(farthest, answers.questions[index * QUESTION_SIZE + 2]);
        // The surface that an anchor lies on must be there too, or its neighbours would count as open sky.
        const far = viewer.near + 1.1 * Math.max(farthest - viewer.near, Math.abs(viewer.near), Number.EPSILON);
        const size = { width: Math.ceil(viewer.width * this.scale), height: Math.ceil(viewer.height * this.scale) };
        const probes: DepthProbe[] = [];
        let isComplete = true;
        for (const areSplats of [false, true]) {
            const meshes = occluders.filter((mesh) => IsSplats(mesh) === areSplats);
            if (meshes.length === 0) continue;
            const scene = HomeOf(camera);
            const probe = this.probes.get(areSplats) ?? new DepthProbe(scene, new DepthMap(scene, camera, areSplats));
            this.probes.set(areSplats, probe);
            if (!probe.map.draw(meshes, screen, size, far) || !probe.isReady) isComplete = false;
            if (probe.isReady) probes.push(probe);
        }
        this.waitingSince = isComplete ? Infinity : Math.min(this.waitingSince, performance.now());
        return isComplete || performance.now() - this.waitingSince > LONGEST_WAIT ? probes : null;
    }

    private writePoints(points: Float32Array): void {
        const { count, questions } = this.view.answers;
        const { width, height, pixelHeight, parallel } = this.view.viewer;
        const texelSlack = (SLACK_TEXELS / this.scale) * pixelHeight;
        for (let index = 0; index < count; index++) {
            const from = index * QUESTION_SIZE;
            const to = index * POINT_SIZE;
            const depth = questions[from + 2];
            points[to] = questions[from] / width;
            points[to + 1] = 1 - questions[from + 1] / height;
            points[to + 2] = depth - texelSlack * (parallel ? 1 : depth) - SLACK_SHARE * Math.abs(depth);
        }
    }

    private async receive(asked: Asked, pending: Promise<Uint8Array>[]): Promise<void> {
        const dueFrame = this.view.frame + INTERVAL;
        this.dueFrame = Infinity;
        try {
            this.take(asked, await Promise.all(pending));
        } catch (error) {
            this.testedMoves = -1;
            if (!this.isDisposed) Logger.Warn(`Label: an occlusion test was lost (${String(error)}).`, 1);
        }
        this.dueFrame = dueFrame;
    }

    private take(asked: Asked, replies: Uint8Array[]): void {
        if (!this.view.answers.receive(asked, replies)) return;
        this.view.wake();
        RequestFrame(this.scene);
    }
}
