import { Frustum } from "@babylonjs/core/Maths/math.frustum.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DepthProbe, PROBE_SIZE } from "./depthProbe.js";
import type { SceneLabel, Sighting } from "./sighting.js";
import type { View } from "./view.js";

/** The least number of frames from one test to the next. */
const INTERVAL = 4;
/** The longest side of the depth map. */
const MOST_TEXELS = 640;
/** What hides an anchor must be nearer by this many texels' width, and by this share of its depth. */
const SLACK_TEXELS = 1.5;
const SLACK_SHARE = 0.001;

interface Tester {
    probe: DepthProbe;
    /** The frame from which the next test may start. Infinity while one is under way. */
    dueFrame: number;
}

/** Finds which labels' anchors the scene hides, for each view, without waiting for the GPU. */
export class Occlusion {
    private readonly testers = new Map<View, Tester>();

    /** @throws if the engine cannot do it */
    constructor(
        private readonly scene: Scene,
        private readonly mayOcclude: (mesh: AbstractMesh) => boolean
    ) {
        const caps = scene.getEngine().getCaps();
        if (!caps.textureFloatRender || !caps.texelFetch) throw new Error("this device cannot draw into a float texture.");
    }

    /** Call it after each frame that the view has drawn. */
    test(view: View, labels: readonly SceneLabel[]): void {
        let tester = this.testers.get(view);
        if (!tester) {
            tester = { probe: new DepthProbe(this.scene, view.camera), dueFrame: 0 };
            this.testers.set(view, tester);
        }
        if (view.frame < tester.dueFrame) return;
        const sightings = labels.flatMap((label) => (label.poser.values.occludedOpacity < 1 ? label.sightingIn(view) : []));
        const tested = sightings.filter((sighting) => IsTestable(sighting, view));
        if (tested.length === 0) return;

        const { width, height, pixelHeight, parallel } = view.viewer;
        const scale = Math.min(MOST_TEXELS / Math.max(width, height), 1);
        const points = new Float32Array(tested.length * PROBE_SIZE);
        tested.forEach(({ probe: { x, y, depth } }, index) => {
            const slack = (SLACK_TEXELS / scale) * pixelHeight * (parallel ? 1 : depth) + SLACK_SHARE * depth;
            points.set([x / width, 1 - y / height, depth - slack], index * PROBE_SIZE);
        });
        const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
        const answers = tester.probe.ask(this.occludersOf(view), size, points);
        if (answers) void this.receive(tester, tested, answers, view.frame + INTERVAL);
    }

    forget(view: View): void {
        this.testers.get(view)?.probe.dispose();
        this.testers.delete(view);
    }

    dispose(): void {
        for (const view of this.testers.keys()) this.forget(view);
    }

    private async receive(tester: Tester, tested: Sighting[], pending: Promise<Uint8Array>, dueFrame: number): Promise<void> {
        tester.dueFrame = Infinity;
        try {
            const answers = await pending;
            tested.forEach((sighting, index) => {
                const isCovered = answers[index * PROBE_SIZE] > 0;
                const isWellCovered = answers[index * PROBE_SIZE + 1] > 0;
                if (sighting.isOccluded === null && isCovered) sighting.snaps = true;
                // The band between the two keeps a label steady at the edge of an occluder.
                sighting.isOccluded = sighting.isOccluded === false ? isWellCovered : isCovered;
            });
        } catch (error) {
            if (this.testers.size > 0) Logger.Warn(`Label: an occlusion test was lost (${String(error)}).`, 1);
        }
        tester.dueFrame = dueFrame;
    }

    private occludersOf({ camera }: View): AbstractMesh[] {
        const planes = Frustum.GetPlanes(camera.getTransformationMatrix());
        return this.scene.meshes.filter(
            (mesh) =>
                mesh.isVisible &&
                mesh.visibility > 0 &&
                mesh.layerMask & camera.layerMask &&
                mesh.isEnabled() &&
                this.mayOcclude(mesh) &&
                (mesh.alwaysSelectAsActiveMesh || mesh.isInFrustum(planes))
        );
    }
}

function IsTestable(sighting: Sighting, { viewer }: View): boolean {
    const { x, y, depth } = sighting.probe;
    return sighting.width > 0 && depth > viewer.near && x >= 0 && x <= viewer.width && y >= 0 && y <= viewer.height;
}
