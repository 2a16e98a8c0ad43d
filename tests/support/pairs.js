/**
 * Rows, each with one value from every list, in which every two values of different lists meet at least once.
 * It is greedy, and always gives the same rows.
 * @param isPossible leaves out rows that make no sense
 * @param groups the lists whose values must all meet, if not every two
 */
export function allPairs(lists, { isPossible = () => true, groups } = {}) {
    const names = Object.keys(lists);
    groups ??= names.flatMap((a, at) => names.slice(at + 1).map((b) => [a, b]));
    const pairsOf = (row) => groups.map((group) => group.map((name) => `${name}:${row[name]}`).join("|"));
    let candidates = names
        .reduce((rows, name) => rows.flatMap((row) => lists[name].map((value) => ({ ...row, [name]: value }))), [{}])
        .filter(isPossible)
        .map((row) => ({ row, pairs: pairsOf(row) }));
    const rows = [];
    while (candidates.length > 0) {
        const best = candidates.reduce((most, each) => (each.pairs.length > most.pairs.length ? each : most));
        const met = new Set(best.pairs);
        rows.push(best.row);
        for (const each of candidates) each.pairs = each.pairs.filter((pair) => !met.has(pair));
        candidates = candidates.filter(({ pairs }) => pairs.length > 0);
    }
    return rows;
}
