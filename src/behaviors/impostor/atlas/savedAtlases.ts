import { DecodeBase64ToBinary } from "@babylonjs/core/Misc/stringTools.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SavedFiles } from "../../../core/saving/savedFiles.js";
import { Describe, IsPlainObject } from "../../../settings/check.js";
import type { ImpostorAtlas } from "./atlas.js";
import { ReadAtlas } from "./atlasFile.js";
import { MostTexelsOf } from "./device.js";

const savedAtlases = new SavedFiles("savedAtlases", async (data, scene) => {
    if (/[^A-Za-z0-9+/=]/.test(data as string)) throw new Error("it is damaged: its data is not base64.");
    const plain = await ReadAtlas(new Uint8Array(DecodeBase64ToBinary(data as string)), MostTexelsOf(scene));
    return { plain, mirrored: plain._mirrored() };
});

/** The atlas of a saved entry. */
export async function OpenSavedAtlas(saved: unknown, scene: Scene): Promise<ImpostorAtlas> {
    if (!IsPlainObject(saved) || typeof saved.id !== "string") throw new Error(`${Describe(saved)} is not a saved atlas.`);
    const { plain, mirrored } = await savedAtlases.open(saved.id, typeof saved.data === "string" ? saved.data : undefined, scene);
    return saved.mirrored === true ? mirrored : plain;
}
