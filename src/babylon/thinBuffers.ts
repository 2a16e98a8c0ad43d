import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ThinMatricesOf } from "./nodes.js";
import { DefineWrapper, Hold, Release } from "./overrideSet.js";
import { SideTable } from "./state.js";

interface ThinBuffer {
    /** The name of its attribute. A matrix is four, numbered from 0. */
    kind: string;
    data: Float32Array;
    stride: number;
}

/**
 * A partial update from an array reaches only the GPU. These are copies of what the GPU holds, for a watched mesh's buffers that
 * have had such an update.
 */
const uploads = new SideTable<Mesh, Map<string, Float32Array>>("thinUploads");

/** All that the user has given for each instance, the matrices first. */
export function ThinBuffersOf(mesh: Mesh): ThinBuffer[] {
    const uploaded = uploads.get(mesh);
    const kept = KeptBuffersOf(mesh);
    if (!uploaded) return kept;
    return kept.map((buffer) => ({ ...buffer, data: uploaded.get(buffer.kind) ?? buffer.data }));
}

function KeptBuffersOf(mesh: Mesh): ThinBuffer[] {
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
const WatchOverrides = DefineWrapper<Mesh>(
    "thinWatch",
    ["thinInstanceSetBuffer", "thinInstanceBufferUpdated"],
    (mesh, call, [kind]) => {
        uploads.get(mesh)?.delete(AttributeOf(kind));
        if (kind === "matrix") watchers.get(mesh)?.();
        return call();
    }
);

const PartialOverrides = DefineWrapper<Mesh>("thinPartial", ["thinInstancePartialBufferUpdate"], (mesh, call, args) => {
    const [kind, dataOrCount, offset] = args as Parameters<Mesh["thinInstancePartialBufferUpdate"]>;
    const kept = KeptBuffersOf(mesh).find((buffer) => buffer.kind === AttributeOf(kind));
    if (kept && typeof dataOrCount === "number") {
        const [start, end] = [offset * kept.stride, (offset + dataOrCount) * kept.stride];
        uploads.get(mesh)?.get(kept.kind)?.set(kept.data.subarray(start, end), start);
    } else if (kept && typeof dataOrCount !== "number" && offset + dataOrCount.length <= kept.data.length) {
        const uploaded = uploads.get(mesh) ?? uploads.set(mesh, new Map<string, Float32Array>());
        const data = uploaded.get(kept.kind) ?? kept.data.slice();
        data.set(dataOrCount, offset);
        uploaded.set(kept.kind, data);
    }
    if (kind === "matrix") watchers.get(mesh)?.();
    return call();
});

const ATTRIBUTES: Record<string, string> = { matrix: "world", previousMatrix: "previousWorld", color: "instanceColor" };
const AttributeOf = (kind: unknown) => ATTRIBUTES[kind as string] ?? kind;

/** Calls back whenever Babylon is handed new matrices for the mesh's thin instances. @returns what ends that */
export function WatchThinMatrices(mesh: Mesh, onChanged: () => void): () => void {
    watchers.set(mesh, onChanged);
    for (const layer of [WatchOverrides, PartialOverrides]) Hold(mesh, layer);
    return () => {
        if (watchers.get(mesh) === onChanged) {
            watchers.set(mesh, undefined);
            uploads.set(mesh, undefined);
        }
        for (const layer of [WatchOverrides, PartialOverrides]) Release(mesh, layer);
    };
}
