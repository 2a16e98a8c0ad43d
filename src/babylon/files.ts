import { FileToolsOptions, LoadFile, LoadImage } from "@babylonjs/core/Misc/fileTools.js";
import { WebRequest } from "@babylonjs/core/Misc/webRequest.js";
import type { Scene } from "@babylonjs/core/scene.js";

// Files are fetched through Babylon, so that its URL overrides, custom headers and offline cache apply.

/** Whether the URL holds its content, or stands for content that only this page has. */
export function IsInline(url: string): boolean {
    return /^(?:data|blob):/i.test(url);
}

export function IsRelative(url: string): boolean {
    return !/^(?:[a-z][a-z\d+.-]*:|\/)/i.test(url);
}

/**
 * The folders in which to look for a URL, in turn: the page's, and then that of the saved file that named the URL.
 * @param rootUrl the saved file's folder, or an empty text
 */
export function RootsFor(url: string, rootUrl: string): string[] {
    return IsRelative(url) && rootUrl !== "" ? ["", rootUrl] : [""];
}

/** @throws an error that gives the cause, without the URL */
export async function FetchFile(url: string, scene: Scene): Promise<Response> {
    const response = await Request(url, scene).catch((cause: Error) => {
        throw new Error(`it could not be fetched (${cause.message}).`, { cause });
    });
    if (!response.ok) throw new Error(`the server answered ${response.status}.`);
    return response;
}

/** An element can show SVG at any size, but a worker has no elements. */
export async function FetchImage(url: string, scene: Scene): Promise<HTMLImageElement | ImageBitmap> {
    if (typeof Image === "undefined") return DecodeInWorker(await (await FetchFile(url, scene)).blob());
    // Babylon would escape the "#" that picks a view of an SVG.
    if (IsInline(url) || url.includes("#")) return DecodeImage(url);
    const image = await new Promise<HTMLImageElement | ImageBitmap | null>((resolve) => {
        LoadImage(url, resolve, () => resolve(null), scene.offlineProvider, undefined, undefined, null);
    });
    if (image) return image;
    // The desktop Editor's Play mode redirects requests to the project's files, but not those of image elements.
    const content = URL.createObjectURL(await (await FetchFile(url, scene)).blob());
    return DecodeImage(content).finally(() => URL.revokeObjectURL(content));
}

/** The message of the error with which a worker refuses an SVG image. */
export const NO_SVG_IN_WORKER = "a worker cannot decode SVG; use a PNG or WebP image.";

function DecodeInWorker(blob: Blob): Promise<ImageBitmap> {
    return createImageBitmap(blob).catch(async (cause: unknown) => {
        throw (await blob.text()).includes("<svg") ? new Error(NO_SVG_IN_WORKER, { cause }) : cause;
    });
}

function DecodeImage(src: string): Promise<HTMLImageElement> {
    return new Promise((resolve, reject) => {
        const image = new Image();
        const onerror = () => reject(new Error("no image came from there."));
        Object.assign(image, { crossOrigin: "anonymous", onload: () => resolve(image), onerror, src });
    });
}

function Request(url: string, { offlineProvider }: Scene): Promise<Response> {
    if (IsInline(url)) return fetch(url);
    // Only `LoadFile` knows the offline cache and dropped files. It needs `XMLHttpRequest`, which Node lacks.
    const needsLoadFile = offlineProvider?.enableSceneOffline || url.startsWith("file:");
    if (!needsLoadFile) return WebRequest.FetchAsync(FileToolsOptions.BaseUrl + FileToolsOptions.PreprocessUrl(url));
    return new Promise((resolve, reject) => {
        const fail = (request?: WebRequest) => reject(new Error(`status ${request?.status ?? 0}`));
        LoadFile(url, (bytes) => resolve(new Response(bytes)), undefined, offlineProvider, true, fail);
    });
}
