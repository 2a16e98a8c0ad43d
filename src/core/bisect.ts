/** The number of items that pass a test, in a list that has all of those first. It takes time by the logarithm of the length. */
export function CountLeading<Item>(list: readonly Item[], passes: (item: Item) => boolean): number {
    let low = 0;
    let high = list.length;
    while (low < high) {
        const middle = (low + high) >> 1;
        if (passes(list[middle])) low = middle + 1;
        else high = middle;
    }
    return low;
}
