import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { UniqueIdGenerator } from "@babylonjs/core/Misc/uniqueIdGenerator.js";
import type { Node } from "@babylonjs/core/node.js";
import { SettleCopies } from "../persistence/copies.js";
import { BillboardOf, IsTransformNode } from "../runtime/adapter/nodes.js";
import { SettingsStore } from "../settings/store.js";
import { Settings, type Schema } from "../settings/table.js";
import type { Values } from "../settings/types.js";
import { Attach, CopyToNewer, Detach, Reconfigure } from "./attachment.js";

/** What `BillboardBehavior` and `BeamBehavior` share. A node has one of them: adding another replaces it. */
export abstract class FacingBehavior<Options extends object> implements Behavior<TransformNode> {
    /** @internal */
    readonly _store: SettingsStore;
    /** The next unique id when it was added to a node, or -1 while it is on none. @internal */
    _addedAt = -1;
    private node: TransformNode | null = null;
    private changed: Observable<void> | null = null;

    /** @internal */
    protected constructor(schema: Schema, options: unknown) {
        this._store = new SettingsStore(schema, this, options);
    }

    /** `"Billboard"` or `"Beam"`, for `getBehaviorByName`. */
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
        if (this._addedAt !== -1 || this.node) throw this.alreadyOnANode();
        this._addedAt = UniqueIdGenerator.UniqueId;
    }

    /** Called by `addBehavior`, which waits with it while the scene is loading. */
    attach(node: TransformNode): void {
        if (this.node === node) return;
        if (this.node) throw this.alreadyOnANode();
        const problem = ProblemWith(node);
        if (problem) {
            this._addedAt = -1;
            throw new Error(this._store.message(problem, node));
        }

        const place = node.behaviors.indexOf(this);
        for (const other of node.behaviors.slice(0, place === -1 ? undefined : place)) {
            if (other instanceof FacingBehavior) node.removeBehavior(other);
        }
        BillboardOf(node)?.owner.detach();
        this.node = node;
        Attach(node, this._store, this);
        if (place !== -1 && this._addedAt !== -1) CopyToNewer(node, this._addedAt);
    }

    /** Called by `removeBehavior` and `dispose`. Leaves the node exactly as it was. */
    detach(): void {
        const { node } = this;
        this._addedAt = -1;
        this.node = null;
        if (node) Detach(node, this._store);
    }

    /** @internal */
    _copy(): FacingBehavior<Options> {
        const copy = new (this.constructor as new () => FacingBehavior<Options>)();
        copy._store.values = this._store.poll();
        copy._store.carried = this._store.carried;
        return copy;
    }

    /** @internal */
    _onSettingsChanged(before: Values): void {
        if (this.node) Reconfigure(this.node, this._store, before);
        if (before !== this._store.values) this.changed?.notifyObservers();
    }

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
export function DefineSettings(prototype: FacingBehavior<object>, schema: Schema): void {
    for (const name of schema.names) {
        const isPlace = Settings[name].kind === "place";
        Object.defineProperty(prototype, name, {
            configurable: true,
            get(this: FacingBehavior<object>) {
                if (isPlace) SettleCopies();
                return this._store.get(name);
            },
            set(this: FacingBehavior<object>, value: unknown) {
                this._store.set({ [name]: value });
            },
        });
    }
}
