// `npm run test:git`. It installs the last commit, which npm builds in a clone with all of its tools: minutes of work.
import { pathToFileURL } from "node:url";
import { root } from "../support/chromium.js";
import { checkInstalled } from "./installed.js";

checkInstalled("git", () => `git+${pathToFileURL(root).href.replace(/\/$/, "")}`);
