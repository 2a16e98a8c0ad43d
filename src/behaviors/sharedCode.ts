// esbuild splits an app by which roots reach each file, even roots that are never loaded. Each root of code that is
// fetched on demand reaches this file, which keeps the first download in one piece. Nothing here is used, so no bundler
// adds anything for it.
export {} from "../settings/facingTable.js";
export {} from "../thinInstances/path.js";
export {} from "./facingBehavior.js";
export {} from "./featureLoader.js";
