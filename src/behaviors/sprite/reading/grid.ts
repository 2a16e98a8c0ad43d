import { CheckFrameCount, PlainFrame, type FrameData, type Page, type Size } from "./data.js";

/** The size of a cell, the pixels round all the cells, and those between two. */
export interface Grid extends Size {
    margin?: number;
    spacing?: number;
}

export const NameOfCell = (row: number, column: number) => `row${row}_${column}`;

/** The cells of a bare image, row by row. */
export function CutGrid(
    page: Page,
    image: Size,
    { width, height, margin = 0, spacing = 0 }: Grid,
    notes: string[]
): FrameData[][] {
    const countAlong = (side: number, cell: number) => Math.max(Math.floor((side - margin + spacing) / (cell + spacing)), 0);
    const columns = countAlong(image.width, width);
    const rows = countAlong(image.height, height);
    const gaps = margin + spacing > 0 ? ` with a margin of ${margin} and a spacing of ${spacing}` : "";
    const sizes = `${image.width} × ${image.height}, and a cell of the grid ${width} × ${height}${gaps}`;
    if (columns * rows === 0) throw new Error(`it is ${sizes}; give the size of one cell, in pixels.`);
    CheckFrameCount(columns * rows);
    // Tools end an image with the margin, with a spacing, with both or with neither.
    const fits = (side: number, count: number, cell: number) =>
        [0, margin, spacing, margin + spacing].includes(side - margin - count * (cell + spacing) + spacing);
    if (!fits(image.width, columns, width) || !fits(image.height, rows, height))
        notes.push(`The image is ${sizes}, which leaves a strip over.`);
    const cellAt = (row: number, column: number) => ({
        x: margin + column * (width + spacing),
        y: margin + row * (height + spacing),
        width,
        height,
    });
    return Array.from({ length: rows }, (_row, row) =>
        Array.from({ length: columns }, (_column, column) => PlainFrame(NameOfCell(row, column), page, cellAt(row, column)))
    );
}
