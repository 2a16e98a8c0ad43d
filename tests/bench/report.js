export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Prints rows as a Markdown table, ready for docs/performance.md. */
export function printTable(title, rows) {
    const columns = Object.keys(rows[0]);
    const widths = columns.map((column) => Math.max(column.length, ...rows.map((row) => String(row[column]).length)));
    const line = (cells) =>
        `| ${cells.map((cell, index) => String(cell)[index ? "padStart" : "padEnd"](widths[index])).join(" | ")} |`;
    const rule = widths.map((width) => "-".repeat(width));
    console.log([`\n${title}\n`, line(columns), line(rule), ...rows.map((row) => line(Object.values(row)))].join("\n"));
}
