import { DecodeBase64ToBinary, EncodeArrayBufferToBase64 } from "@babylonjs/core/Misc/stringTools.js";
import { HashOf } from "../../../core/saving/hash.js";
import { Describe, IsPlainObject } from "../../../settings/check.js";
import { ReadList, ReadObject } from "../reading/values.js";
import type { SheetFile } from "./files.js";
import { FILE_OPTIONS, type SheetRequest } from "./request.js";

// A saved sheet is the arguments that loaded it, `{ source, options }`, with `{ name, base64 }` for each file that has no URL.
// A sheet that has such files is wrapped as `{ id, data }`, so that a scene holds it once.

export function SaveRequest(request: SheetRequest): object {
    const given = FILE_OPTIONS.filter((name) => request[name].length > 0);
    const options = { ...request.plain, ...Object.fromEntries(given.map((name) => [name, SaveFiles(request[name])])) };
    const data = { source: SaveFiles(request.sources), ...(Object.keys(options).length > 0 && { options }) };
    const files = [request.sources, ...given.map((name) => request[name])].flat();
    return files.every(({ url }) => url !== null) ? data : { id: HashOf(JSON.stringify(data)), data };
}

/** @returns the source and the options to load it with */
export function ReadSavedRequest(data: unknown): [source: unknown, options: object] {
    const saved = ReadObject(data, "the saved sheet");
    const options = { ...ReadObject(saved.options ?? {}, "its options") };
    for (const name of FILE_OPTIONS) if (options[name] !== undefined) options[name] = ReadFiles(options[name]);
    return [ReadFiles(saved.source), options];
}

function SaveFiles(files: SheetFile[]): unknown {
    const saved = files.map(
        ({ url, path, bytes }) => url ?? { name: path, base64: EncodeArrayBufferToBase64(bytes ?? new Uint8Array()) }
    );
    return saved.length === 1 && typeof saved[0] === "string" ? saved[0] : saved;
}

function ReadFiles(saved: unknown): unknown {
    if (typeof saved === "string") return saved;
    return ReadList(saved, "its source").map((file) => {
        if (!IsPlainObject(file)) return file;
        const { name, base64 } = file;
        if (typeof base64 !== "string" || /[^A-Za-z0-9+/=]/.test(base64))
            throw new Error(`its file ${Describe(name)} is damaged.`);
        return new File([DecodeBase64ToBinary(base64)], String(name));
    });
}
