import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { ForgetDisposed, type Snapshot } from "./snapshot.js";

const MOST_STEPS = 100;
/** The nodes that all steps together may hold. The newest step stays, however large it is. */
const MOST_CHANGES = 50_000;

/** What one step did to one node. */
export interface Change {
    readonly node: TransformNode;
    before: Snapshot;
    after: Snapshot;
}

export interface Step {
    /** What the Undo button says of it. */
    readonly label: string;
    /** The drag or held key that made it, whose further edits join it. */
    readonly gesture?: object;
    changes: Change[];
}

/** The steps that can be undone and redone, each with the last at its end. */
export class History {
    done: Step[] = [];
    undone: Step[] = [];

    add(step: Step): void {
        this.undone = [];
        this.done.push(step);
        let size = this.done.reduce((sum, { changes }) => sum + changes.length, 0);
        while (this.done.length > MOST_STEPS || (size > MOST_CHANGES && this.done.length > 1))
            size -= (this.done.shift() as Step).changes.length;
    }

    /** Lets go of the nodes that have been disposed of, and of the steps that changed no other. */
    prune(): void {
        this.done = this.done.filter(Prune);
        this.undone = this.undone.filter(Prune);
    }
}

/** @returns whether anything is left of the step */
function Prune(step: Step): boolean {
    step.changes = step.changes.filter(({ node }) => !node.isDisposed());
    for (const change of step.changes) {
        change.before = ForgetDisposed(change.before);
        change.after = ForgetDisposed(change.after);
    }
    return step.changes.length > 0;
}
