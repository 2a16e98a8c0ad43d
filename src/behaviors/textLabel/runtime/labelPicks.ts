import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineWrapper, Hold, Release } from "../../../babylon/overrideSet.js";
import { DefinePickOverrides } from "../../../babylon/overrides/pick.js";
import { SideTable } from "../../../babylon/state.js";

type IsOnLabel = (point: { x: number; y: number }) => boolean;

/** Those of a scene and of its utility layers, which have no input of their own. */
const blockers = new SideTable<Scene, Set<IsOnLabel>>("labelPickBlockers");
/** The scenes in which a camera's controls are at work. */
const steered = new SideTable<Scene, true>("steeredScenes");

/** A ray that the app casts, such as a shot, passes through labels. */
const PickOverrides = DefinePickOverrides("labelPick", (scene, { point, predicate, isMultiple }, picker) => {
    const mayBeBlocked = point && !isMultiple && !steered.get(scene);
    const isOnLabel = mayBeBlocked && [...(blockers.get(scene) ?? [])].some((blocks) => blocks(point));
    return isOnLabel ? [new PickingInfo()] : picker(predicate);
});

interface PointersInput {
    camera: Camera;
}

/** `GeospatialCamera` picks the ground under the pointer in these hooks of its input. */
const InputOverrides = DefineWrapper<PointersInput>(
    "labelInput",
    ["onButtonDown", "onTouch", "onMultiTouch", "onDoubleTap"],
    ({ camera }, call) => {
        const scene = camera.getScene();
        if (steered.get(scene)) return call();
        steered.set(scene, true);
        try {
            return call();
        } finally {
            steered.set(scene, undefined);
        }
    }
);

/** Has `scene.pick` find nothing under the labels that are observed, unless it is a camera's controls that ask. */
export class LabelPicks {
    private readonly scenes = new Set<Scene>();
    private readonly inputs = new Set<PointersInput>();

    constructor(private readonly isOnLabel: IsOnLabel) {}

    /** @returns false if it has done so already */
    blockIn(scene: Scene): boolean {
        if (this.scenes.has(scene)) return false;
        this.scenes.add(scene);
        (blockers.get(scene) ?? blockers.set(scene, new Set<IsOnLabel>())).add(this.isOnLabel);
        Hold(scene, PickOverrides);
        return true;
    }

    /** Call it before the cameras hear of a pointer's event. */
    letCamerasThrough(): void {
        const cameras = [...this.scenes].flatMap((scene) => scene.cameras);
        const attached = new Set(
            cameras.flatMap(({ inputs }) => (inputs?.attached.pointers as object as PointersInput | undefined) ?? [])
        );
        for (const input of this.inputs) if (!attached.has(input) && this.inputs.delete(input)) Release(input, InputOverrides);
        for (const input of attached) {
            if (!this.inputs.has(input)) Hold(input, InputOverrides);
            this.inputs.add(input);
        }
    }

    dispose(): void {
        for (const scene of this.scenes) {
            blockers.get(scene)?.delete(this.isOnLabel);
            Release(scene, PickOverrides);
        }
        this.scenes.clear();
        this.letCamerasThrough();
    }
}
