import { DecodeBase64ToBinary } from "@babylonjs/core/Misc/stringTools.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../../babylon/state.js";
import { Describe } from "../../../settings/check.js";
import { IsPlainObject } from "../../../settings/store.js";
import type { ImpostorAtlas } from "./atlas.js";
import { MostTexelsOf } from "./device.js";
import { ReadAtlas } from "./atlasFile.js";

type Pair = Promise<[plain: ImpostorAtlas, mirrored: ImpostorAtlas]>;

/** The atlases that came into a scene with its files, by id. */
const known = new SideTable<Scene, Map<string, Pair>>("savedAtlases");

/** The atlas of a saved entry. Its data may be in another entry that arrives with it. */
export async function OpenSavedAtlas(saved: unknown, scene: Scene): Promise<ImpostorAtlas> {
    if (!IsPlainObject(saved) || typeof saved.id !== "string") throw new Error(`${Describe(saved)} is not a saved atlas.`);
    const atlases = known.get(scene) ?? known.set(scene, new Map<string, Pair>());
    if (typeof saved.data === "string" && !atlases.has(saved.id)) {
        const { id } = saved;
        atlases.set(id, Decode(saved.data, scene));
        // Another file may bring a sound copy.
        atlases.get(id)?.catch(() => atlases.delete(id));
    }
    if (!atlases.has(saved.id)) await new Promise((resolve) => setTimeout(resolve));
    const pair = await atlases.get(saved.id);
    if (!pair) throw new Error("its data is missing or damaged; load the node that was saved with it too.");
    return pair[saved.mirrored === true ? 1 : 0];
}

async function Decode(data: string, scene: Scene): Pair {
    if (/[^A-Za-z0-9+/=]/.test(data)) throw new Error("it is damaged: its data is not base64.");
    const atlas = await ReadAtlas(new Uint8Array(DecodeBase64ToBinary(data)), MostTexelsOf(scene));
    return [atlas, atlas._mirrored()];
}
