// The root of the code that an app fetches with its first impostor: import it through `LoadImpostorCode`.

// esbuild splits an app by which roots reach each file, even this one where it is never loaded. Reaching all that a
// billboard does keeps that in one piece. Nothing is used, so no bundler adds anything for it.
export {} from "./billboardBehavior.js";

export * from "../impostors/runtime/index.js";
