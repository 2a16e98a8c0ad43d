import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Candidate } from "../layout/candidate.js";
import type { PlacedLabel } from "./placedLabel.js";

/** What a source sees of a view. */
export interface SourceView {
    /** The state of a label, if it has one. */
    placedLabelOf(slot: number): PlacedLabel | undefined;
}

/** One behaviour's labels, as the views of its scene see them. Each label has a slot, which numbers it in the scene. */
export interface LabelSource<View extends SourceView> {
    readonly node: TransformNode;
    /** Looks at its node in each frame. @returns whether its labels may have changed since the view last asked */
    survey(view: View): boolean;
    /** Offers the view those of its labels that may be in it. */
    offer(view: View): void;
    /** Called when the layout has run. A source that has left labels out looks for those that should be in the next one. */
    scout?(view: View): void;
    /** Measures a label that was offered with a guessed size. @returns false if measuring must wait for another frame */
    measure?(view: View, slot: number, result: Candidate): boolean;
    /** Gets a label ready to be drawn. @returns false if it cannot be in this frame */
    prepare?(view: View, placedLabel: PlacedLabel): boolean;
    /** Called once the view has laid its labels out. */
    follow?(view: View): void;
    /** Gives back each of its slots from this one on, and takes another. */
    leaveSlotsFrom(first: number): void;
    /** Called when a view has gone, or the node has left the scene. */
    forget(view: View): void;
    /** Tells the user what has changed in the main view. Undefined if the node has left the scene. */
    announce(view: View | undefined): void;
    /** What the Inspector calls a label. */
    nameOf(slot: number): string;
}
