import type { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { DefineWrapper, type OverrideSet } from "../overrideSet.js";
import { Unwrap } from "../state.js";

/** Babylon's calls that save or copy a node. Each hook gets the node, and a function that makes the call. */
export interface CopyHooks {
    /** @param into the object that some classes of mesh fill in, instead of returning one */
    serialize(node: Node, serialize: () => object | undefined, into?: object): unknown;
    clone(node: Node, clone: () => Node | null): Node | null;
    createInstance(node: Mesh | InstancedMesh, create: () => InstancedMesh, name: string): InstancedMesh;
}

export function DefineCopyOverrides(hooks: CopyHooks): OverrideSet<Node> {
    return DefineWrapper<Node>("copy", ["serialize", "clone", "createInstance"], (given, call, [first], method) => {
        const node = Unwrap(given);
        if (method === "serialize") return hooks.serialize(node, call as () => object, first as object);
        if (method === "clone") return hooks.clone(node, call as () => Node);
        return hooks.createInstance(node as Mesh, call as () => InstancedMesh, first as string);
    });
}

/** For a mesh's `onClonedObservable`, the only sign of `new Mesh(name, scene, parent, source)`. An observer would take more memory. */
export function DefineClonedOverrides(onCloned: (source: Mesh, copy: Mesh) => void): OverrideSet<Observable<Node>> {
    return DefineWrapper<Observable<Node>>("cloned", ["notifyObservers"], (_observable, notify, [copy]) => {
        const source = Unwrap((copy as Mesh).source);
        if (source) onCloned(source, copy as Mesh);
        return notify();
    });
}

/** Shows a function what each `serialize` call has made. `SerializeMesh` has no hook for that. */
export function DefineSavedOverrides(onSaved: (node: Node, saved: object) => void): OverrideSet<Node> {
    return DefineWrapper<Node>("saved", ["serialize"], (node, serialize, [into]) => {
        const saved = serialize();
        onSaved(node, (saved ?? into) as object);
        return saved;
    });
}

/** Each hook is called with the result of Babylon's call. */
export interface SkeletonHooks {
    serialize(skeleton: Skeleton, saved: { metadata?: unknown }): void;
    clone(skeleton: Skeleton, copy: Skeleton): void;
}

export function DefineSkeletonOverrides(hooks: SkeletonHooks): OverrideSet<Skeleton> {
    return DefineWrapper<Skeleton>("skeletonCopy", ["serialize", "clone"], (skeleton, call, _args, method) => {
        const result = call() as Skeleton;
        hooks[method as keyof SkeletonHooks](skeleton, result);
        return result;
    });
}
