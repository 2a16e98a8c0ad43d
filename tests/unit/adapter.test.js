// What the adapter relies on in Babylon. When Babylon changes, these name the member that went.
import { setFlagsFromString } from "node:v8";
import { runInThisContext } from "node:vm";
import { expect, test } from "@jest/globals";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { PointerDragBehavior } from "@babylonjs/core/Behaviors/Meshes/pointerDragBehavior.js";
import { SixDofDragBehavior } from "@babylonjs/core/Behaviors/Meshes/sixDofDragBehavior.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { EdgesRenderer } from "@babylonjs/core/Rendering/edgesRenderer.js";
import { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { stage, v } from "../support/stage.js";

const needs = {
    node: "_children _currentRenderId _childUpdateId _isDirty _isSynchronized _worldMatrix _localMatrix _worldMatrixDeterminantIsDirty _getWorldMatrixDeterminant _billboardMode _absoluteScaling _isAbsoluteSynced _syncAbsoluteScalingAndRotation _transformToBoneReferal _indexInSceneTransformNodesArray _parentContainer _nodeDataStorage._sceneRootNodesIndex",
    mesh: "_isMesh _boundingInfo _boundingInfoIsDirty _masterMesh _processRendering _getInstancesRenderList _getInstanceDataStorage _bindDirect _unFreeze _removeFromSceneRootNodes _thinInstanceDataStorage.matrixData _thinInstanceDataStorage.worldMatrices _thinInstanceDataStorage.instancesCount subMeshes.0._id subMeshes.0._getDrawWrapper subMeshes.0._drawWrappers subMeshes.0._drawWrapper._forceRebindOnNextCall subMeshes.0.effect._refCount subMeshes.0.effect._multiTarget subMeshes.0.effect._processFinalCode",
    edges: "_source _buffersForInstances lineShader._getDrawWrapper lineShader._setDrawWrapper",
    scene: "_addComponent _getComponent _activeMeshesFrozen _pendingData _engine._virtualScenes renderingManager._scene",
    group: "_empty _depthOnlySubMeshes _opaqueSubMeshes _alphaTestSubMeshes _transparentSubMeshes _edgesRenderers",
    renderer: "_scene _renderList _prepareRenderingManager",
    drag: "_startDrag _moveDrag _moving",
    sixDofDrag: "_targetDragStart",
    camera: "_getViewMatrix _doNotComputeProjectionMatrix _projectionMatrix",
    light: "setShadowProjectionMatrix",
    container: "_addNodeAndDescendantsToList _topologicalSort",
    observable: "_observers _observers.0._willBeUnregistered",
};

test.each(Object.keys(needs))("a %s has the members that the adapter uses", async (kind) => {
    const { scene, camera, plane, node } = stage();
    const observable = new Observable();
    observable.add(() => {});
    const subjects = {
        scene,
        camera,
        observable,
        node: node(null),
        mesh: plane(null),
        edges: kind === "edges" && new EdgesRenderer(plane(null)),
        group: scene.renderingManager.getRenderingGroup(0),
        renderer: new ObjectRenderer("renderer", scene),
        drag: new PointerDragBehavior(),
        sixDofDrag: new SixDofDragBehavior(),
        light: new DirectionalLight("sun", v(0, -1, 0), scene),
        container: new AssetContainer(scene),
    };
    await scene.whenReadyAsync();
    scene.render();
    const has = (path) => path.split(".").reduce((object, key) => object?.[key], subjects[kind]) !== undefined;
    expect(needs[kind].split(" ").filter((path) => !has(path))).toEqual([]);
});

test("an observable reports new observers to _onObserverAdded", () => {
    const added = [];
    const observer = Object.assign(new Observable(), { _onObserverAdded: (each) => added.push(each) }).add(() => {});
    expect(added).toEqual([observer]);
});

// V8 reads the properties of objects with one shared, fast shape several times as quickly, and Babylon's frame is little else.
test.each(["mesh", "overlay", "clone", "clone of a plain mesh", "instance", "cloned instance"])(
    "every billboard %s keeps one fast shape",
    (kind) => {
        setFlagsFromString("--allow-natives-syntax");
        const shareFastShape = runInThisContext("(a, b) => %HasFastProperties(a) && %HaveSameMap(a, b)");
        const { scene, plane } = stage();
        const source = plane();
        const plain = plane(null);
        const make = {
            "clone of a plain mesh": () => plain.clone("clone").addBehavior(new BillboardBehavior()),
            mesh: () => plane(),
            overlay: () => plane(null).addBehavior(new BillboardBehavior({ overlay: true })),
            clone: () => source.clone("clone"),
            instance: () => source.createInstance("instance"),
            "cloned instance": () => source.createInstance("instance").clone("clone"),
        }[kind];
        const nodes = Array.from({ length: 20 }, () => Object.assign(make(), { usersOwnProperty: 1 }));
        scene.render();
        expect(shareFastShape(nodes[18], nodes[19])).toBe(true);
        expect(nodes[18].computeWorldMatrix).toBe(nodes[19].computeWorldMatrix);
    }
);
