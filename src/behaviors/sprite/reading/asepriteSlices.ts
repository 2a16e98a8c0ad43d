import { Describe } from "../../../settings/check.js";
import { CheckFrameCount, MOST_FRAMES, type FrameData, type PixelPoint, type Size } from "./data.js";
import { ReadLength, ReadList, ReadName, ReadNumber, ReadObject, ReadOffset } from "./values.js";

/** A slice from one frame on. Its bounds are in the whole picture, and its pivot is within the bounds. */
interface Key {
    frame: number;
    bounds: PixelPoint & Size;
    pivot: PixelPoint | null;
}

interface Slice {
    name: string;
    keys: Key[];
}

/** Slices cut a lone picture into frames, or else the first that has a pivot gives that to the frames. */
export function ApplySlices(json: unknown, frames: FrameData[], hasClips: boolean, notes: string[]): FrameData[] {
    const slices = ReadList(json, "slices")
        .map(ReadSlice)
        .filter(({ keys }) => keys.length > 0);
    if (frames.length === 1 && !hasClips && AreSeparatePictures(slices.map(({ keys }) => keys[0].bounds))) {
        CheckFrameCount(slices.length);
        notes.push(`Its one frame is cut into its ${slices.length} slices.`);
        return slices.map((slice) => Cut(frames[0], slice));
    }
    const keys = slices.find((slice) => slice.keys.some(({ pivot }) => pivot))?.keys ?? [];
    const starts = new Map(keys.map((key) => [key.frame, key]));
    let key = keys.at(0);
    for (const [index, frame] of frames.entries()) {
        key = starts.get(index) ?? key;
        if (!key?.pivot) continue;
        frame.pivot = { x: key.bounds.x + key.pivot.x, y: key.bounds.y + key.pivot.y };
        frame.isPivotChosen = true;
    }
    return frames;
}

function ReadSlice(json: unknown, index: number): Slice {
    const slice = ReadObject(json, `slice ${index}`);
    const name = ReadName(slice.name ?? index, `the name of slice ${index}`);
    const of = (key: string) => `${key} of slice ${Describe(name)}`;
    const placeOf = ({ x, y }: Record<string, unknown>) => ({ x: ReadOffset(x, of("x")), y: ReadOffset(y, of("y")) });
    const keys = ReadList(slice.keys, of("keys")).map((given) => {
        const key = ReadObject(given, of("a key"));
        const bounds = ReadObject(key.bounds, of("bounds"));
        return {
            frame: ReadNumber(key.frame ?? 0, of("frame"), 0, MOST_FRAMES),
            bounds: { ...placeOf(bounds), width: ReadLength(bounds.w, of("w")), height: ReadLength(bounds.h, of("h")) },
            pivot: key.pivot === undefined ? null : placeOf(ReadObject(key.pivot, of("pivot"))),
        };
    });
    return { name, keys };
}

/** Slices also mark hit boxes, which are few, unequal, and tend to overlap. */
function AreSeparatePictures(bounds: (PixelPoint & Size)[]): boolean {
    if (bounds.length > 3) return true;
    const areEqual = bounds.every(({ width, height }) => width === bounds[0].width && height === bounds[0].height);
    const areApart = bounds.every((a, index) => bounds.slice(index + 1).every((b) => Overlap(a, b).area === 0));
    return areApart && bounds.length >= (areEqual ? 2 : 3);
}

function Overlap(a: PixelPoint & Size, b: PixelPoint & Size): PixelPoint & Size & { area: number } {
    const x = Math.round(Math.max(a.x, b.x));
    const y = Math.round(Math.max(a.y, b.y));
    const width = Math.max(Math.round(Math.min(a.x + a.width, b.x + b.width)) - x, 0);
    const height = Math.max(Math.round(Math.min(a.y + a.height, b.y + b.height)) - y, 0);
    return { x, y, width, height, area: width * height };
}

function Cut(frame: FrameData, { name, keys: [{ bounds, pivot }] }: Slice): FrameData {
    const { trimmedFrame, whole } = frame;
    const { x, y, width, height, area } = Overlap(bounds, { ...trimmedFrame, x: whole.x, y: whole.y });
    const cut = { x: Math.round(trimmedFrame.x + x - whole.x), y: Math.round(trimmedFrame.y + y - whole.y), width, height };
    return {
        ...frame,
        name,
        pivot,
        isPivotChosen: true,
        trimmedFrame: area > 0 ? cut : { x: 0, y: 0, width: 0, height: 0 },
        whole: { ...bounds, x: x - bounds.x, y: y - bounds.y },
    };
}
