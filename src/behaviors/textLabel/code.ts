// The root of the code that an app fetches with the first text label in a file.

// This keeps the first download in one piece: see that file.
export {} from "../../core/facingBehavior.js";

export { Texts } from "./runtime/texts.js";
