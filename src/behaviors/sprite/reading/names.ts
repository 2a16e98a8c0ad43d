const ENDING = /\.(?:png|jpe?g|gif|webp|avif|bmp|tga|tiff?|psd|svg|ase|aseprite)$/i;
const DIGITS = /\d/;
const SEPARATORS = " _-.:/\\(#";

export function WithoutEnding(name: string): string {
    return name.replace(ENDING, "");
}

/** The last part of a path, whichever way its slashes lean. */
export function BaseNameOf(path: string): string {
    return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

export function TrimSeparators(name: string): string {
    let [start, end] = [0, name.length];
    while (start < end && SEPARATORS.includes(name[start])) start++;
    while (start < end && SEPARATORS.includes(name[end - 1])) end--;
    return name.slice(start, end);
}

/** "run-4.png" and "run (4).png" are number 4 of "run". */
export function SplitNumber(name: string): { stem: string; number: number | null } {
    const bare = WithoutEnding(name).trim();
    const end = bare.endsWith(")") ? bare.length - 1 : bare.length;
    let start = end;
    while (start > 0 && DIGITS.test(bare[start - 1])) start--;
    if (start === end) return { stem: bare, number: null };
    return { stem: TrimSeparators(bare.slice(0, start)), number: Number(bare.slice(start, end)) };
}

/** The items by their keys, in the order in which each key is first met. */
export function GroupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
    const groups = new Map<Key, Item[]>();
    for (const item of items) {
        const key = keyOf(item);
        const group = groups.get(key) ?? [];
        group.push(item);
        groups.set(key, group);
    }
    return groups;
}
