/** A stretch of a shelf, or of the rows that have no shelf. */
interface Span {
    start: number;
    length: number;
}

interface Shelf {
    readonly top: number;
    readonly height: number;
    readonly free: Span[];
}

export interface Room {
    readonly x: number;
    readonly y: number;
    readonly width: number;
    readonly shelf: Shelf;
}

/** Shelves come in multiples of this height, and take pictures down to this share of it. */
const HEIGHT_STEP = 4;
const LEAST_FILL = 0.7;

/** Hands out rectangles of an area in rows of like height. Room that is given back joins its neighbours. */
export class Shelves {
    width = 0;
    height = 0;
    private readonly shelves: Shelf[] = [];
    private readonly freeRows: Span[] = [];

    /** Whatever has been handed out stays where it is. */
    grow(width: number, height: number): void {
        for (const { free } of this.shelves) GiveBack(free, this.width, width - this.width);
        GiveBack(this.freeRows, this.height, height - this.height);
        this.width = width;
        this.height = height;
    }

    take(width: number, height: number): Room | null {
        if (width > this.width) return null;
        const wanted = Math.ceil(height / HEIGHT_STEP) * HEIGHT_STEP;
        return (
            this.takeFrom(width, height, wanted) ??
            this.takeNewShelf(width, wanted) ??
            this.takeFrom(width, height, wanted / LEAST_FILL)
        );
    }

    giveBack({ x, width, shelf }: Room): void {
        GiveBack(shelf.free, x, width);
        if (shelf.free[0].length < this.width) return;
        this.shelves.splice(this.shelves.indexOf(shelf), 1);
        GiveBack(this.freeRows, shelf.top, shelf.height);
    }

    private takeFrom(width: number, height: number, tallest: number): Room | null {
        for (const shelf of this.shelves) {
            const x = shelf.height >= height && shelf.height <= tallest ? Take(shelf.free, width) : null;
            if (x !== null) return { x, y: shelf.top, width, shelf };
        }
        return null;
    }

    private takeNewShelf(width: number, height: number): Room | null {
        const top = Take(this.freeRows, height);
        if (top === null) return null;
        const shelf = { top, height, free: [] };
        GiveBack(shelf.free, width, this.width - width);
        this.shelves.push(shelf);
        return { x: 0, y: top, width, shelf };
    }
}

/** @returns the start of the first stretch that is long enough */
function Take(free: Span[], length: number): number | null {
    const index = free.findIndex((span) => span.length >= length);
    if (index < 0) return null;
    const span = free[index];
    span.start += length;
    span.length -= length;
    if (span.length === 0) free.splice(index, 1);
    return span.start - length;
}

/** The spans stay in order, and none touches another. */
function GiveBack(free: Span[], start: number, length: number): void {
    if (length === 0) return;
    let index = free.findIndex((span) => span.start > start);
    if (index < 0) index = free.length;
    free.splice(index, 0, { start, length });
    for (const first of [index, index - 1]) {
        const [left, right] = [free[first] as Span | undefined, free[first + 1] as Span | undefined];
        if (!left || !right || left.start + left.length !== right.start) continue;
        left.length += right.length;
        free.splice(first + 1, 1);
    }
}
