// Babylon's loaders say little about a file that is not what its name claims, so this looks first.

export interface SceneFile {
    extension: ".babylon" | ".glb" | ".gltf";
    /** Text is in UTF-8 with no byte-order mark, whatever it was saved as. */
    bytes: Uint8Array<ArrayBuffer>;
    /** The files beside it that a .gltf file needs. */
    needs: string[];
}

export function IsSceneFile(name: string): boolean {
    return /\.(babylon|glb|gltf)$/i.test(name);
}

/** @throws an error that says what is wrong with the file */
export function ReadSceneFile(name: string, bytes: Uint8Array<ArrayBuffer>): SceneFile {
    const extension = name.slice(name.lastIndexOf(".")).toLowerCase() as SceneFile["extension"];
    if (bytes.length === 0) throw new Error("the file is empty.");
    if (extension === ".glb") {
        if (String.fromCharCode(...bytes.subarray(0, 4)) !== "glTF")
            throw new Error('it does not start with "glTF", as a .glb file does.');
        if (bytes.length < 12 || new DataView(bytes.buffer, bytes.byteOffset).getUint32(8, true) > bytes.length)
            throw new Error("the file is cut short.");
        return { extension, bytes, needs: [] };
    }

    const text = Decode(bytes);
    let json: { asset?: unknown; meshes?: unknown; buffers?: { uri?: unknown }[]; images?: { uri?: unknown }[] } | null;
    try {
        json = JSON.parse(text) as typeof json;
    } catch (error) {
        throw new Error(`it is not valid JSON (${(error as Error).message}).`, { cause: error });
    }
    if (extension === ".gltf" && !json?.asset) throw new Error('it is JSON, but has no "asset", so it is not glTF.');
    if (extension === ".babylon" && (json?.asset || !Array.isArray(json?.meshes)))
        throw new Error("it is JSON, but not a Babylon scene.");

    const uris = extension === ".gltf" ? [json?.buffers, json?.images].flatMap((list) => list ?? []).map(({ uri }) => uri) : [];
    const needs = uris
        .filter((uri): uri is string => typeof uri === "string" && !/^(data|https?):/.test(uri))
        .map(decodeURIComponent);
    return { extension, bytes: new TextEncoder().encode(text), needs };
}

function Decode(bytes: Uint8Array): string {
    // JSON starts with an ASCII character, so a zero beside it gives UTF-16 away even without a byte-order mark.
    const encoding =
        bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
    try {
        return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch (error) {
        throw new Error(`it is not ${encoding.toUpperCase()} text; save it as UTF-8.`, { cause: error });
    }
}
