const FNV_SEED = 0x811c9dc5;

/** FNV-1a, as 32 bits without a sign. */
export function Fnv(text: string, seed = FNV_SEED): number {
    let hash = seed;
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    return hash >>> 0;
}

/** The id of an embedded file: two rounds of FNV-1a. Equal files get one id, however often they are loaded. */
export function HashOf(text: string): string {
    return [Fnv(text), Fnv(text, 0x2f6b1e47), text.length].map((number) => number.toString(36)).join("-");
}
