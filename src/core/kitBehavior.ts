import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { RequestFrame } from "../babylon/frames.js";
import { EndSkippingWait, SkipWaitForLoading } from "../babylon/loading.js";
import { IsTransformNode, SceneOf } from "../babylon/nodes.js";
import { Unwrap } from "../babylon/state.js";
import { SettleCopies } from "./saving/copies.js";
import { FollowReferences, StartPersisting, StopPersisting } from "./saving/persistent.js";
import { AreRivals, IsSavedBehavior, RivalOn, SetBeside, type BehaviorClass } from "./saving/savedBehavior.js";
import { SceneRuntime } from "../facing/runtime/sceneRuntime.js";
import type { Schema, Values } from "../settings/schema.js";
import { SettingsStore } from "../settings/store.js";
import { AddStockRows, RemoveStockRows } from "./stockRows.js";

/**
 * What all the kit's behaviours share: checked settings, saving and copying. A node has one that decides how it is
 * shown, and one of each type that stands beside that: adding another replaces it.
 * @typeParam All the settings, with any fixed values that the behaviour's code also reads
 */
export abstract class KitBehavior<Settings extends object, All extends Settings = Settings> implements Behavior<TransformNode> {
    /** @internal */
    readonly _store: SettingsStore<All>;
    private node: TransformNode | null = null;
    private changed: Observable<void> | null = null;

    /** @internal */
    protected constructor(schema: Schema<All>, options: unknown) {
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
        this.changed ??= new Observable();
        return this.changed;
    }

    /**
     * Changes several settings in one step, for when they are only valid together.
     * @throws if any is invalid; none is then changed
     * @example behavior.set({ front: Axis.Y, up: Axis.Z });
     */
    set(options: Partial<Settings>): this {
        this._store.set(options as Partial<All>);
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
        const self = Unwrap(this);
        const node = Unwrap(given);
        if (self.node === node) return;
        if (self.node) throw this.alreadyOnANode();
        const problem = ProblemWith(node, self._store.schema);
        if (problem) throw new Error(this._store.message(problem, node));

        const { schema } = self._store;
        RemoveRivals(node, schema, self);
        StartPersisting(node, self._store);
        AddStockRows(node);
        if (schema.standsBeside) SetBeside(node, self, true);
        self.node = node;
        self._start(node);
        RequestFrame(node.getScene());
    }

    /** Called by `removeBehavior` and `dispose`. Leaves the node exactly as it was. */
    detach(): void {
        const self = Unwrap(this);
        const { node } = self;
        if (!node) return;
        self.node = null;
        self._stop(node);
        RequestFrame(node.getScene());
        const { schema } = self._store;
        if (schema.standsBeside) SetBeside(node, self, false);
        RemoveStockRows(node, schema);
        StopPersisting(node, self._store);
    }

    /** @internal */
    _copy(): KitBehavior<Settings, All> {
        const copy = new (this.constructor as new () => KitBehavior<Settings, All>)();
        copy._store.values = this._store.poll();
        copy._store.carried = this._store.carried;
        return copy;
    }

    /** @internal */
    _onSettingsChanged(before: Values<All>): void {
        if (this.node) {
            FollowReferences(this._store, before);
            this._configure(this.node, before);
            RequestFrame(this.node.getScene());
        }
        if (before !== this._store.values) this.changed?.notifyObservers();
    }

    /** @internal */
    protected abstract _start(node: TransformNode): void;
    /** @internal */
    protected abstract _configure(node: TransformNode, before: Values<All>): void;
    /** @internal */
    protected abstract _stop(node: TransformNode): void;

    private alreadyOnANode(): Error {
        return new Error(
            this._store.message("one behaviour cannot be on two nodes; create one for each, or remove this one first.")
        );
    }
}

function RemoveRivals(node: Node, schema: Schema, newcomer: object): void {
    for (const other of (node.behaviors as object[]).filter(IsSavedBehavior)) {
        if (Unwrap(other) !== newcomer && AreRivals(schema, other._store.schema)) node.removeBehavior(other);
    }
    // One that was attached without `addBehavior` is not listed.
    RivalOn(node, schema)?.detach();
}

function ProblemWith(node: Node, { standsBeside }: Schema): string | null {
    if (!IsTransformNode(node))
        return `a ${node.getClassName()} cannot ${standsBeside ? "have it" : "be turned"}; add it to a mesh or a TransformNode.`;
    return node.isDisposed() ? "the node is disposed; add it to a live one." : null;
}

/**
 * Makes each setting of the table a live property.
 * @internal
 */
export function DefineSettings({ prototype, _schema: schema }: BehaviorClass): void {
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
                const runtime = attachedNode && SceneRuntime.Of(SceneOf(attachedNode));
                this._store.assign(name, value, runtime?.clock.running ?? false);
            },
        });
    }
}
