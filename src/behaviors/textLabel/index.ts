// An app that names the class has its code from the start. One that only meets it in a file fetches that then.
import { Texts } from "./code.js";
import { TextCode } from "./textBehavior.js";
import { TextLabelBehavior as Class } from "./textLabelBehavior.js";

TextCode.provide(Texts);

// Not a re-export, which would let a bundler skip this module.
/** Writes sharp text at a node, laid out with the scene's other labels. */
export const TextLabelBehavior = Class;
export type TextLabelBehavior = Class;
