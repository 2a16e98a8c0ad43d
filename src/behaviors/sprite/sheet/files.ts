import type { Scene } from "@babylonjs/core/scene.js";
import { FetchFile, IsInline, RootsFor } from "../../../babylon/files.js";
import { Describe } from "../../../settings/check.js";
import { MOST_FILE_BYTES } from "../reading/data.js";
import { BaseNameOf } from "../reading/names.js";

const UNNAMED = "sheet";

/** Where a sheet's URLs are looked for. */
export interface Origin {
    readonly scene: Scene;
    /** The folder to try after the page's, or an empty text. */
    readonly rootUrl: string;
}

/** A file of a sheet: one at a URL, or one that was handed over. */
export class SheetFile {
    /** Once it has been read. */
    bytes: Uint8Array<ArrayBuffer> | null = null;

    /** Without its folders. */
    readonly name: string;

    /**
     * @param url null if it has no lasting address, and so must be embedded when it is saved
     * @param roots the folders in which it may be. Once it has been read, this is the one that it was found in.
     */
    private constructor(
        readonly path: string,
        readonly url: string | null,
        private readonly content: string | Blob,
        private readonly origin: Origin,
        private roots = [""]
    ) {
        this.name = BaseNameOf(path);
    }

    static From(source: unknown, origin: Origin): SheetFile {
        if (typeof source === "string" && source.trim() !== "") {
            if (IsInline(source)) return new SheetFile(UNNAMED, null, source, origin);
            const url = source.replaceAll("\\", "/");
            return new SheetFile(Decode(PathOf(url)), url, url, origin, RootsFor(url, origin.rootUrl));
        }
        // Not by its class, which differs from frame to frame of a page.
        if (typeof (source as Partial<Blob> | null | undefined)?.arrayBuffer !== "function")
            throw new Error(`${Describe(source)} is neither a URL nor a file.`);
        const { name, webkitRelativePath } = source as Partial<File>;
        return new SheetFile((webkitRelativePath || name || UNNAMED).replaceAll("\\", "/"), null, source as Blob, origin);
    }

    /** What messages call it. */
    get label(): string {
        return JSON.stringify(this.url ?? this.name);
    }

    /** The file at a path that this one names, if this one has an address to start from. */
    beside(path: string): SheetFile | null {
        if (/^data:/i.test(path)) return SheetFile.From(path, this.origin);
        if (this.url === null || /^(?:[a-z]:|file:|\\\\)/i.test(path)) return null;
        if (/^https?:\/\//i.test(path)) return SheetFile.From(path, this.origin);
        const folder = PathOf(this.url).replace(/[^/]*$/, "");
        const relative = path.replaceAll("\\", "/").replace(/[%#]/g, encodeURIComponent);
        if (relative.startsWith("/")) return SheetFile.From(relative, this.origin);
        return Object.assign(SheetFile.From(folder + relative, this.origin), { roots: this.roots });
    }

    async read(): Promise<Uint8Array<ArrayBuffer>> {
        this.bytes ??= new Uint8Array(await (await this.open()).arrayBuffer());
        if (this.bytes.length === 0) throw new Error("it is empty.");
        return this.bytes;
    }

    private async open(): Promise<Blob> {
        const { content } = this;
        if (typeof content !== "string") return CheckLength(content, content.size);
        const [root, ...others] = this.roots;
        try {
            const response = await FetchFile(root + content, this.origin.scene);
            const blob = await CheckLength(response, Number(response.headers.get("content-length"))).blob();
            if (others.length > 0 && (await IsWebPage(blob))) throw new Error("it is a web page.");
            this.roots = [root];
            return CheckLength(blob, blob.size);
        } catch (error) {
            if (others.length === 0) throw error;
            this.roots = others;
            return this.open();
        }
    }
}

/** Development servers answer with their page for any address. */
async function IsWebPage(blob: Blob): Promise<boolean> {
    return blob.type.startsWith("text/html") || /^\s*<(?:!doctype html|html)/i.test(await blob.slice(0, 100).text());
}

/** The paths of files from the deepest folder that holds them all. */
export function PathsWithin(files: readonly SheetFile[]): string[] {
    let folder = files[0].path.slice(0, files[0].path.lastIndexOf("/") + 1);
    for (const { path } of files) while (!path.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, "");
    return files.map(({ path }) => path.slice(folder.length));
}

/** An error that names its file. */
export class SheetError extends Error {}

/** Runs one step of reading a file, and puts the file's name before any error. */
export async function InFile<T>({ label }: Pick<SheetFile, "label">, step: () => T | Promise<T>): Promise<T> {
    try {
        return await step();
    } catch (cause) {
        if (cause instanceof SheetError) throw cause;
        throw new SheetError(`Sprite sheet ${label}: ${(cause as Error).message}`, { cause });
    }
}

const PathOf = (url: string) => url.replace(/[?#].*/s, "");

function Decode(name: string): string {
    try {
        return decodeURIComponent(name);
    } catch {
        return name;
    }
}

function CheckLength<T>(file: T, bytes: number): T {
    if (bytes <= MOST_FILE_BYTES) return file;
    throw new Error(`it has ${Math.ceil(bytes / 2 ** 20)} MB, and the limit is ${MOST_FILE_BYTES / 2 ** 20}.`);
}
