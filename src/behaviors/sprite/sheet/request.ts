import { Describe, IsPlainObject } from "../../../settings/check.js";
import type { ClipRules } from "../clips/build.js";
import { FPS_RANGE } from "../clips/given.js";
import { LONGEST_SIDE, MOST_FRAMES, type PixelPoint } from "../reading/data.js";
import type { Grid } from "../reading/grid.js";
import { ReadNumber, ReadObject } from "../reading/values.js";
import { SheetFile, type Origin } from "./files.js";

/** The options that are files. */
export const FILE_OPTIONS = ["image", "normalMap", "emissiveMap"] as const;
export type FileOption = (typeof FILE_OPTIONS)[number];

const OPTIONS = ["pixelArt", "pivot", "fps", "grid", "directions", "clips", ...FILE_OPTIONS];
const GRID_KEYS = ["width", "height", "margin", "spacing"];
const FURTHEST_PIVOT = 16;

/** The checked arguments of `LoadSpriteSheetAsync`. */
export interface SheetRequest extends ClipRules, Record<FileOption, SheetFile[]> {
    sources: SheetFile[];
    pixelArt: boolean;
    pivot: PixelPoint | "feet" | null;
    grid: Grid | null;
    /** What was odd about the options. */
    notes: string[];
    /** The options that were given and are no files, as JSON. */
    plain: Record<string, unknown>;
}

/** A URL, a file, or a list of either, such as a `FileList`. */
export function FilesOf(given: unknown, origin: Origin): SheetFile[] {
    const isList = typeof given === "object" && given !== null && Symbol.iterator in given;
    const list = isList && !ArrayBuffer.isView(given) ? [...(given as Iterable<unknown>)] : [given];
    if (list.length === 0) throw new Error("the list of files is empty.");
    if (list.length > MOST_FRAMES) throw new Error(`${list.length} files are more than the limit of ${MOST_FRAMES}.`);
    return list.map((source) => SheetFile.From(source, origin));
}

export function ReadRequest(sources: SheetFile[], given: unknown, origin: Origin): SheetRequest {
    const options = ReadObject(given, "options");
    const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
    if (unknown !== undefined) throw new Error(`there is no option ${Describe(unknown)}; use one of ${OPTIONS.join(", ")}.`);
    const isGiven = (name: string) => options[name] !== undefined && options[name] !== null;
    const files = (name: FileOption) => (isGiven(name) ? FilesOf(options[name], origin) : []);
    const checked = {
        pixelArt: ReadSwitch(options.pixelArt ?? false, "pixelArt"),
        directions: ReadSwitch(options.directions ?? true, "directions"),
        pivot: isGiven("pivot") ? ReadPivot(options.pivot) : null,
        fps: ReadNumber(options.fps ?? 10, "fps", ...FPS_RANGE),
        grid: isGiven("grid") ? ReadGrid(options.grid) : null,
        clips: ReadObject(options.clips ?? {}, "clips"),
    };
    const plain = JSON.stringify(Object.fromEntries(Object.entries(checked).filter(([name]) => isGiven(name))));
    return {
        ...checked,
        sources,
        notes: NotesOnGrid(options.grid),
        image: files("image"),
        normalMap: files("normalMap"),
        emissiveMap: files("emissiveMap"),
        plain: JSON.parse(plain) as Record<string, unknown>,
    };
}

function ReadSwitch(value: unknown, name: string): boolean {
    if (typeof value === "boolean") return value;
    throw new Error(`${name} ${Describe(value)} is not a boolean; use true or false.`);
}

function ReadPivot(value: unknown): PixelPoint | "feet" {
    if (value === "feet") return value;
    if (!IsPlainObject(value))
        throw new Error(`pivot ${Describe(value)} is not a place; use shares, as in { x: 0.5, y: 1 }, or "feet".`);
    const share = (key: string) => ReadNumber(value[key], `pivot.${key}, a share of the frame,`, -FURTHEST_PIVOT, FURTHEST_PIVOT);
    return { x: share("x"), y: share("y") };
}

function ReadGrid(value: unknown): Grid {
    const read = (pixels: unknown, what: string, least = 1) => Math.round(ReadNumber(pixels, what, least, LONGEST_SIDE));
    if (!IsPlainObject(value)) return { width: read(value, "grid"), height: read(value, "grid") };
    const grid: Grid = { width: read(value.width, "grid.width"), height: read(value.height, "grid.height") };
    for (const gap of ["margin", "spacing"] as const) if (value[gap]) grid[gap] = read(value[gap], `grid.${gap}`, 0);
    return grid;
}

function NotesOnGrid(value: unknown): string[] {
    // Babylon's `Size` and the like have members of their own.
    const isLiteral = IsPlainObject(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
    const unknown = isLiteral ? Object.keys(value).filter((key) => !GRID_KEYS.includes(key)) : [];
    return unknown.map((key) => `The grid's ${Describe(key)} is ignored; use ${GRID_KEYS.join(", ")}.`);
}
