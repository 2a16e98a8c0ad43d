import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable, Scene } from "@babylonjs/core/scene.js";
import type { Values } from "../../settings/schema.js";
import type { Setting } from "../../settings/setting.js";
import type { BehaviorClass, SavedBehavior } from "../saving/savedBehavior.js";
import type { Group } from "./groups.js";
import type { Hint } from "./hints.js";

/** New values for some of a behaviour's settings. */
export type Changes = Record<string, unknown>;

/**
 * How a behaviour describes itself. It is plain data and functions, with no part of the Inspector in it. The class does
 * not import it, so an app that has no editor downloads the class and its schema alone.
 */
export interface BehaviorDefinition<Instance extends SavedBehavior = SavedBehavior> {
    /** With its schema, which has its settings and their saved form. */
    readonly Behavior: BehaviorClass<Instance>;
    readonly hints: Readonly<Record<string, Hint<never>>>;
    /** The settings that are in no group stand above the groups. */
    readonly groups?: readonly Group[];
    /** By the name of the setting that takes the file. */
    readonly files?: Readonly<Record<string, FileChooser<Instance>>>;
    /** The Inspector's buttons that add it to a node. */
    offers(node: TransformNode): Offer[];
    /** What the Inspector shows above its rows. It is asked several times a second. */
    header?(behavior: Instance, node: TransformNode): PanelItem[];
    /** What the Inspector shows below the behaviour's first rows, and above the groups. */
    footer?(behavior: Instance, node: TransformNode): PanelItem[];
    /** What the viewport shows while its node is selected. */
    readonly guides?: readonly GuideClass[];
    /** The values that a step of undo holds, if they differ from the settings. An undefined value is never put back. */
    valuesToUndo?(behavior: Instance): Values;
    /**
     * Gives the node the material that the behaviour's files need, after an editor has changed those.
     * @param behavior null once it has been removed
     */
    dress?(behavior: Instance | null, node: TransformNode): void;
}

export interface Offer {
    label: string;
    help: string;
    add: () => void;
}

/** How a person gives a setting its file. */
export interface FileChooser<Instance> {
    /** The label of the button that asks for files. */
    readonly label: string;
    readonly help: string;
    /** The file types that the browser offers. */
    readonly accept: string;
    readonly takesSeveral?: boolean;
    open(files: File[], scene: Scene): Promise<unknown>;
    /** Opens the saved form of a setting that `isFile`. */
    openSaved?(saved: unknown, scene: Scene): Promise<unknown>;
    /** The files that the scene has, after one for `null`. Without this the setting keeps its row of text. */
    list?(scene: Scene): { label: string; value: unknown }[];
    /** The other settings that must change with the file. */
    changesWith?(value: unknown, behavior: Instance): Changes;
}

/**
 * All text is shown as text. Whatever `press` and `change` do to the behaviour is one step of undo. An item that needs time gives a
 * promise of its changes instead.
 */
export type PanelItem =
    | { kind: "message"; intent: "error" | "info" | "warning"; title: string; message: string }
    | { kind: "image"; label: string; url: string }
    | { kind: "button"; label: string; press: () => void }
    | { kind: "list"; label: string; options: readonly string[]; value: string; change: (value: string) => void }
    /** A row like a setting's, for a value that is no setting of the behaviour. */
    | { kind: "row"; setting: Setting; help: string; value: unknown; change: (value: unknown) => Promise<Changes> | void };

/** @param layer the Inspector's utility layer, whose meshes are never saved or picked */
export type GuideClass = new (node: TransformNode, layer: Scene) => IDisposable;
