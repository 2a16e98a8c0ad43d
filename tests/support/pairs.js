/**
 * Rows, each with one value from every list, in which every two values of different lists meet at least once.
 * It is greedy, and always gives the same rows.
 */
export function allPairs(lists) {
    const names = Object.keys(lists);
    const pairsOf = (row) => names.flatMap((a, at) => names.slice(at + 1).map((b) => `${a}:${row[a]}|${b}:${row[b]}`));
    const candidates = names
        .reduce((rows, name) => rows.flatMap((row) => lists[name].map((value) => ({ ...row, [name]: value }))), [{}])
        .map((row) => ({ row, pairs: pairsOf(row) }));
    const missing = new Set(candidates.flatMap(({ pairs }) => pairs));
    const rows = [];
    while (missing.size > 0) {
        const gains = candidates.map(({ pairs }) => pairs.filter((pair) => missing.has(pair)).length);
        const best = candidates[gains.indexOf(Math.max(...gains))];
        for (const pair of best.pairs) missing.delete(pair);
        rows.push(best.row);
    }
    return rows;
}
