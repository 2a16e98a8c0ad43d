import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/versions.js";

const git = (...args) => execFileSync("git", args, { cwd: root, maxBuffer: Infinity });

/**
 * Builds the kit as it was at a revision of this repository, once.
 * @param parent the folder to keep the build under
 * @returns the URL of its entry point for Node
 */
export function buildRevision(revision, parent) {
    const commit = git("rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`).toString().trim();
    const folder = join(parent, "revisions", commit);
    const finished = join(folder, "finished");
    if (!existsSync(finished)) {
        rmSync(folder, { recursive: true, force: true });
        mkdirSync(folder, { recursive: true });
        execFileSync("tar", ["-x"], { cwd: folder, input: git("archive", commit, "src", "package.json", "tsconfig.json") });
        const compiler = join(root, "node_modules/typescript/bin/tsc");
        execFileSync(process.execPath, [compiler, "--noCheck"], { cwd: folder, stdio: "inherit" });
        writeFileSync(finished, "");
    }
    return pathToFileURL(join(folder, "dist/node.js")).href;
}
