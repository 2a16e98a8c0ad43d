// What the adapter relies on in Babylon. When Babylon changes, these name the member that went.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInThisContext } from "node:vm";
import { expect, test } from "@jest/globals";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { BillboardBehavior } from "babylonjs-billboard-kit";
import { findPrivateMembers } from "../support/privateMembers.js";
import { stage } from "../support/stage.js";

const root = fileURLToPath(new URL("../../", import.meta.url));
const packages = process.env.BABYLON_PACKAGES ?? join(root, "node_modules");
const uses = findPrivateMembers(root);

/** The modules of the members that the source reaches through a cast or by a string, where the compiler cannot follow. */
const UNTYPED = {
    assetContainer: "_addNodeAndDescendantsToList _topologicalSort",
    "Rendering/depthPeelingSceneComponent": "_useOrderIndependentTransparency",
    "Materials/imageProcessingConfiguration": "_isEnabled",
    node: "_sceneRootNodesIndex _syncParentEnabledState",
    "Meshes/subMesh": "_distanceToCamera",
    "Behaviors/Meshes/pointerDragBehavior": "_startDrag _moveDrag _moving",
    "Behaviors/Meshes/sixDofDragBehavior": "_targetDragStart",
    "Materials/material": "_scene",
    "Materials/materialPluginManager": "_plugins",
    "Materials/PBR/pbrBaseMaterial": "_albedoColor _imageProcessingConfiguration",
    "Meshes/transformNode": "_syncAbsoluteScalingAndRotation",
    "Rendering/prePassRenderer": "_enabled",
    "Rendering/renderingGroup": "_depthOnlySubMeshes _opaqueSubMeshes _alphaTestSubMeshes _transparentSubMeshes",
};

test("Babylon has every private member that the source uses, where the source expects it", () => {
    const codeOf = (module) =>
        [".js", ".pure.js", ".d.ts", ".pure.d.ts", ".types.d.ts"]
            .map((ending) => join(packages, module + ending))
            .flatMap((file) => (existsSync(file) ? readFileSync(file, "utf8") : []))
            .join();
    const untyped = (name) =>
        `@babylonjs/core/${Object.keys(UNTYPED).find((module) => UNTYPED[module].split(" ").includes(name))}`;
    expect(uses.filter(({ name, module = untyped(name) }) => !new RegExp(`\\b${name}\\b`).test(codeOf(module)))).toEqual([]);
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
