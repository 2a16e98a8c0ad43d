// The files that a `World` plays with.
import { readFileSync } from "node:fs";
import { noise, numbered, pngOf, sheetFiles, tags } from "./sheets.js";

function sheet(name, seed) {
    const frames = numbered(4, (index) => ({ name: `${name} ${index}`, duration: 100, image: noise(4, 6, seed + index) }));
    return sheetFiles(frames, { name, meta: tags(["walk", 0, 1], ["hit", 2, 3]) });
}

export const assets = {
    hero: sheet("hero", 0),
    slime: sheet("slime", 10),
    atlas: readFileSync(new URL("../fixtures/version2.impostor", import.meta.url)),
    icon: `data:image/png;base64,${pngOf(noise(16, 16, 1)).toString("base64")}`,
};
