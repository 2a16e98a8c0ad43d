import { Describe } from "../../../settings/check.js";
import { MOST_FILE_BYTES } from "../reading/data.js";
import { BaseNameOf } from "../reading/names.js";

const UNNAMED = "sheet";

/** A file of a sheet: one at a URL, or one that was handed over. */
export class SheetFile {
    /** Once it has been read. */
    bytes: Uint8Array<ArrayBuffer> | null = null;

    /** Without its folders. */
    readonly name: string;

    /** @param url null if it has no lasting address, and so must be embedded when it is saved */
    private constructor(
        readonly path: string,
        readonly url: string | null,
        private readonly content: string | Blob
    ) {
        this.name = BaseNameOf(path);
    }

    static From(source: unknown): SheetFile {
        if (typeof source === "string" && source.trim() !== "") {
            if (/^(?:data|blob):/i.test(source)) return new SheetFile(UNNAMED, null, source);
            const url = source.replaceAll("\\", "/");
            return new SheetFile(Decode(PathOf(url)), url, url);
        }
        // Not by its class, which differs from frame to frame of a page.
        if (typeof (source as Partial<Blob> | null | undefined)?.arrayBuffer !== "function")
            throw new Error(`${Describe(source)} is neither a URL nor a file.`);
        const { name, webkitRelativePath } = source as Partial<File>;
        return new SheetFile((webkitRelativePath || name || UNNAMED).replaceAll("\\", "/"), null, source as Blob);
    }

    /** What messages call it. */
    get label(): string {
        return JSON.stringify(this.url ?? this.name);
    }

    /** The file at a path that this one names, if this one has an address to start from. */
    beside(path: string): SheetFile | null {
        if (/^data:/i.test(path)) return SheetFile.From(path);
        if (this.url === null || /^(?:[a-z]:|file:|\\\\)/i.test(path)) return null;
        if (/^https?:\/\//i.test(path)) return SheetFile.From(path);
        const folder = PathOf(this.url).replace(/[^/]*$/, "");
        const relative = path.replaceAll("\\", "/").replace(/[%#]/g, encodeURIComponent);
        return SheetFile.From(relative.startsWith("/") ? relative : folder + relative);
    }

    async read(): Promise<Uint8Array<ArrayBuffer>> {
        this.bytes ??= new Uint8Array(await (await this.open()).arrayBuffer());
        if (this.bytes.length === 0) throw new Error("it is empty.");
        return this.bytes;
    }

    private async open(): Promise<Blob> {
        const { content } = this;
        if (typeof content !== "string") return CheckLength(content, content.size);
        const response = await fetch(content).catch((cause: Error) => {
            throw new Error(`it could not be fetched (${cause.message}).`, { cause });
        });
        if (!response.ok) throw new Error(`the server answered ${response.status}.`);
        const blob = await CheckLength(response, Number(response.headers.get("content-length"))).blob();
        return CheckLength(blob, blob.size);
    }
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
