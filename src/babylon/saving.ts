import type { Scene } from "@babylonjs/core/scene.js";
import type { ISceneSerializableComponent } from "@babylonjs/core/sceneComponent.js";

/** Has `SceneSerializer` hand a scene's saved form to `finish`, once its nodes are in it. A name is registered once. */
export function AfterSceneSaved(scene: Scene, name: string, finish: (file: object) => void): void {
    if (scene._getComponent(name)) return;
    const nothing = () => {};
    const component: ISceneSerializableComponent = {
        name,
        scene,
        serialize: finish,
        register: nothing,
        rebuild: nothing,
        dispose: nothing,
        addFromContainer: nothing,
        removeFromContainer: nothing,
    };
    scene._addComponent(component);
}
