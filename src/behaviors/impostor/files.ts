import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { FetchFile } from "../../babylon/files.js";
import { IsTransformNode, SceneOf } from "../../babylon/nodes.js";
import { Unwrap } from "../../babylon/state.js";
import { Describe, IsNode, Merge } from "../../settings/check.js";
import { ImpostorAtlas as Atlas } from "./atlas/atlas.js";
import { ImpostorCode } from "./impostorBehavior.js";
import { ImpostorSchema } from "./settings.js";
import type { BakeImpostorOptions } from "./types.js";

// Not a re-export, which esbuild would follow from the package's index into every app.
/** Many views of one model, from `BakeImpostorAsync` or `LoadImpostorAsync`. */
export const ImpostorAtlas = Atlas;
export type ImpostorAtlas = Atlas;

/**
 * Bakes the views of a mesh or a hierarchy, a few at a time, and leaves the scene as it was. It needs no render loop.
 * @throws an error that names the cause, or the reason of an aborted `signal`
 *
 * @example
 * const file = await (await BakeImpostorAsync(tree, { layout: "sphere" })).toBlobAsync();
 */
export async function BakeImpostorAsync(node: TransformNode, options: BakeImpostorOptions = {}): Promise<ImpostorAtlas> {
    if (!IsNode(node) || !IsTransformNode(node) || node.isDisposed())
        throw new Error(`Impostor: ${Describe(node)} cannot be baked; give a live mesh or TransformNode.`);
    const { onProgress, signal, ...given } = options;
    const stop = new AbortController();
    const observer = node.onDisposeObservable.add(() =>
        stop.abort(new Error(`Impostor on "${node.name}": it was disposed during the bake.`))
    );
    const abort = () => stop.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    try {
        const settings = Merge({ ...ImpostorSchema, names: ["layout", "views", "size"] }, ImpostorSchema.defaults, given);
        const { Bake, ReadModel } = await ImpostorCode.loadAsync();
        return await Bake(ReadModel(Unwrap(node)), settings, SceneOf(node), { onProgress, signal: stop.signal });
    } catch (cause) {
        stop.signal.throwIfAborted();
        throw new Error(`Impostor on "${node.name}": ${(cause as Error).message}`, { cause });
    } finally {
        observer.remove();
        signal?.removeEventListener("abort", abort);
    }
}

/**
 * Reads the file that `ImpostorAtlas.toBlobAsync` gave.
 * @param source its URL, or the file itself
 * @throws if it cannot be fetched, is damaged, is too large for the scene's device or is from a newer version
 */
export async function LoadImpostorAsync(
    source: string | Blob | ArrayBuffer | ArrayBufferView,
    scene: Scene
): Promise<ImpostorAtlas> {
    try {
        if (typeof (scene as Partial<Scene> | undefined)?.getEngine !== "function") throw new Error("no scene was given.");
        const [{ ReadAtlas, MostTexelsOf }, file] = await Promise.all([ImpostorCode.loadAsync(), BytesOf(source, scene)]);
        return await ReadAtlas(file, MostTexelsOf(scene));
    } catch (cause) {
        const name = typeof source === "string" && !/^(data|blob):/.test(source) ? `"${source}"` : "file";
        throw new Error(`Impostor: the atlas ${name} did not load, because ${(cause as Error).message}`, { cause });
    }
}

async function BytesOf(source: unknown, scene: Scene): Promise<Uint8Array<ArrayBuffer>> {
    if (typeof source === "string") return new Uint8Array(await (await FetchFile(source, scene)).arrayBuffer());
    const isBuffer = ArrayBuffer.isView(source) || Object.prototype.toString.call(source) === "[object ArrayBuffer]";
    if (!isBuffer && !(source instanceof Blob)) throw new Error(`${Describe(source)} is neither a URL nor a file.`);
    return new Uint8Array(await new Blob([source as BlobPart]).arrayBuffer());
}
