import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SideTable } from "../../../babylon/state.js";
import { FollowersOf } from "./followers.js";
import { History, type Change, type Step } from "./history.js";
import { Job } from "./job.js";
import { Combine, IsEmpty, Narrow, NodesHeldBy, Restore, TakeSnapshot } from "./snapshot.js";

const editors = new SideTable<Scene, SceneEditor>("sceneEditor");

/**
 * Makes every edit of the Inspector's, so that it can be undone. It takes a snapshot of the node before and after, and keeps what differs.
 * It belongs to the scene, and so the history outlasts a closed Inspector.
 */
export class SceneEditor {
    /** Fires after an edit, an undo or a redo, and while one of many nodes is under way. */
    readonly changed = new Observable<void>();
    readonly history = new History();
    /** The nodes that a project must record. */
    readonly edited = new Set<TransformNode>();
    private job: Pick<Job<never>, "done" | "isDone" | "progress" | "finish"> | null = null;
    /** The nodes that the history or `edited` has held. */
    private readonly held = new WeakSet<Node>();
    private isWatching = false;
    private isPruneDue = false;

    private constructor(readonly scene: Scene) {}

    static Of(scene: Scene): SceneEditor {
        return editors.get(scene) ?? editors.set(scene, new SceneEditor(scene));
    }

    /** How far an edit of many nodes has come, from 0 to 1. It is null if none is under way. */
    get progress(): number | null {
        return this.job && !this.job.isDone ? this.job.progress : null;
    }

    /**
     * @param gesture edits of settings that follow each other with the same object are one step
     * @throws what `edit` throws; nothing is then changed
     */
    edit(label: string, node: TransformNode, edit: () => void, gesture?: object): void {
        this.finish();
        const change = this.record(node, edit);
        if (!change) return;
        const { done, undone } = this.history;
        const last = gesture && undone.length === 0 && done.at(-1)?.gesture === gesture ? done.at(-1)?.changes[0] : undefined;
        const changes = this.withFollowers([change]);
        if (last?.node === node && changes.length === 1) {
            last.before = Combine(change.before, last.before);
            last.after = Combine(last.after, change.after);
        } else {
            this.history.add({ label, gesture, changes });
        }
        this.changed.notifyObservers();
    }

    /** Edits many nodes as one step, and lets the page run meanwhile. @returns the errors of the nodes that were left as they were */
    editEach(label: string, nodes: readonly TransformNode[], edit: (node: TransformNode) => void): Promise<Error[]> {
        this.finish();
        const changes: Change[] = [];
        const editOne = (node: TransformNode) => {
            const change = node.isDisposed() ? null : this.record(node, () => edit(node));
            if (change) changes.push(change);
        };
        return this.run(nodes, editOne, () => {
            const live = changes.filter(({ node }) => !node.isDisposed());
            if (live.length > 0) this.history.add({ label, changes: this.withFollowers(live) });
        });
    }

    async undo(): Promise<Error[]> {
        while (this.progress !== null) await this.job?.done;
        const { done, undone } = this.history;
        return this.move(done, undone, (step) => step.changes.toReversed(), "before");
    }

    async redo(): Promise<Error[]> {
        while (this.progress !== null) await this.job?.done;
        const { done, undone } = this.history;
        return this.move(undone, done, (step) => step.changes, "after");
    }

    /** Ends an edit of many nodes now. */
    finish(): void {
        this.job?.finish();
    }

    /** Has a project record the node. */
    markEdited(node: TransformNode): void {
        this.edited.add(node);
        this.hold(node);
    }

    private async move(
        from: Step[],
        to: Step[],
        changesOf: (step: Step) => Change[],
        side: "before" | "after"
    ): Promise<Error[]> {
        const step = from.pop();
        if (!step) return [];
        to.push(step);
        const restore = (change: Change) => {
            if (!change.node.isDisposed()) Restore(change.node, change[side]);
        };
        // The app may have made instances since, which the step does not know.
        return this.run(changesOf(step), restore, () => this.withFollowers(step.changes));
    }

    private withFollowers(changes: Change[]): Change[] {
        return [...changes, ...FollowersOf(changes).flatMap(({ node, follow }) => this.record(node, follow) ?? [])];
    }

    private async run<Item>(items: readonly Item[], work: (item: Item) => void, onEnd: () => void): Promise<Error[]> {
        const job = new Job(items, work, onEnd, () => this.changed.notifyObservers());
        this.job = job;
        this.changed.notifyObservers();
        const errors = await job.done;
        if (this.job === job) this.job = null;
        return errors;
    }

    private record(node: TransformNode, edit: () => void): Change | null {
        const before = TakeSnapshot(node);
        try {
            edit();
        } catch (error) {
            Restore(node, Narrow(before, TakeSnapshot(node)));
            throw error;
        }
        const after = TakeSnapshot(node);
        const change = { node, before: Narrow(before, after), after: Narrow(after, before) };
        if (IsEmpty(change.before)) return null;
        this.markEdited(node);
        for (const other of [...NodesHeldBy(before), ...NodesHeldBy(after)]) this.hold(other);
        return change;
    }

    /** A scene announces the removal of a node that is disposed of, even if it no longer listed that node. */
    private hold(node: Node): void {
        this.held.add(node);
        if (this.isWatching) return;
        this.isWatching = true;
        const { scene } = this;
        const onRemoved = (removed: Node) => this.pruneSoon(removed);
        scene.onMeshRemovedObservable.add(onRemoved);
        scene.onTransformNodeRemovedObservable.add(onRemoved);
        scene.onLightRemovedObservable.add(onRemoved);
        scene.onCameraRemovedObservable.add(onRemoved);
    }

    private pruneSoon(removed: Node): void {
        if (this.isPruneDue || !this.held.has(removed)) return;
        this.isPruneDue = true;
        queueMicrotask(() => {
            this.isPruneDue = false;
            this.history.prune();
            for (const node of this.edited) if (node.isDisposed()) this.edited.delete(node);
            this.changed.notifyObservers();
        });
    }
}
