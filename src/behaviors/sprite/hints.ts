import { FacingHints } from "../../core/editing/facingHints.js";
import type { Hints } from "../../core/editing/hints.js";
import { LOOP_WORDS } from "./settings.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import type { SpriteSettings } from "./types.js";

// prettier-ignore
export const SpriteHints: Hints<SpriteSettings> = {
    ...FacingHints,
    sheet: { help: "The frames and clips that it plays.", code: CodeOfSheet },
    // With a sheet, the panel has a list of its clips and a slider.
    clip: { help: "The name of a clip, or of one frame.",
        applies: (values) => values.sheet === null },
    time: { help: "The seconds into the clip at which it starts.",
        applies: (values) => values.sheet === null },
    speed: { help: "0 pauses, and a negative one plays backward." },
    loop: { help: "Whether a clip plays as often as its file says, for ever, or once.",
        words: Object.keys(LOOP_WORDS) },
    forward: { help: "The direction, in the node's own space, in which the character looks." },
    directionFrom: { help: "Chooses the side by where the viewer is, or by where it looks, as under a fixed high camera.",
        applies: (values) => !values.follows },
    color: { help: "Multiplies this sprite alone. Its alpha fades the sprite and its shadow." },
    flashColor: { help: "Covers the lit picture by its alpha, for a hit." },
    follows: { help: "A node with a sprite, whose clip, time and side this sprite shows in front of it: armour, or a weapon." },
};

/** Files that were handed over have no address, so the code has their names. */
function CodeOfSheet(value: unknown, _node: unknown, { kit }: { kit: string }): string {
    const { request } = (value as SpriteSheet)._content;
    const pathsOf = (files: typeof request.sources) => {
        const paths = files.map(({ url, name }) => url ?? name);
        return paths.length > 1 ? paths : paths[0];
    };
    const { image, normalMap, emissiveMap } = request;
    const options = JSON.stringify({
        ...request.plain,
        image: pathsOf(image),
        normalMap: pathsOf(normalMap),
        emissiveMap: pathsOf(emissiveMap),
    });
    return `await ${kit}LoadSpriteSheetAsync(${JSON.stringify(pathsOf(request.sources))}, scene${options === "{}" ? "" : `, ${options}`})`;
}
