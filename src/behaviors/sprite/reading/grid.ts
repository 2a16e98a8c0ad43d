import { CheckFrameCount, PlainFrame, type FrameData, type Page, type Size } from "./data.js";

export const NameOfCell = (row: number, column: number) => `row${row}_${column}`;

/** The cells of a bare image, row by row. */
export function CutGrid(page: Page, image: Size, cell: Size, notes: string[]): FrameData[][] {
    const columns = Math.floor(image.width / cell.width);
    const rows = Math.floor(image.height / cell.height);
    const sizes = `${image.width} × ${image.height}, and a cell of the grid ${cell.width} × ${cell.height}`;
    if (columns * rows === 0) throw new Error(`it is ${sizes}; give the size of one cell, in pixels.`);
    CheckFrameCount(columns * rows);
    if (image.width % cell.width || image.height % cell.height) notes.push(`The image is ${sizes}, which leaves a strip over.`);
    return Array.from({ length: rows }, (_row, row) =>
        Array.from({ length: columns }, (_column, column) =>
            PlainFrame(NameOfCell(row, column), page, { x: column * cell.width, y: row * cell.height, ...cell })
        )
    );
}
