import { Describe } from "../../../settings/check.js";
import type { Catalogue } from "../clips/catalogue.js";
import { FrameOf, IsMirrored, type Clip, type Drawing } from "../clips/clip.js";
import type { FrameData, PixelPoint, Size } from "../reading/data.js";
import type { TrimmedFrame } from "./trimming.js";
import type { Packing } from "./packing.js";

/** Pixels, right and up. */
export interface Extent {
    left: number;
    bottom: number;
    right: number;
    top: number;
}

/** A frame in the atlas. */
export interface PlacedFrame {
    pivot: PixelPoint;
    /** As far as it may be sampled. Beyond that lie other frames. */
    reach: Extent;
}

/** The part of a frame's upright rectangle that is not clear. */
export type InkOf = (index: number) => PixelPoint & Size;

const NOWHERE: Readonly<Extent> = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };

/** Where a sheet's frames are. */
export class AtlasLayout {
    readonly frames: PlacedFrame[];
    /** About the pivot: the smallest that holds every frame, and every frame that is shown mirrored. */
    readonly box: Extent & Size;

    readonly notes: string[];

    /**
     * @param pivots in each frame's whole picture
     * @param inkOf fits the box to the ink, rather than to the whole pictures
     */
    constructor(
        frames: readonly FrameData[],
        pivots: readonly PixelPoint[],
        trimmedFrames: readonly TrimmedFrame[],
        packing: Packing,
        { clips, stills, guessed }: Catalogue,
        inkOf: InkOf | null
    ) {
        this.frames = frames.map((frame, index) => PlaceFrame(frame, pivots[index], trimmedFrames[index], packing));
        const extentOf = (index: number) =>
            inkOf ? ExtentOfInk(frames[index], inkOf(index), pivots[index]) : ExtentOf(frames[index], pivots[index]);
        const box = BoxOf([...clips, ...stills, ...(inkOf ? guessed : [])], extentOf);
        this.box = { ...box, width: box.right - box.left, height: box.top - box.bottom };
        if (!(this.box.width > 0 && this.box.height > 0)) throw new Error("its frames have no size.");
        const isCut = ({ left, right }: Extent) => left < box.left || right > box.right;
        const cut = guessed.filter((clip) => isCut(BoxOf([clip], extentOf)));
        this.notes = cut.map(
            ({ name }) => `The mirrored side of ${Describe(name)} may be cut off; name it in the clips option to make room.`
        );
    }

    /** The texel of the atlas that a drawing has at a place in the box, as the shader finds it. @returns null outside the frame */
    texelAt(drawing: Drawing, u: number, v: number): PixelPoint | null {
        const { box } = this;
        const { pivot, reach } = this.frames[FrameOf(drawing)];
        const x = pivot.x + (box.left + u * box.width) * (IsMirrored(drawing) ? -1 : 1);
        const y = pivot.y + box.bottom + v * box.height;
        const isInside = x > reach.left && x < reach.right && y > reach.bottom && y < reach.top;
        return isInside ? { x: Math.floor(x), y: Math.floor(y) } : null;
    }
}

/** @param shares the `pivot` option */
export function PivotsOf(frames: readonly FrameData[], shares: PixelPoint | null): PixelPoint[] {
    // Packers give every frame its middle unless the artist says otherwise.
    const isMiddle = ({ pivot, whole }: FrameData) => !pivot || (pivot.x === whole.width / 2 && pivot.y === whole.height / 2);
    const usesOwn = !shares && frames.some((frame) => frame.pivot && (frame.isPivotChosen || !isMiddle(frame)));
    const { x, y } = shares ?? { x: 0.5, y: 1 };
    return frames.map(({ pivot, whole }) => (usesOwn && pivot ? pivot : { x: x * whole.width, y: y * whole.height }));
}

function BoxOf(clips: readonly Clip[], extentOf: (index: number) => Extent): Extent {
    const box = { ...NOWHERE };
    for (const drawing of new Set(clips.flatMap(({ views }) => views.flatMap(({ sequence }) => sequence.drawings)))) {
        const { left, bottom, right, top } = extentOf(FrameOf(drawing));
        box.left = Math.min(box.left, IsMirrored(drawing) ? -right : left);
        box.right = Math.max(box.right, IsMirrored(drawing) ? -left : right);
        box.bottom = Math.min(box.bottom, bottom);
        box.top = Math.max(box.top, top);
    }
    return box;
}

function ExtentOfInk({ whole }: FrameData, ink: PixelPoint & Size, pivot: PixelPoint): Extent {
    if (ink.width * ink.height === 0) return NOWHERE;
    const left = whole.x + ink.x - pivot.x;
    const top = pivot.y - whole.y - ink.y;
    return { left, right: left + ink.width, top, bottom: top - ink.height };
}

/** A few exporters let the ink stick out of the whole picture. */
function ExtentOf({ whole, trimmedFrame }: FrameData, pivot: PixelPoint): Extent {
    const drawn =
        trimmedFrame.width * trimmedFrame.height > 0
            ? { ...trimmedFrame, x: whole.x, y: whole.y }
            : { x: 0, y: 0, width: 0, height: 0 };
    return {
        left: Math.min(0, drawn.x) - pivot.x,
        right: Math.max(whole.width, drawn.x + drawn.width) - pivot.x,
        top: pivot.y - Math.min(0, drawn.y),
        bottom: pivot.y - Math.max(whole.height, drawn.y + drawn.height),
    };
}

function PlaceFrame({ whole }: FrameData, pivot: PixelPoint, trimmedFrame: TrimmedFrame, { cells, block }: Packing): PlacedFrame {
    const cell = cells.get(trimmedFrame);
    // A place that the box never reaches.
    if (!cell) return { pivot: { x: 0, y: 0 }, reach: { left: -1e6, bottom: -1e6, right: 1 - 1e6, top: 1 - 1e6 } };
    const half = block / 2;
    return {
        pivot: {
            x: cell.x + block + pivot.x - whole.x - trimmedFrame.x,
            y: cell.y + block + whole.y + trimmedFrame.y + trimmedFrame.height - pivot.y,
        },
        reach: {
            left: cell.x + half,
            bottom: cell.y + half,
            right: cell.x + cell.width - half,
            top: cell.y + cell.height - half,
        },
    };
}
