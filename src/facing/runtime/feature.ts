import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Picker, PickQuery } from "../../babylon/overrides/pick.js";
import type { Poser } from "../poser.js";
import type { Authored } from "../prepare.js";
import type { Viewer } from "../viewer.js";

/** One thing that a billboard does beyond facing. Each member is one place at which it may join the frame. */
export interface Feature {
    /** Whether the node must show its authored transform, because the feature turns something in its stead. */
    readonly replacesPose?: boolean;
    /** Whether `opacity` may be anything but 0 and 1. */
    readonly fades?: boolean;
    /** Called once it is added, and after each change of settings. */
    configure?(): void;
    /** Called once a frame while the node is enabled, after the user's before-render observers and before any pass. */
    updateBeforeDrawing?(): void;
    /** Called when the node's authored transform has been read anew. */
    afterAuthored?(authored: Authored): void;
    /** Called before each solve, to change what the node's authored transform has put in the poser. */
    beforeSolve?(poser: Poser, viewer: Viewer, force: boolean): void;
    /** How much of the node and its descendants shows, 0 to 1. The node is posed for `viewer`. */
    opacity?(viewer: Viewer): number;
    /** Whether the feature is fading the node out, which the hard end of its distance range then leaves to it. */
    isFadingOut?(viewer: Viewer): boolean;
    /** Called when the node leaves the scene. */
    forgetReference?(): void;
    /** Forgets all that the feature remembers of earlier frames. */
    forgetHistory?(): void;
    /** Forgets that for one thin instance, or for all, and has travel start from where they stand. */
    resetInstances?(index?: number): void;
    dispose?(): void;
}

export type Hider = Required<Pick<Feature, "opacity">>;

/** Joins the features that have an opacity. A single feature is returned as it is, which spares each frame a walk through memory. */
export function HiderOf(features: readonly Feature[]): Hider | undefined {
    let all: Hider | undefined;
    for (const feature of features as Hider[]) {
        if ("opacity" in feature) all = all ? Both(all, feature) : feature;
    }
    return all;
}

function Both(first: Hider, second: Hider): Hider {
    return { opacity: (viewer) => first.opacity(viewer) * second.opacity(viewer) };
}

/** Takes part in every pick of a scene. It hands the pick on to `next`, with any predicate and any number of times. */
export interface PickStep {
    /** Steps with lower numbers go first. */
    readonly pickOrder: number;
    pick(query: PickQuery, next: Picker): PickingInfo[];
}
