import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable, Scene } from "@babylonjs/core/scene.js";
import type { BehaviorClass, SavedBehavior } from "../saving/savedBehavior.js";
import type { Hint } from "./hints.js";

/**
 * How a behaviour describes itself. It is plain data and functions, with no part of the Inspector in it. The class does
 * not import it, so an app that has no editor downloads the class and its schema alone.
 */
export interface BehaviorDefinition<Instance extends SavedBehavior = SavedBehavior> {
    /** With its schema, which has its settings and their saved form. */
    readonly Behavior: BehaviorClass<Instance>;
    readonly hints: Readonly<Record<string, Hint<never>>>;
    /** The Inspector's buttons that add it to a node. */
    offers?(node: TransformNode): Offer[];
    /** What the Inspector shows above its rows. It is asked several times a second. */
    header?(behavior: Instance, node: TransformNode): PanelItem[];
    /** What the Inspector shows below the behaviour's rows. */
    footer?(behavior: Instance, node: TransformNode): PanelItem[];
    /** What the viewport shows while its node is selected. */
    readonly guides?: readonly GuideClass[];
}

export interface Offer {
    label: string;
    help: string;
    add: () => void;
}

/** All text is shown as text. */
export type PanelItem =
    | { kind: "message"; intent: "error" | "info"; title: string; message: string }
    | { kind: "image"; label: string; url: string }
    | { kind: "button"; label: string; press: () => void }
    | { kind: "list"; label: string; options: readonly string[]; value: string; change: (value: string) => void }
    | { kind: "slider"; label: string; max: number; value: number; change: (value: number) => void };

/** @param layer the Inspector's utility layer, whose meshes are never saved or picked */
export type GuideClass = new (node: TransformNode, layer: Scene) => IDisposable;
