import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineWrapper, type OverrideSet } from "../overrideSet.js";

export type PickPredicate = (mesh: AbstractMesh, thinInstanceIndex: number) => boolean;

/**
 * Runs Babylon's picker over the meshes that pass. A picker of one mesh gives one result, which may be a miss.
 * @param wantsAll gives every hit instead. Picking again without each hit in turn would walk the scene once for each.
 */
export type Picker = (predicate: PickPredicate, wantsAll?: boolean) => PickingInfo[];

/** A call of any of the scene's pickers. */
export interface PickQuery {
    readonly camera: Camera | null;
    readonly predicate: PickPredicate;
    readonly isMultiple: boolean;
    readonly testsBoxesOnly: boolean;
    /** CSS pixels from the canvas's top left, unless the picker was given a ray. */
    readonly point: { x: number; y: number } | null;
    /** In the world. */
    ray(): Ray;
}

/** Where each picker takes its predicate and its camera. Those that take a ray take no camera. */
const ARGUMENTS: Record<string, [predicate: number, camera?: number]> = {
    pick: [2, 4],
    pickWithBoundingInfo: [2, 4],
    multiPick: [2, 3],
    pickWithRay: [1],
    multiPickWithRay: [1],
};

const IsPickable: PickPredicate = (mesh) => mesh.isEnabled() && mesh.isVisible && mesh.isPickable;

/** Overrides that send all of a scene's pickers through `pick`. */
export function DefinePickOverrides(
    name: string,
    pick: (scene: Scene, query: PickQuery, picker: Picker) => PickingInfo[]
): OverrideSet<Scene> {
    return DefineWrapper<Scene>(name, Object.keys(ARGUMENTS), (scene, call, args, method) => {
        const [predicateAt, cameraAt] = ARGUMENTS[method];
        const camera = cameraAt ? ((args[cameraAt] as Camera | undefined) ?? null) : scene.cameraToUseForPointers;
        const query: PickQuery = {
            camera,
            predicate: (args[predicateAt] as PickPredicate | undefined) ?? IsPickable,
            isMultiple: method.startsWith("multi"),
            testsBoxesOnly: method === "pickWithBoundingInfo",
            point: cameraAt ? { x: args[0] as number, y: args[1] as number } : null,
            ray: () => (cameraAt ? scene.createPickingRay(args[0] as number, args[1] as number, null, camera) : (args[0] as Ray)),
        };
        const results = pick(scene, query, (predicate, wantsAll) => {
            args[predicateAt] = predicate;
            if (wantsAll && !query.isMultiple) return PickAll(scene, args, predicateAt);
            const found = call() as PickingInfo | PickingInfo[] | null;
            if (!found) return [];
            return Array.isArray(found) ? found : [found];
        });
        return query.isMultiple ? results : (results[0] ?? null);
    });
}

/** Babylon's own picker of many meshes takes the arguments of its picker of one, without the `fastCheck` after the predicate. */
function PickAll(scene: Scene, args: unknown[], predicateAt: number): PickingInfo[] {
    const name = predicateAt === ARGUMENTS.pick[0] ? "multiPick" : "multiPickWithRay";
    const pickAll = Reflect.get(Object.getPrototypeOf(scene) as Scene, name) as (...args: unknown[]) => PickingInfo[] | null;
    return pickAll.apply(scene, args.toSpliced(predicateAt + 1, 1)) ?? [];
}
