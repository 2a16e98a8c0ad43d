import type { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { QueuedPass } from "../../../babylon/renderQueues.js";

type Task = FrameGraphObjectRendererTask;
type MeshTest = (mesh: Mesh) => boolean;

const All: MeshTest = () => true;
const None: MeshTest = () => false;

/**
 * Tells whether a pass would draw a mesh if that were one of the scene's.
 * @param isOfScreen the pass has the viewer that is on the screen
 */
export function ChoiceOf(pass: QueuedPass, scene: Scene, isOfScreen: boolean): MeshTest {
    const { renderList, renderer } = pass;
    const predicate = renderer?.renderListPredicate;
    if (pass.hasCustomList) return None;
    if (predicate) return (mesh) => Asks(predicate, mesh);
    if (!renderList || renderList === scene.meshes) return All;
    // A frame graph gives every pass a list, which may be what its culling has left of the scene.
    return scene.frameGraph !== null && isOfScreen && !IsSideTask(pass, scene) ? All : None;
}

/** The user's function may count on what all the user's own meshes have, such as `metadata`. */
function Asks(predicate: MeshTest, mesh: Mesh): boolean {
    try {
        return predicate(mesh);
    } catch {
        return false;
    }
}

/**
 * Of a camera's tasks of one kind, the world is the one that is marked as main, or else has the most meshes. Others draw a sky
 * or a gun.
 */
function IsSideTask({ renderer, renderList }: QueuedPass, scene: Scene): boolean {
    const tasks = (scene.frameGraph?.tasks ?? []) as Task[];
    const own = tasks.find((task) => task.objectRenderer === renderer);
    if (!own) return false;
    const isRival = (task: Task) =>
        task.constructor === own.constructor && task.camera === own.camera && !task.disabled && task.renderTransparentMeshes;
    const rankOf = ({ isMainObjectRenderer, objectList }: Task) =>
        isMainObjectRenderer ? Infinity : (objectList.meshes ?? scene.meshes).length;
    const rivals = tasks.filter(isRival);
    const main = rivals.reduce((best, task) => (rankOf(task) > rankOf(best) ? task : best), rivals[0] ?? own);
    return main !== own && main.objectList.meshes !== renderList;
}
