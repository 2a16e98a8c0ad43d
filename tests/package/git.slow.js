// `npm run test:git`. npm builds a git dependency in a clone with all of its tools, which takes minutes.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll } from "@jest/globals";
import { root } from "../support/chromium.js";
import { checkInstalled, run, useFolder } from "./installed.js";

const repository = useFolder("repository");

// A repository of its own, so that uncommitted changes are tested too.
beforeAll(() => {
    for (const entry of readdirSync(root).filter((name) => ![".git", ".cache", "dist", "node_modules"].includes(name)))
        cpSync(join(root, entry), join(repository, entry), { recursive: true });
    run('git init && git add . && git -c user.name=test -c user.email= -c commit.gpgsign=false commit -m "Snapshot"', repository);
});

checkInstalled("git", () => `git+${pathToFileURL(repository).href}`);
