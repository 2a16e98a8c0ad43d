/** The id of an embedded file: two rounds of FNV-1a. Equal files get one id, however often they are loaded. */
export function HashOf(text: string): string {
    const hashes = [0x811c9dc5, 0x2f6b1e47].map((seed) => {
        let hash = seed;
        for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
        return hash >>> 0;
    });
    return [...hashes, text.length].map((number) => number.toString(36)).join("-");
}
