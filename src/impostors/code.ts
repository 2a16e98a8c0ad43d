// The root of the code that an app fetches with its first impostor: import it through `LoadImpostorCode`.

export {} from "../behaviors/sharedCode.js";

export * from "./runtime/index.js";
