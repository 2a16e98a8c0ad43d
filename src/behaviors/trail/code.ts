// The root of the code that an app fetches with the first trail in a file.

// This keeps the first download in one piece: see that file.
export {} from "../../core/facingBehavior.js";

export { Trail } from "./runtime/trail.js";
