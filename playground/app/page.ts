// The page's elements. Text goes in through textContent only, because names come from users' files.

// Found once, because the Inspector takes some of them out of the document while it opens and closes.
const elements = new Map([...document.querySelectorAll("[id]")].map((element) => [element.id, element]));

export function Element<T extends HTMLElement = HTMLElement>(id: string): T {
    return elements.get(id) as T;
}

export function SetPressed(id: string, pressed: boolean): void {
    Element(id).setAttribute("aria-pressed", String(pressed));
}

/** @param progress 0 to 1, or NaN while that is unknown; left out once the work is done */
export function ShowStatus(text: string, kind: "info" | "warning" | "error" = "info", progress?: number): void {
    Element("status").hidden = text === "";
    Element("status").dataset.kind = kind;
    Element("status-text").textContent = text;
    const bar = Element<HTMLProgressElement>("progress");
    bar.hidden = progress === undefined;
    if (Number.isFinite(progress)) bar.value = progress as number;
    else bar.removeAttribute("value");
}

export function Download(blob: Blob, name: string): void {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function OnFilesDropped(handle: (files: File[]) => void): void {
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
    addEventListener("dragover", (event) => {
        if (!hasFiles(event)) return;
        event.preventDefault();
        document.body.classList.add("dragging");
    });
    // A row of the Inspector may take the files itself.
    for (const type of ["dragleave", "drop"]) addEventListener(type, () => document.body.classList.remove("dragging"), true);
    addEventListener("drop", (event) => {
        if (!hasFiles(event)) return;
        event.preventDefault();
        const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
        if (!entries.some((entry) => entry.isDirectory)) return handle([...(event.dataTransfer?.files ?? [])]);
        FilesIn(entries).then(handle, (error: Error) => ShowStatus(`Could not read the folder: ${error.message}`, "error"));
    });
}

/** The files among some entries of a drop, and in their folders. */
async function FilesIn(entries: FileSystemEntry[]): Promise<File[]> {
    const files: File[] = [];
    for (const entry of entries) {
        if (entry.isFile) {
            files.push(await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)));
            continue;
        }
        // A reader gives some entries at a time, and none at the end.
        const reader = (entry as FileSystemDirectoryEntry).createReader();
        const readSome = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
        for (let some = await readSome(); some.length > 0; some = await readSome()) files.push(...(await FilesIn(some)));
    }
    return files;
}
