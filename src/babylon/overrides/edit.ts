import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { IPhysicsEnginePluginV2 } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineOverrides, DefineWrapper, SetOverrides } from "../overrideSet.js";
import { SceneOf } from "../nodes.js";
import { IsPosedOrBelowPosed } from "./pose.js";
import { SideTable } from "../state.js";

// Babylon reads a node's world matrix whenever it moves the node or builds something lasting from it. One mechanism keeps
// the camera out of all that: while an edit runs, the whole scene shows its authored transforms. This file only names the
// ways in which edits begin.

/**
 * Runs an action with every node of one scene showing its authored transform.
 * @param reparented a node that is changing its parent, and finds an aimed parent where a plain child would
 */
export type Editor = <T>(action: () => T, reparented?: Node) => T;

const editors = new SideTable<Scene, Editor>("editor");
/** The scene that a tool works for. */
const scenes = new SideTable<object, Scene>("editedScene");

function Edit<T>(scene: Scene | undefined, action: () => T, reparented?: Node): T {
    const editor = scene && editors.get(scene);
    return editor ? editor(action, reparented) : action();
}

/** The edits of tools: drag behaviours, the physics plugin and engine, and the collision coordinator. */
const TOOL_EDITS = [
    "_startDrag",
    "_moveDrag",
    "_targetDragStart",
    "initShape",
    "executeStep",
    "setPhysicsBodyTransformation",
    "generatePhysicsBody",
    "addBody",
    "getNewPosition",
];

const ToolOverrides = DefineWrapper<object>("editTool", TOOL_EDITS, (tool, call, [first], method) => {
    const scene = scenes.get(tool);
    if (scene && method === "getNewPosition") return Collide(scene, call);
    const isTurnedBody = method === "addBody" && IsPosedOrBelowPosed((first as PhysicsBody).transformNode);
    return Edit(scene, () => {
        if (isTurnedBody) PlaceAnew(first as PhysicsBody);
        return call();
    });
});

/** Collisions read matrices and boxes without asking for them to be computed. */
function Collide(scene: Scene, collide: () => unknown): unknown {
    const obstacles = scene.meshes.filter((mesh) => mesh.checkCollisions && IsPosedOrBelowPosed(mesh));
    if (obstacles.length === 0) return collide();
    return Edit(scene, () => {
        for (const mesh of obstacles) mesh.getWorldMatrix();
        return collide();
    });
}

function Watch<T>(tool: T, scene: Scene): T {
    if (tool && SetOverrides(tool, ToolOverrides, true)) scenes.set(tool, scene);
    return tool;
}

/** A body's constructor has read the node's rotation by the time that it first calls on anything that names the node. */
function PlaceAnew(body: PhysicsBody): void {
    const plugin = body["_physicsPlugin"] as IPhysicsEnginePluginV2;
    const { transformNode: node } = body;
    const motionType = body.getMotionType();
    if (body.numInstances > 0) return;
    plugin.removeBody(body);
    plugin.disposeBody(body);
    plugin.initBody(body, motionType, node.absolutePosition, node.absoluteRotationQuaternion);
}

function WatchPhysics(scene: Scene): void {
    const engine = scene._physicsEngine;
    Watch(engine, scene);
    Watch(engine?.getPhysicsPlugin(), scene);
}

function WatchDrags(node: TransformNode): void {
    for (const behavior of node.behaviors) if (behavior.name.endsWith("Drag")) Watch(behavior, SceneOf(node));
}

const NODE_EDITS = [
    "setParent",
    "addChild",
    "removeChild",
    "setPivotPoint",
    "getAbsolutePivotPointToRef",
    "getHierarchyBoundingVectors",
    "freezeWorldMatrix",
    "bakeCurrentTransformIntoVertices",
];

const NodeOverrides = DefineWrapper<TransformNode>(
    "editNode",
    [...NODE_EDITS, "addBehavior", "_syncAbsoluteScalingAndRotation"],
    (node, call, _, method) => {
        if (NODE_EDITS.includes(method)) return Edit(SceneOf(node), call, method === "setParent" ? node : undefined);
        if (method !== "addBehavior") return KeepAuthoredScaling(node, call);
        const result = call();
        WatchDrags(node);
        return result;
    }
);

/** `absoluteRotationQuaternion` tells the pose, but bodies and drags take their size from `absoluteScaling`. */
function KeepAuthoredScaling(node: TransformNode, synchronize: () => unknown): void {
    const isDue = !node["_isAbsoluteSynced"] && IsPosedOrBelowPosed(node);
    const authored = isDue ? Edit(SceneOf(node), () => node.computeWorldMatrix().clone()) : null;
    synchronize();
    authored?.decompose(node["_absoluteScaling"] as Vector3);
}

export function WatchNodeEdits(node: TransformNode, on: boolean): void {
    SetOverrides(node, NodeOverrides, on);
    if (on) WatchDrags(node);
}

/** Tools are made without notice, and these are where they are first asked for. */
const SceneOverrides = DefineOverrides<Scene>(
    "editScene",
    (Base) =>
        class extends Base {
            override get collisionCoordinator(): Scene["collisionCoordinator"] {
                return Watch(super.collisionCoordinator, this);
            }

            override getPhysicsEngine(): ReturnType<Scene["getPhysicsEngine"]> {
                WatchPhysics(this);
                return super.getPhysicsEngine?.();
            }
        }
);

export function SetEditor(scene: Scene, editor: Editor | undefined): void {
    editors.set(scene, editor);
    SetOverrides(scene, SceneOverrides, editor !== undefined);
    if (editor) WatchPhysics(scene);
}

/** Gizmos do their work in the pointer and before-render observers of a utility layer's scene. */
const UtilityOverrides = DefineWrapper<Observable<unknown>>("editUtility", ["notifyObservers"], (observable, call) =>
    EditAll(scenes.get(observable)?.getEngine().scenes ?? [], call)
);

function EditAll<T>([scene, ...others]: readonly Scene[], action: () => T): T {
    return scene ? Edit(scene, () => EditAll(others, action)) : action();
}

/** Call it every frame. Nothing announces a utility layer, or says which scene it is for. */
export function WatchUtilityLayers(scene: Scene): void {
    for (const utility of scene.getEngine()._virtualScenes) {
        for (const observable of [utility.onPointerObservable, utility.onBeforeRenderObservable] as Observable<unknown>[]) {
            if (SetOverrides(observable, UtilityOverrides, true)) scenes.set(observable, utility);
        }
    }
}
