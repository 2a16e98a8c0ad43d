// Files that people take for sheets, and that the kit does not read.

const ASEPRITE_MAGIC = [0xe0, 0xa5];
const REPACK = 'export it again from its packer as "JSON (Hash)".';

/** By what the text starts with or holds near its start. */
const KINDS: [sign: RegExp, explanation: string][] = [
    [/^version https:\/\/git-lfs/, "it is a Git LFS pointer, and not the file itself; run git lfs pull."],
    [/^(?:<\?xml[^>]*>\s*)?(?:<!DOCTYPE plist|<plist)|^bplist0/, `it is a Cocos2d property list; ${REPACK}`],
    [
        /^\[gd_(?:scene|resource)\b/,
        "it is a Godot scene or resource; load the image that it names with grid and clips, or that image's own JSON.",
    ],
    [/^[^\n{<]+\.\w+\s*\n\s*(?:size|format|filter)\s*:/, `it is a libGDX or Spine atlas; ${REPACK}`],
    [
        /^(?:\/\/|\/\*|#)[^]*\{\s*"/,
        "it is JSON after a comment, which JSON does not allow; remove the comment, or export it without one.",
    ],
    [/^8BPS/, "it is a Photoshop document; export its frames as PNG images."],
    [/^gimp xcf/, "it is a GIMP document; export its frames as PNG images."],
    [/^%YAML[^]*!u!|^fileFormatVersion:/, "it is a Unity asset; load the image itself with grid and clips."],
];
const LOOKED_AT = 4096;

/** @returns what the file is and how to get a sheet from it, to follow its name; or null if it is nothing known */
export function ExplainForeignFile(bytes: Uint8Array, text: string): string | null {
    if (bytes[4] === ASEPRITE_MAGIC[0] && bytes[5] === ASEPRITE_MAGIC[1])
        return "it is an Aseprite document; use File, Export Sprite Sheet, with JSON Data on.";
    const start = text.trimStart().slice(0, LOOKED_AT);
    return KINDS.find(([sign]) => sign.test(start))?.[1] ?? null;
}
