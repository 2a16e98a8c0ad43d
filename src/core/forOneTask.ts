/**
 * A save, a load or the end of a level asks once for each node what one of the scene's lists holds. This works the answer out once
 * for a list, and forgets it when the list grows or shrinks, or the caller's task ends.
 */
export function ForOneTask<Item, Answer>(answerFor: (list: readonly Item[]) => Answer): (list: readonly Item[]) => Answer {
    const byList = new Map<readonly Item[], { length: number; last: Item | undefined; answer: Answer }>();
    return (list) => {
        const known = byList.get(list);
        if (known?.length === list.length && known.last === list.at(-1)) return known.answer;
        if (byList.size === 0) queueMicrotask(() => byList.clear());
        const answer = answerFor(list);
        byList.set(list, { length: list.length, last: list.at(-1), answer });
        return answer;
    };
}
