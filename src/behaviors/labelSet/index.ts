// An app that names the class has its code from the start. One that only meets it in a file fetches that then.
import { Texts } from "../textLabel/code.js";
import { TextCode } from "../textLabel/textBehavior.js";
import { LabelSetBehavior as Class } from "./labelSetBehavior.js";

TextCode.provide(Texts);

// Not a re-export, which would let a bundler skip this module.
/** Any number of text labels in one node's space, such as the names on a map. */
export const LabelSetBehavior = Class;
export type LabelSetBehavior<Data = unknown> = Class<Data>;
