import { DecodeBase64ToBinary } from "@babylonjs/core/Misc/stringTools.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Lazy } from "../../../core/lazy.js";
import { SavedFiles } from "../../../core/savedFiles.js";
import { Describe, IsEmbeddedFile } from "../../../settings/check.js";
import type { ImpostorAtlas, SavedAtlas } from "./atlas.js";
import { ReadAtlas } from "./atlasFile.js";
import { MostTexelsOf } from "./device.js";

const savedAtlases = new SavedFiles(
    "savedAtlases",
    async (data, scene) => {
        const { base64, isMirrored } = data as { base64: unknown; isMirrored: boolean };
        if (typeof base64 !== "string" || /[^A-Za-z0-9+/=]/.test(base64))
            throw new Error("it is damaged: its data is not base64.");
        const atlas = await ReadAtlas(new Uint8Array(DecodeBase64ToBinary(base64)), MostTexelsOf(scene));
        return isMirrored ? atlas._mirrored() : atlas;
    },
    Explain
);

function Explain({ message }: Error): string {
    return `the saved atlas is kept but not used, because ${message}`;
}

/** The atlas of a saved entry. */
export function SavedAtlasAt(saved: unknown, scene: Scene): Lazy<ImpostorAtlas> {
    if (!IsEmbeddedFile(saved))
        return new Lazy(() => Promise.reject(new Error(`${Describe(saved)} is not a saved atlas.`)), Explain);
    const isMirrored = (saved as SavedAtlas).mirrored === true;
    return savedAtlases.at(
        `${saved.id} ${isMirrored}`,
        saved.data === undefined ? undefined : { base64: saved.data, isMirrored },
        scene
    );
}
