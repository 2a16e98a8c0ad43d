import { ReadImageHeader } from "../reading/imageHeader.js";
import { BaseNameOf } from "../reading/names.js";
import type { SheetFile } from "./files.js";

/** Finds the files that a data file names: among those that were given, or else beside it. Exporters often name them wrongly. */
export class Finder {
    constructor(private readonly given: readonly SheetFile[]) {}

    /** @returns null if it was not given, and there is no address to look at */
    relatedFile(data: SheetFile, path: string): SheetFile | null {
        return this.givenAs(BaseNameOf(path)) ?? data.beside(path);
    }

    /** @param images those that were given */
    async imageOf(data: SheetFile, path: string | null, images: readonly SheetFile[]): Promise<SheetFile> {
        const embedded = path !== null && /^data:/i.test(path) ? data.beside(path) : null;
        if (embedded) return embedded;
        const paths = PathsFor(data.name, path);
        const given = paths.map((each) => this.givenAs(BaseNameOf(each))).find((file) => file && images.includes(file));
        if (given) return given;
        if (images.length === 1) return images[0];

        const candidates = paths.flatMap((each) => data.beside(each) ?? []);
        for (const candidate of candidates) {
            // Development servers answer with a page for any address.
            const bytes = await candidate.read().catch(() => null);
            if (bytes && ReadImageHeader(bytes)) return candidate;
        }
        if (candidates.length === 0)
            throw new Error(`its image ${JSON.stringify(BaseNameOf(paths[0]))} is missing; open both files together.`);
        const tried = candidates.map(({ label }) => label).join(", ");
        throw new Error(`there is no image at ${tried}; give its address as the image option.`);
    }

    private givenAs(name: string): SheetFile | undefined {
        const loosely = (text: string) => text.normalize().toLowerCase();
        return this.given.find((file) => file.name === name) ?? this.given.find((file) => loosely(file.name) === loosely(name));
    }
}

/** The path as it is named, its base name, and then the data file's own name. */
function PathsFor(dataName: string, path: string | null): string[] {
    const named = path === null ? [] : [path, BaseNameOf(path), BaseNameOf(path).toLowerCase()];
    const ending = /\.\w+$/.exec(path ?? "")?.[0].toLowerCase() ?? ".png";
    const stems = [dataName.replace(/\.[^.]*$/, ""), dataName.replace(/\..*/s, "")];
    const own = stems.flatMap((stem) => [stem + ending, `${stem}.png`, `${stem}.PNG`]);
    return [...new Set([...named, ...own])];
}
