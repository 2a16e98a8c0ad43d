/** A data file's text: UTF-8 or UTF-16, with a byte-order mark or without, or else Windows' Western code page. */
export function DecodeText(bytes: Uint8Array): string {
    const [first, second] = bytes;
    // Each format starts with an ASCII character, of which UTF-16 makes one byte zero.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return new TextDecoder("utf-16be").decode(bytes);
    try {
        return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
        return new TextDecoder("windows-1252").decode(bytes);
    }
}
