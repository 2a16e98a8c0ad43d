import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

/** The columns of a setting's row that only editors read. They stand apart so that an app's bundle leaves them out. */
export interface Hint<Values> {
    help: string;
    /** Whether the setting has any effect, given the others. The Inspector hides it when it has none. */
    applies?: (values: Readonly<Values>, node: TransformNode) => boolean;
    /** The value that an unset or unlimited number gets when a person ticks its box. */
    start?: (node: TransformNode, values: Readonly<Values>) => number;
    /** The only texts that the setting's text form takes. The Inspector lists them. */
    words?: readonly string[];
    /** How it is dragged in the viewport. A place that is a point always has a handle. */
    handle?: "axis" | "offset" | "ring";
    /** The kind of field that the desktop Editor gives it, beside its text or as its text. */
    field?: "texture" | "json" | "multiline";
    /** It is what the behaviour shows, rather than how, so "Reset settings" leaves it. Files and places are left too. */
    isContent?: boolean;
    /**
     * The expression that "Copy code" gives for a value that JSON cannot.
     * @param prefixes what goes before the names of the kit and of Babylon
     */
    code?: (value: unknown, node: TransformNode, prefixes: { kit: string; babylon: string }) => string;
}

/** A hint for each of a behaviour's settings. */
export type Hints<Settings, Values = Settings> = { readonly [Name in keyof Settings]: Hint<Values> };
