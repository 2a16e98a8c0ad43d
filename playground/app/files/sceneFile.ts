// Babylon's loaders say little about a file that is not what its name claims, so this looks first.
import { LOOK, LookOf, type SceneLook, type WithExtras } from "./look.js";
import type { SceneState } from "./sceneState.js";

export interface SceneFile {
    extension: ".babylon" | ".glb" | ".gltf";
    /** Text is in UTF-8 with no byte-order mark, whatever it was saved as. */
    bytes: Uint8Array<ArrayBuffer>;
    /** The files beside it that a glTF file needs. */
    needs: string[];
    /** The textures beside it that a .babylon file names, and opens without. */
    wants?: string[];
    /** Only a file of the playground's has this. */
    state?: SceneState;
    /** Only an export of the playground has this. */
    look?: SceneLook;
}

interface Json {
    asset?: WithExtras;
    meshes?: unknown;
    materials?: unknown;
    [LOOK]?: SceneState;
    buffers?: unknown;
    images?: unknown;
}

/** A .glb file has a header of 12 bytes, and then the length and the type of its JSON chunk. */
const GLB_JSON_START = 20;

export function IsSceneFile(name: string): boolean {
    return /\.(babylon|glb|gltf)$/i.test(name);
}

/** @throws an error that says what is wrong with the file */
export function ReadSceneFile(name: string, bytes: Uint8Array<ArrayBuffer>): SceneFile {
    const extension = name.slice(name.lastIndexOf(".")).toLowerCase() as SceneFile["extension"];
    if (bytes.length === 0) throw new Error("the file is empty.");
    const text = Decode(extension === ".glb" ? JsonChunkOf(bytes) : bytes);
    const json = Parse(text);
    if (extension === ".babylon") {
        if (json?.asset || !Array.isArray(json?.meshes)) throw new Error("it is JSON, but not a Babylon scene.");
        return {
            extension,
            bytes: new TextEncoder().encode(text),
            needs: [],
            wants: TexturesIn(json.materials),
            state: json[LOOK],
        };
    }

    if (!json?.asset) throw new Error('it is JSON, but has no "asset", so it is not glTF.');
    const needs = [json.buffers, json.images]
        .flatMap((list) => (Array.isArray(list) ? (list as ({ uri?: unknown } | null)[]) : []))
        .map((entry) => entry?.uri)
        .filter((uri): uri is string => typeof uri === "string" && !/^(data|https?):/.test(uri))
        .map(DecodeUri);
    const found = LookOf<{ version?: unknown }>(json.asset);
    const look = found?.version === 1 ? (found as SceneLook) : undefined;
    return {
        extension,
        bytes: extension === ".glb" ? bytes : new TextEncoder().encode(text),
        needs,
        look,
        state: look?.state,
    };
}

/** The paths of the images that saved materials name and do not hold. */
function TexturesIn(materials: unknown): string[] {
    const saved = Array.isArray(materials) ? (materials as (object | null)[]) : [];
    const textures = saved.flatMap(
        (material) => Object.values(material ?? {}) as ({ name?: unknown; base64String?: unknown } | null)[]
    );
    const names = textures.flatMap((texture) => (typeof texture?.name === "string" && !texture.base64String ? texture.name : []));
    return [...new Set(names.filter((name) => /\.\w{3,5}$/.test(name) && !/^(data|https?):/.test(name)))];
}

function JsonChunkOf(bytes: Uint8Array): Uint8Array {
    if (String.fromCharCode(...bytes.subarray(0, 4)) !== "glTF")
        throw new Error('it does not start with "glTF", as a .glb file does.');
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    if (bytes.length < GLB_JSON_START || view.getUint32(8, true) > bytes.length) throw new Error("the file is cut short.");
    return bytes.subarray(GLB_JSON_START, GLB_JSON_START + view.getUint32(12, true));
}

function Parse(text: string): Json | null {
    try {
        return JSON.parse(text) as Json | null;
    } catch (error) {
        throw new Error(`it is not valid JSON (${(error as Error).message}).`, { cause: error });
    }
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

/** Some exporters leave a percent sign in a name as it is. */
function DecodeUri(uri: string): string {
    try {
        return decodeURIComponent(uri);
    } catch {
        return uri;
    }
}
