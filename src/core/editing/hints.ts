import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

/** The columns of a setting's row that only editors read. They stand apart so that an app's bundle leaves them out. */
export interface Hint<Values> {
    help: string;
    /** Whether the setting has any effect, given the others. The Inspector hides it when it has none. */
    applies?: (values: Readonly<Values>, node: TransformNode) => boolean;
    /**
     * The expression that "Copy code" gives for a value that JSON cannot.
     * @param prefixes what goes before the names of the kit and of Babylon
     */
    code?: (value: unknown, node: TransformNode, prefixes: { kit: string; babylon: string }) => string;
}

/** A hint for each of a behaviour's settings. */
export type Hints<Settings, Values = Settings> = { readonly [Name in keyof Settings]: Hint<Values> };
