// The root of the code that an app fetches with its first impostor: import it through `LoadImpostorCode`.

// This keeps the first download in one piece: see that file.
export {} from "../../core/facingBehavior.js";

export * from "./runtime/index.js";
