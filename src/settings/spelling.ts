/** A word without its letter case, spaces and underscores. */
export const Bare = (word: string) => word.replace(/[\s_]/g, "").toLowerCase();

/** The known word that a person means, whatever their letter case, spaces or underscores. Else what they typed. */
export function AsSpelledIn(known: readonly string[], typed: string): string {
    return known.find((word) => Bare(word) === Bare(typed)) ?? typed;
}
