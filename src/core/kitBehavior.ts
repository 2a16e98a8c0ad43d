import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RunAppCode, RunWaitingAppCode } from "../babylon/appCode.js";
import { RequestFrame } from "../babylon/frames.js";
import { EndSkippingWait, SkipWaitForLoading } from "../babylon/loading.js";
import { IsTransformNode, SceneOf, WhileUnlisted } from "../babylon/nodes.js";
import { SideTable, Unwrap } from "../babylon/state.js";
import { SceneRuntime } from "../facing/runtime/sceneRuntime.js";
import { Describe } from "../settings/check.js";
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

const warnedOfSecond = new SideTable<Scene, true>("warnedOfSecond");

/**
 * What all the kit's behaviours share: checked settings, readiness, saving and copying. A node has one behaviour that decides how
 * it is shown, and one of each type that stands beside that one. Adding another replaces the first.
 *
 * A subclass is told of its node by `_startOnNode`, of each change by `_configureOnNode`, and of the end by `_stopOnNode`. Members that are not for
 * apps start with an underscore and have uncommon names, so that those of an app's subclass do not hide them.
 * @typeParam All the settings, with any fixed values that the behaviour's code also reads
 * @typeParam Options what `set` takes
 */
export abstract class KitBehavior<
    Settings extends object,
    All extends Settings = Settings,
    Options = Partial<Settings>,
> implements Behavior<TransformNode> {
    /** @internal */
    readonly _kitStore: SettingsStore<All>;
    /** @internal */
    private _attachedTo: TransformNode | null = null;
    /** @internal */
    private _settingsObservable: Observable<void> | null = null;
    /** @internal */
    private _ownLoads: Loads | null = null;
    /** @internal */
    private _assignedName: string | null = null;

    /** @internal */
    protected constructor(schema: Schema<All>, options: unknown) {
        this._kitStore = new SettingsStore(schema, this, options);
    }

    /** For `getBehaviorByName`. Default: the class's name without "Behavior". Copies keep it, and files do not. */
    get name(): string {
        return this._assignedName ?? this._kitStore.schema.title;
    }

    set name(name: string) {
        this._assignedName = name;
    }

    /** The node that it is on, or `null`. */
    get attachedNode(): TransformNode | null {
        return this._attachedTo;
    }

    /** Fires after settings change. A vector edited in place is noticed when the node is next posed, and in a frame is told of once that step is done. */
    get onSettingsChangedObservable(): Observable<void> {
        this._settingsObservable ??= new Observable();
        return this._settingsObservable;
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
        const { _attachedTo: node, _loads: loads } = self;
        if (!node) throw new Error(self._kitStore.message("it is on no node; call addBehavior first."));
        loads.retryFailed();
        while (self._attachedTo === node && !self._isSettled(node))
            await new Promise((resolve) => setTimeout(resolve, POLL_DELAY));
    }

    /**
     * Changes several settings in one step, for when they are only valid together.
     * @throws if any is invalid; none is then changed
     * @example behavior.set({ front: Axis.Y, up: Axis.Z });
     */
    set(options: Options): this {
        this._kitStore.set(options as Partial<All>);
        return this;
    }

    /**
     * Forgets travel, easing, a captured distance, a trail's points and a label's place, and leaves clips alone. Travel and trails
     * then start from where the node stands. A node that was moved while it was disabled needs no call.
     * @param index of the one thin instance to reset, where each turns on its own
     * @throws if there is no such thin instance
     * @example bolt.position.copyFrom(muzzle.absolutePosition); trail.reset();
     */
    reset(index?: number): void {
        const self = Unwrap(this);
        const { _attachedTo: node } = self;
        if (!node) return;
        const count = self._countTurnedInstances?.(node) ?? 0;
        if (index === undefined || (Number.isInteger(index) && index >= 0 && index < count)) {
            self._resetOnNode?.(node, index);
            return RequestFrame(node.getScene());
        }
        self._refuseCall(
            "reset",
            new Error(`there is no thin instance ${Describe(index)} to reset; ${count} turn on their own.`)
        );
    }

    /** Called by `addBehavior`. */
    init(): void {
        if (this._attachedTo) throw AlreadyOnANode(this._kitStore);
        SkipWaitForLoading();
    }

    /** Called by `addBehavior`: at once, even while the scene is loading. */
    attach(given: TransformNode): void {
        EndSkippingWait();
        const self = Unwrap(this);
        const node = Unwrap(given);
        if (self._attachedTo === node) return;
        if (self._attachedTo) throw AlreadyOnANode(this._kitStore);
        const problem = ProblemWith(node, self._kitStore.schema);
        if (problem) throw new Error(this._kitStore.message(problem, node));

        const { schema } = self._kitStore;
        AdoptFields(self);
        RemoveRival(node, schema);
        StartPersisting(node, self._kitStore);
        AddStockRows(node);
        RecordBehavior(node, self, true);
        self._attachedTo = node;
        self._startOnNode(node);
        RequestFrame(node.getScene());
    }

    /** Called by `removeBehavior` and `dispose`. Leaves the node exactly as it was. */
    detach(): void {
        const self = Unwrap(this);
        const { _attachedTo: node } = self;
        if (!node) return;
        self._attachedTo = null;
        self._ownLoads?.cancelAll();
        self._stopOnNode(node);
        // Babylon stops only the tracks of the node itself.
        if (node.isDisposed()) node.getScene().stopAnimation(self);
        RequestFrame(node.getScene());
        RecordBehavior(node, self, false);
        RemoveStockRows(node, self._kitStore.schema);
        StopPersisting(node, self._kitStore);
        WhileUnlisted(node, self, RunWaitingAppCode);
    }

    /**
     * Makes the behaviour for a copy of the node, to which the kit then gives this one's settings. A subclass overrides this if its
     * constructor needs arguments, or if its fields hold what copies must not share.
     * @example createCopy() { return new HealthBar(this.unit); }
     */
    createCopy(): KitBehavior<Settings, All, Options> {
        return BlankCopyOf(Unwrap(this));
    }

    /** @internal */
    _copy(): this {
        const copy = this.createCopy() as this;
        AdoptFields(copy);
        const { _kitStore: store } = this;
        copy._assignedName = this._assignedName;
        Object.assign(copy._kitStore, { values: store.poll(), carried: store.carried, rootUrl: store.rootUrl });
        return copy;
    }

    /** @internal */
    _onSettingsChanged(before: Values<All>): void {
        if (this._attachedTo) {
            FollowReferences(this._kitStore, before);
            this._configureOnNode(this._attachedTo, before);
            RequestFrame(this._attachedTo.getScene());
        }
    }

    /** @internal */
    _announceSettings(): void {
        this._settingsObservable?.notifyObservers();
    }

    /**
     * Gives the behaviour's heavy code, or an icon. If that is not there yet, this fetches it, and then configures the behaviour again.
     * @internal
     */
    _need<Value>(lazy: Lazy<Value>, topic = CODE): Value | undefined {
        const self = Unwrap(this);
        const { _attachedTo: node } = self;
        if (!node || (lazy.value !== undefined && !self._ownLoads)) return lazy.value;
        return self._loads.need(topic, lazy, SceneOf(node), () => self._configureOnNode(node, self._kitStore.values));
    }

    /**
     * Throws for a method's bad arguments. During a frame that would stop the render loop, so it warns instead.
     * @internal
     */
    _refuseCall(method: string, cause: Error): void {
        const { _attachedTo: node, _kitStore: store } = Unwrap(this);
        if (!node || !SceneRuntime.Of(SceneOf(node))?.clock.running) throw new Error(store.message(cause.message), { cause });
        store.warnOnce(method, `${cause.message} The call is ignored.`);
    }

    /** @internal */
    _stopNeeding(topic: string): void {
        this._ownLoads?.cancel(topic);
    }

    /** @internal */
    protected abstract _startOnNode(node: TransformNode): void;
    /** @internal */
    protected abstract _configureOnNode(node: TransformNode, before: Values<All>): void;
    /**
     * Whether it has its shaders and its bake. It is asked once its code and its files are there.
     * @throws what failed
     * @internal
     */
    protected abstract _isReadyOnNode(node: TransformNode): boolean;
    /** @internal */
    protected abstract _stopOnNode(node: TransformNode): void;
    /** @internal */
    protected _resetOnNode?(node: TransformNode, index?: number): void;
    /** The room in the mesh's buffer, if each thin instance turns on its own. @internal */
    protected _countTurnedInstances?(node: TransformNode): number;

    /** @internal */
    private _isSettled(node: TransformNode): boolean {
        const { _loads: loads } = this;
        if (loads.isPending) return false;
        if (loads.error) throw loads.error;
        try {
            return this._isReadyOnNode(node) && !loads.isPending;
        } catch (cause) {
            throw new Error(this._kitStore.message((cause as Error).message), { cause });
        }
    }
}

function AlreadyOnANode(store: SettingsStore): Error {
    return new Error(store.message("one behaviour cannot be on two nodes; create one for each, or remove this one first."));
}

/** A setting that a subclass declares as a field hides the live property. This assigns the field's value to that property instead. */
function AdoptFields(behavior: { _kitStore: SettingsStore; set(options: never): unknown }): void {
    const fields = Object.entries(behavior).filter(([name]) => Object.hasOwn(behavior._kitStore.schema.settings, name));
    for (const [name] of fields) Reflect.deleteProperty(behavior, name);
    if (fields.length > 0) behavior.set(Object.fromEntries(fields) as never);
}

/**
 * A new behaviour of the same class. An app's subclass may have a constructor that needs arguments, which are not known here.
 * The copy takes the subclass's plain values from the original, and shares the objects that the constructor leaves unset.
 */
function BlankCopyOf<T extends { _kitStore: SettingsStore }>(original: T): T {
    const Class = original.constructor as new () => T;
    const KitClass = KitClassAbove(Class);
    if (([KitClass, KitClass._published] as unknown[]).includes(Class)) return new Class();
    const bare = Reflect.construct(KitClass, [], Class) as unknown as T;
    const fields = Object.entries(original).filter(([name]) => !Object.hasOwn(bare, name));
    let copy = bare;
    try {
        copy = new Class();
    } catch {
        if (fields.some(([, value]) => typeof value === "function"))
            original._kitStore.warnOnce("copy", "its copies share its function fields; override createCopy in its class.");
    }
    for (const [name, value] of fields) {
        const isPlain = value !== null && typeof value !== "object" && typeof value !== "function";
        if (isPlain || Reflect.get(copy, name) === undefined) Reflect.set(copy, name, value);
    }
    return copy;
}

/** The class of the kit's that an app's class extends. */
function KitClassAbove(Class: object): BehaviorClass {
    return Object.hasOwn(Class, "_schema") ? (Class as BehaviorClass) : KitClassAbove(Object.getPrototypeOf(Class) as object);
}

function RemoveRival(node: Node, schema: Schema): void {
    const rival = RivalOn(node, schema);
    if (!rival) return;
    if (schema.standsBeside && !warnedOfSecond.get(SceneOf(node))) {
        warnedOfSecond.set(SceneOf(node), true);
        Logger.Warn(
            rival._kitStore.message("a second one replaces the first. To have both, put each on a child node of its own.")
        );
    }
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
                return this._kitStore.get(name);
            },
            set(this: KitBehavior<object>, value: unknown) {
                const { attachedNode } = this;
                const runtime = attachedNode && SceneRuntime.Of(SceneOf(attachedNode));
                if (!this._kitStore.assign(name, value, runtime?.clock.running ?? false)) return;
                if (runtime?.isAnimating) RunAppCode(() => this._announceSettings());
                else this._announceSettings();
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
