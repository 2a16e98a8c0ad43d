import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { NodePoser } from "../runtime/nodePoser.js";
import { ABSENT } from "./layout.js";
import { ScreenPoint } from "./screen.js";
import type { LabelValues } from "./types.js";

/** Why a label is hidden, or `"shown"`. */
export type LabelStatus = "shown" | "crowded" | "occluded" | "outOfView" | "outOfRange" | "empty" | "off";

/** A label, as the views of its scene see it. */
export interface SceneLabel {
    readonly node: TransformNode;
    readonly poser: NodePoser<LabelValues>;
    /** Its places, as indices in `Placements`. */
    readonly choices: readonly number[];
    /** Its priority and its group, as numbers for the layout. */
    rank: number;
    group: number;
    /** Its state in a view, made on the first call. */
    sightingIn(view: object): Sighting;
    forget(view: object): void;
    /** Adds the meshes that make up its rectangle to `meshes`, from index 0. @returns how many there are */
    listMeshes(meshes: (AbstractMesh | null)[], layerMask: number): number;
    /** Tells the user, if the main view now shows it or no longer does. */
    announce(isShown: boolean): void;
}

/** The state of one label in one view. */
export class Sighting {
    status: LabelStatus = "off";
    /** What the layout last made of it. */
    outcome = ABSENT;
    /** The place at which it was last shown, where it fades out. */
    place = -1;
    /** Whether its opacity is to be taken at once: it is new, or comes in from outside the view. */
    snaps = true;
    opacity = 0;
    /** CSS pixels by which the layout moves it, right and down. */
    shiftX = 0;
    shiftY = 0;
    /** Its rectangle, in CSS pixels from the canvas's top left. */
    x = 0;
    y = 0;
    width = 0;
    height = 0;
    edgeAngle = NaN;
    /** Null until the scene has been tested. */
    isOccluded: boolean | null = null;
    /** The point that is tested: the anchor, moved by `depthOffset`. */
    readonly probe = new ScreenPoint();
    obstacle: SceneLabel | null = null;

    constructor(readonly view: object) {}
}
