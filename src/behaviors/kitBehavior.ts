import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { EndSkippingWait, SkipWaitForLoading } from "../babylon/loading.js";
import { IsTransformNode, SceneOf } from "../babylon/nodes.js";
import { Unwrap } from "../babylon/state.js";
import { SettleCopies } from "../persistence/copies.js";
import { FollowReferences, SetPersistent } from "../persistence/persistent.js";
import { BehaviorOf, IsSavedBehavior } from "../persistence/savedBehavior.js";
import { SceneRuntime } from "../runtime/sceneRuntime.js";
import { SettingsStore } from "../settings/store.js";
import type { Schema } from "../settings/table.js";
import type { Values } from "../settings/types.js";
import { SetStockRows } from "./stockRows.js";

/** What all the kit's behaviours share: checked settings, saving and copying. A node has one: adding another replaces it. */
export abstract class KitBehavior<Options extends object> implements Behavior<TransformNode> {
    /** @internal */
    readonly _store: SettingsStore;
    private node: TransformNode | null = null;
    private changed: Observable<void> | null = null;

    /** @internal */
    protected constructor(schema: Schema, options: unknown) {
        this._store = new SettingsStore(schema, this, options);
    }

    /** The class's name without "Behavior", for `getBehaviorByName`. */
    get name(): string {
        return this._store.schema.title;
    }

    get attachedNode(): TransformNode | null {
        return this.node;
    }

    /** Fires after settings change. A vector edited in place is noticed when the node is next posed. */
    get onSettingsChangedObservable(): Observable<void> {
        return (this.changed ??= new Observable());
    }

    /**
     * Changes several settings in one step, for when they are only valid together.
     * @throws if any is invalid; none is then changed
     * @example behavior.set({ front: Axis.Y, up: Axis.Z });
     */
    set(options: Options): this {
        this._store.set(options);
        return this;
    }

    /** Called by `addBehavior`. */
    init(): void {
        if (this.node) throw this.alreadyOnANode();
        SkipWaitForLoading();
    }

    /** Called by `addBehavior`: at once, even while the scene is loading. */
    attach(given: TransformNode): void {
        EndSkippingWait();
        const [self, node] = [Unwrap(this), Unwrap(given)];
        if (self.node === node) return;
        if (self.node) throw this.alreadyOnANode();
        const problem = ProblemWith(node);
        if (problem) throw new Error(this._store.message(problem, node));

        for (const other of (node.behaviors as object[]).filter(IsSavedBehavior))
            if (Unwrap<object>(other) !== self) node.removeBehavior(other);
        BehaviorOf(node)?.detach();
        SetPersistent(node, self._store, true);
        SetStockRows(node, true);
        self.node = node;
        self._start(node);
    }

    /** Called by `removeBehavior` and `dispose`. Leaves the node exactly as it was. */
    detach(): void {
        const self = Unwrap(this);
        const { node } = self;
        if (!node) return;
        self.node = null;
        self._stop(node);
        SetStockRows(node, false);
        SetPersistent(node, self._store, false);
    }

    /** @internal */
    _copy(): KitBehavior<Options> {
        const copy = new (this.constructor as new () => KitBehavior<Options>)();
        copy._store.values = this._store.poll();
        copy._store.carried = this._store.carried;
        return copy;
    }

    /** @internal */
    _onSettingsChanged(before: Values): void {
        if (this.node) {
            FollowReferences(this._store, before);
            this._configure(this.node, before);
        }
        if (before !== this._store.values) this.changed?.notifyObservers();
    }

    /** @internal */
    protected abstract _start(node: TransformNode): void;
    /** @internal */
    protected abstract _configure(node: TransformNode, before: Values): void;
    /** @internal */
    protected abstract _stop(node: TransformNode): void;

    private alreadyOnANode(): Error {
        return new Error(
            this._store.message("one behaviour cannot be on two nodes; create one for each, or remove this one first.")
        );
    }
}

function ProblemWith(node: Node): string | null {
    if (!IsTransformNode(node)) return `a ${node.getClassName()} cannot be turned; add it to a mesh or a TransformNode.`;
    return node.isDisposed() ? "the node is disposed; add it to a live one." : null;
}

/**
 * Makes each setting of the table a live property.
 * @internal
 */
export function DefineSettings(prototype: KitBehavior<object>, schema: Schema): void {
    for (const name of schema.names) {
        const isPlace = schema.settings[name].kind === "place";
        Object.defineProperty(prototype, name, {
            configurable: true,
            get(this: KitBehavior<object>) {
                if (isPlace && this.attachedNode) SettleCopies(SceneOf(this.attachedNode));
                return this._store.get(name);
            },
            set(this: KitBehavior<object>, value: unknown) {
                const { attachedNode } = this;
                this._store.assign(name, value, Boolean(attachedNode && SceneRuntime.Of(SceneOf(attachedNode))?.clock.running));
            },
        });
    }
}
