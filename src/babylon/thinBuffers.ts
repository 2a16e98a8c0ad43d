import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineWrapper, Hold, Release } from "./layers.js";
import { SideTable } from "./state.js";
import { ThinMatricesOf } from "./thinInstances.js";

/** All that the user has given for each instance, by the name of its attribute. A matrix is four, numbered from 0. */
export function ThinBuffersOf(mesh: Mesh): { kind: string; data: Float32Array; stride: number }[] {
    const matrices = ThinMatricesOf(mesh) ?? new Float32Array(0);
    const { data = {}, strides = {} } =
        (mesh._userThinInstanceBuffersStorage as Mesh["_userThinInstanceBuffersStorage"] | undefined) ?? {};
    return [
        { kind: "world", data: matrices, stride: 16 },
        { kind: "previousWorld", data: mesh._thinInstanceDataStorage.previousMatrixData ?? matrices, stride: 16 },
        ...Object.keys(data).map((kind) => ({ kind, data: data[kind], stride: strides[kind] })),
    ];
}

/** Has the draw that is under way cover this many instances. @returns what puts the count back */
export function DrawFewer(mesh: Mesh, count: number): () => void {
    const storage = mesh._thinInstanceDataStorage;
    const { instancesCount } = storage;
    storage.instancesCount = count;
    return () => (storage.instancesCount = instancesCount);
}

const watchers = new SideTable<Mesh, () => void>("thinWatcher");
const WatchLayer = DefineWrapper<Mesh>(
    "thinWatch",
    ["thinInstanceSetBuffer", "thinInstanceBufferUpdated", "thinInstancePartialBufferUpdate"],
    (mesh, call, [kind]) => {
        if (kind === "matrix") watchers.get(mesh)?.();
        return call();
    }
);

/** Calls back whenever Babylon is handed new matrices for the mesh's thin instances. @returns what ends that */
export function WatchThinMatrices(mesh: Mesh, onChanged: () => void): () => void {
    watchers.set(mesh, onChanged);
    Hold(mesh, WatchLayer);
    return () => {
        if (watchers.get(mesh) === onChanged) watchers.set(mesh, undefined);
        Release(mesh, WatchLayer);
    };
}
