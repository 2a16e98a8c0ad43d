// Writes the reference in docs/settings.md from dist/, and the TypeDoc reference to .cache/api.
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Definitions } from "../dist/behaviors/list.js";
import { HEADING, referenceOf } from "./settingsTables.js";
import { root } from "./versions.js";

const page = join(root, "docs/settings.md");
writeFileSync(page, readFileSync(page, "utf8").split(HEADING)[0] + referenceOf(Definitions));
for (const command of ["prettier --write docs/settings.md", "typedoc"])
    execSync(`npx ${command}`, { cwd: root, stdio: "inherit" });
