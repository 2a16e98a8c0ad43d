// An app that names the class has its code from the start. One that only meets it in a file fetches that then.
import { Trail } from "./code.js";
import { TrailBehavior as Class, TrailCode } from "./trailBehavior.js";

TrailCode.provide(Trail);

// Not a re-export, which would let a bundler skip this module.
/** Draws a ribbon along the path that a node has taken, as long in seconds at any frame rate. */
export const TrailBehavior = Class;
export type TrailBehavior = Class;
