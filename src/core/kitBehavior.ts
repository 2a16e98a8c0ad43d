import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { RequestFrame } from "../babylon/frames.js";
import { EndSkippingWait, SkipWaitForLoading } from "../babylon/loading.js";
import { IsTransformNode, SceneOf } from "../babylon/nodes.js";
import { Unwrap } from "../babylon/state.js";
import { SceneRuntime } from "../facing/runtime/sceneRuntime.js";
import type { Schema, Values } from "../settings/schema.js";
import { SettingsStore } from "../settings/store.js";
import type { Lazy } from "./lazy.js";
import { Loads } from "./loads.js";
import { SettleCopies } from "./saving/copies.js";
import { FollowReferences, StartPersisting, StopPersisting } from "./saving/persistent.js";
import { AsListed, RecordBehavior, RivalOn, type BehaviorClass } from "./saving/savedBehavior.js";
import { AddStockRows, RemoveStockRows } from "./stockRows.js";

/** The topic under which a behaviour waits for its code. @internal */
export const CODE = "code";
/** Milliseconds between the looks that `whenReadyAsync` takes. Babylon announces no finished shader. */
const POLL_DELAY = 8;

/**
 * What all the kit's behaviours share: checked settings, readiness, saving and copying. A node has one behaviour that decides how
 * it is shown, and one of each type that stands beside that one. Adding another replaces the first.
 *
 * A subclass is told of its node by `_start`, of each change by `_configure`, and of the end by `_stop`. Members that are not for
 * apps start with an underscore, so that the fields of an app's subclass cannot hide them.
 * @typeParam All the settings, with any fixed values that the behaviour's code also reads
 * @typeParam Options what `set` takes
 */
export abstract class KitBehavior<
    Settings extends object,
    All extends Settings = Settings,
    Options = Partial<Settings>,
> implements Behavior<TransformNode> {
    /** @internal */
    readonly _store: SettingsStore<All>;
    /** @internal */
    private _node: TransformNode | null = null;
    /** @internal */
    private _onChanged: Observable<void> | null = null;
    /** @internal */
    private _ownLoads: Loads | null = null;
    /** @internal */
    private _name: string | null = null;

    /** @internal */
    protected constructor(schema: Schema<All>, options: unknown) {
        this._store = new SettingsStore(schema, this, options);
    }

    /** For `getBehaviorByName`. Default: the class's name without "Behavior". Copies keep it, and files do not. */
    get name(): string {
        return this._name ?? this._store.schema.title;
    }

    set name(name: string) {
        this._name = name;
    }

    /** The node that it is on, or `null`. */
    get attachedNode(): TransformNode | null {
        return this._node;
    }

    /** Fires after settings change. A vector edited in place is noticed when the node is next posed. */
    get onSettingsChangedObservable(): Observable<void> {
        this._onChanged ??= new Observable();
        return this._onChanged;
    }

    /** Fires with what failed later: the behaviour's code, a sheet, an icon or a bake. With no observer, a failure is one warning. */
    get onErrorObservable(): Observable<Error> {
        return this._loads.onErrorObservable;
    }

    /** @internal */
    get _loads(): Loads {
        this._ownLoads ??= new Loads();
        return this._ownLoads;
    }

    /**
     * Resolves once nothing that the behaviour needs is on its way: code, files, a bake or shaders. It also resolves if the behaviour
     * is hidden, disabled or removed, or the engine cannot draw it. It needs no render loop, and tries again what failed before.
     * @throws the reason, if one of those failed or the behaviour is on no node
     */
    async whenReadyAsync(): Promise<void> {
        const self = Unwrap(this);
        const { _node: node, _loads: loads } = self;
        if (!node) throw new Error(self._store.message("it is on no node; call addBehavior first."));
        loads.retryFailed();
        while (self._node === node && !self._isSettled(node)) await new Promise((resolve) => setTimeout(resolve, POLL_DELAY));
    }

    /**
     * Changes several settings in one step, for when they are only valid together.
     * @throws if any is invalid; none is then changed
     * @example behavior.set({ front: Axis.Y, up: Axis.Z });
     */
    set(options: Options): this {
        this._store.set(options as Partial<All>);
        return this;
    }

    /** Called by `addBehavior`. */
    init(): void {
        if (this._node) throw AlreadyOnANode(this._store);
        SkipWaitForLoading();
    }

    /** Called by `addBehavior`: at once, even while the scene is loading. */
    attach(given: TransformNode): void {
        EndSkippingWait();
        const self = Unwrap(this);
        const node = Unwrap(given);
        if (self._node === node) return;
        if (self._node) throw AlreadyOnANode(this._store);
        const problem = ProblemWith(node, self._store.schema);
        if (problem) throw new Error(this._store.message(problem, node));

        const { schema } = self._store;
        RemoveRival(node, schema);
        StartPersisting(node, self._store);
        AddStockRows(node);
        RecordBehavior(node, self, true);
        self._node = node;
        self._start(node);
        RequestFrame(node.getScene());
    }

    /** Called by `removeBehavior` and `dispose`. Leaves the node exactly as it was. */
    detach(): void {
        const self = Unwrap(this);
        const { _node: node } = self;
        if (!node) return;
        self._node = null;
        self._ownLoads?.cancelAll();
        self._stop(node);
        RequestFrame(node.getScene());
        RecordBehavior(node, self, false);
        RemoveStockRows(node, self._store.schema);
        StopPersisting(node, self._store);
    }

    /** @internal */
    _copy(): this {
        const copy = BlankCopyOf(Unwrap(this));
        copy._name = this._name;
        copy._store.values = this._store.poll();
        copy._store.carried = this._store.carried;
        return copy;
    }

    /** @internal */
    _onSettingsChanged(before: Values<All>): void {
        if (this._node) {
            FollowReferences(this._store, before);
            this._configure(this._node, before);
            RequestFrame(this._node.getScene());
        }
        if (before !== this._store.values) this._onChanged?.notifyObservers();
    }

    /**
     * Gives the behaviour's heavy code, or an icon. If that is not there yet, this fetches it, and then configures the behaviour again.
     * @internal
     */
    _need<Value>(lazy: Lazy<Value>, topic = CODE): Value | undefined {
        const self = Unwrap(this);
        const { _node: node } = self;
        if (!node || (lazy.value !== undefined && !self._ownLoads)) return lazy.value;
        return self._loads.need(topic, lazy, SceneOf(node), () => self._configure(node, self._store.values));
    }

    /** @internal */
    _stopNeeding(topic: string): void {
        this._ownLoads?.cancel(topic);
    }

    /** @internal */
    protected abstract _start(node: TransformNode): void;
    /** @internal */
    protected abstract _configure(node: TransformNode, before: Values<All>): void;
    /**
     * Whether it has its shaders and its bake. It is asked once its code and its files are there.
     * @throws what failed
     * @internal
     */
    protected abstract _isReady(node: TransformNode): boolean;
    /** @internal */
    protected abstract _stop(node: TransformNode): void;

    /** @internal */
    private _isSettled(node: TransformNode): boolean {
        const { _loads: loads } = this;
        if (loads.isPending) return false;
        if (loads.error) throw loads.error;
        try {
            return this._isReady(node) && !loads.isPending;
        } catch (cause) {
            throw new Error(this._store.message((cause as Error).message), { cause });
        }
    }
}

function AlreadyOnANode(store: SettingsStore): Error {
    return new Error(store.message("one behaviour cannot be on two nodes; create one for each, or remove this one first."));
}

/**
 * A new behaviour of the same class. An app's subclass may have a constructor that needs arguments, which are not known here.
 * Whatever fields that constructor leaves unset are taken from the original, as they are.
 */
function BlankCopyOf<T extends object>(original: T): T {
    const Class = original.constructor as new () => T;
    let copy: T;
    try {
        copy = new Class();
    } catch {
        copy = Reflect.construct(KitClassAbove(Class), [], Class) as T;
    }
    for (const [key, value] of Object.entries(original)) if (Reflect.get(copy, key) === undefined) Reflect.set(copy, key, value);
    return copy;
}

/** The class of the kit's that an app's class extends. */
function KitClassAbove(Class: object): new () => object {
    return Object.hasOwn(Class, "_schema") ? (Class as new () => object) : KitClassAbove(Object.getPrototypeOf(Class) as object);
}

function RemoveRival(node: Node, schema: Schema): void {
    const rival = RivalOn(node, schema);
    if (!rival) return;
    node.removeBehavior(AsListed(node, rival));
    // A rival that was attached without `addBehavior` is not listed.
    rival.detach();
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

/**
 * Six behaviours are two classes. The base has all but the heavy code, which it fetches, and is what `EnableBillboards` downloads.
 * The subclass that apps import provides that code, and calls this. From then on files make the subclass, and `instanceof` it
 * also holds for what they made before.
 * @internal
 */
export function Publish(Class: BehaviorClass): void {
    const Base = Object.getPrototypeOf(Class) as BehaviorClass;
    Base._published = Class;
    function hasInstance(this: object, value: unknown): boolean {
        return Function.prototype[Symbol.hasInstance].call(this === Class ? Base : this, value);
    }
    Object.defineProperty(Class, Symbol.hasInstance, { value: hasInstance });
}
