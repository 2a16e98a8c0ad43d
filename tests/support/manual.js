// The README and the pages under docs/, as data.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./chromium.js";

export const read = (path) => readFileSync(join(root, path), "utf8");

export const pages = [
    "README.md",
    "CONTRIBUTING.md",
    ...readdirSync(join(root, "docs"))
        .filter((file) => file.endsWith(".md"))
        .map((file) => `docs/${file}`),
];

export const samples = pages.flatMap((page) =>
    [...read(page).matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ page, language, code }))
);

export const samplesIn = (language) => samples.filter((sample) => sample.language === language);
