import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Scene } from "@babylonjs/core/scene.js";
import { InScene } from "../../../babylon/materials.js";
import { WithMembers } from "../../../babylon/withMembers.js";
import type { Piece } from "./standIn.js";
import type { Viewpoint } from "./viewpoints.js";

/**
 * A scene of the kit's own, with nothing set but one white light. The user's materials are bound in it, so that nothing of the
 * user's scene reaches a bake, and no list or event of that scene meets one.
 */
export class Studio {
    readonly scene: Scene;
    readonly light: HemisphericLight;
    private readonly camera: Camera;

    constructor(private readonly usersScene: Scene) {
        const scene = new Scene(usersScene.getEngine(), { virtual: true });
        this.scene = scene;
        scene.doNotHandleCursors = true;
        scene.detachControl();
        scene.useRightHandedSystem = usersScene.useRightHandedSystem;
        this.camera = new Camera("studio", Vector3.Zero(), scene);
        this.light = new HemisphericLight("studio", Vector3.Up(), scene);
        this.light.groundColor.setAll(1);
        // StandardMaterial reads its specular map only under a light that has some.
        this.light.specular.setAll(1e-4);
    }

    /** Runs an action as a frame of the studio. */
    frame(action: () => void): void {
        const { scene, usersScene } = this;
        // No bake reads these, but a frozen material would keep them.
        scene.ambientColor = usersScene.ambientColor;
        scene.environmentIntensity = usersScene.environmentIntensity;
        scene.customRenderFunction = action;
        const engine = scene.getEngine();
        const { currentRenderPassId, snapshotRendering } = engine;
        // A snapshot that is being replayed would swallow the draws.
        if (snapshotRendering) engine.snapshotRendering = false;
        try {
            // On WebGPU the end of a frame would begin a pass on the canvas, and so blank it.
            WithMembers(engine, { restoreDefaultFramebuffer: () => {} }, () => scene.render(false, true));
        } finally {
            if (snapshotRendering) engine.snapshotRendering = true;
            engine.currentRenderPassId = currentRenderPassId;
            usersScene.resetCachedMaterial();
        }
    }

    lookFrom({ position, view, projection }: Viewpoint): void {
        this.camera.globalPosition.copyFrom(position);
        this.scene.setTransformMatrix(view, projection);
        this.scene.resetCachedMaterial();
    }

    /** Runs an action with a piece's material in the studio. Its observers hear of the user's own mesh. */
    with<T>({ material, part }: Piece, action: () => T): T {
        return InScene(material, this.scene, () => ReportingAs(material, part.source, action));
    }

    dispose(): void {
        this.scene.dispose();
    }
}

function ReportingAs<T>({ onBindObservable: observable }: Material, mesh: AbstractMesh, action: () => T): T {
    const notify = observable.notifyObservers.bind(observable);
    return WithMembers(observable, { notifyObservers: () => notify(mesh) }, action);
}
