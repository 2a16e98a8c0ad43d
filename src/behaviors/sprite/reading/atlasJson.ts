import { Describe, IsPlainObject } from "../../../settings/check.js";
import { ApplySlices } from "./asepriteSlices.js";
import { ReadTags } from "./asepriteTags.js";
import {
    CheckFrameCount,
    LONGEST_SIDE,
    type ClipData,
    type FrameData,
    type Page,
    type PixelPoint,
    type SheetData,
} from "./data.js";
import { EntriesOf, ParseJson } from "./json.js";
import { IsTrue, ReadLength, ReadList, ReadName, ReadNumber, ReadObject, ReadOffset } from "./values.js";

type Json = Record<string, unknown>;

const LONGEST_MILLISECONDS = 3_600_000;
/** How far a pivot may lie outside its frame, in frames. */
const FURTHEST_PIVOT = 16;

/** The JSON of Aseprite, TexturePacker, free-tex-packer, Pixi and Phaser. */
export function ReadAtlasJson(text: string): SheetData {
    const json = ParseJson(text);
    if (!IsPlainObject(json) || (json.frames === undefined && !Array.isArray(json.textures))) throw NotASheet();
    const meta = json.meta === undefined ? {} : ReadObject(json.meta, "meta");
    const textures = json.frames === undefined ? ReadList(json.textures, "textures") : [{ ...meta, frames: json.frames }];
    const frames = textures.flatMap((texture) => ReadPage(ReadObject(texture, "a texture")));
    CheckFrameCount(frames.length);

    const notes: string[] = [];
    const clips = [...ReadTags(meta.frametags, frames, !Array.isArray(json.frames), notes), ...ReadAnimations(json.animations)];
    const related = ReadList(meta.related_multi_packs, "related_multi_packs").map((name) => ReadName(name, "a related pack"));
    return { frames: ApplySlices(meta.slices, frames, clips.length > 0, notes), clips, related, notes };
}

function NotASheet(): Error {
    return new Error('it is JSON, but no sprite sheet: it has no "frames". Export as "JSON (Hash)" or "JSON (Array)".');
}

function ReadPage({ image, size, frames }: Json): FrameData[] {
    if (frames === undefined) throw NotASheet();
    const { w, h } = IsPlainObject(size) ? size : ({} as Json);
    const page: Page = {
        image: typeof image === "string" && image !== "" ? image : null,
        size: Number(w) > 0 && Number(h) > 0 ? { width: Number(w), height: Number(h) } : null,
    };
    const named = IsPlainObject(frames) ? EntriesOf(frames) : ReadList(frames, "frames").map(NameAndFrame);
    if (named.length > 0) CheckFrameCount(named.length);
    return named.map(([name, frame]) => ReadFrame(name, frame, page));
}

function NameAndFrame(frame: unknown, index: number): [string, unknown] {
    const { filename, name } = ReadObject(frame, `frame ${index}`);
    return [ReadName(filename ?? name ?? index, `the name of frame ${index}`), frame];
}

function ReadFrame(name: string, given: unknown, page: Page): FrameData {
    const of = (key: string) => `${key} of frame ${Describe(name)}`;
    const json = ReadObject(given, `frame ${Describe(name)}`);
    const rectangle = ReadObject(json.frame, of("the rectangle"));
    const [x, y, width, height] = ["x", "y", "w", "h"].map((key) => ReadLength(rectangle[key], of(key)));
    const trim = ReadObject(json.spritesourcesize ?? {}, of("spriteSourceSize"));
    const source = ReadObject(json.sourcesize ?? {}, of("sourceSize"));

    // Aseprite's inner padding is in the rectangle, but not in the trimmed size.
    const paddingX = (width - ReadLength(trim.w ?? width, of("spriteSourceSize.w"))) / 2;
    const paddingY = (height - ReadLength(trim.h ?? height, of("spriteSourceSize.h"))) / 2;
    const padding = paddingX === paddingY && paddingX > 0 && Number.isInteger(paddingX) ? paddingX : 0;
    const trimmedFrame = { x: x + padding, y: y + padding, width: width - 2 * padding, height: height - 2 * padding };
    const whole = {
        x: ReadOffset(trim.x ?? 0, of("spriteSourceSize.x")),
        y: ReadOffset(trim.y ?? 0, of("spriteSourceSize.y")),
        width: ReadLength(source.w ?? trimmedFrame.width, of("sourceSize.w")),
        height: ReadLength(source.h ?? trimmedFrame.height, of("sourceSize.h")),
    };
    const frame: FrameData = { name, page, trimmedFrame, whole, isRotated: IsTrue(json.rotated), pivot: null, duration: null };

    const pivot = json.pivot ?? json.anchor;
    if (pivot !== undefined && pivot !== null) {
        const shares = ReadObject(pivot, of("the pivot"));
        const share = (key: string) => ReadNumber(shares[key], of(`pivot.${key}`), -FURTHEST_PIVOT, FURTHEST_PIVOT);
        frame.pivot = { x: share("x") * whole.width, y: share("y") * whole.height };
    }
    for (const key of ["tag", "layer"] as const) if (typeof json[key] === "string" && json[key] !== "") frame[key] = json[key];
    if (json.duration !== undefined) frame.duration = ReadNumber(json.duration, of("duration"), 0, LONGEST_MILLISECONDS) / 1000;
    if (json.verticesuv !== undefined && json.triangles !== undefined) frame.triangles = ReadTriangles(json, of("the polygon"));
    return frame;
}

function ReadTriangles({ verticesuv, triangles }: Json, what: string): PixelPoint[][] {
    const corners = ReadList(verticesuv, what).map((corner) => {
        const [x, y] = ReadList(corner, what);
        return { x: ReadNumber(x, what, -1, LONGEST_SIDE), y: ReadNumber(y, what, -1, LONGEST_SIDE) };
    });
    const cornerAt = (index: unknown) => corners[Math.floor(ReadNumber(index, `a corner of ${what}`, 0, corners.length - 1))];
    return ReadList(triangles, what).map((triangle) => {
        const [a, b, c] = ReadList(triangle, what);
        return [a, b, c].map(cornerAt);
    });
}

function ReadAnimations(animations: unknown): ClipData[] {
    // Some packers write none as an empty list.
    if (animations === undefined || animations === null || (Array.isArray(animations) && animations.length === 0)) return [];
    return EntriesOf(ReadObject(animations, "animations")).map(([name, frames]) => {
        const what = `animation ${Describe(name)}`;
        return { name, frames: ReadList(frames, what).map((frame) => ReadName(frame, `a frame of ${what}`)) };
    });
}
