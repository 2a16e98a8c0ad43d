import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Unwrap } from "../../babylon/state.js";
import { DefineSettings, KitBehavior } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import type { Values } from "../../settings/schema.js";
import type { ImpostorAtlas } from "./atlas/atlas.js";
import type { Impostor } from "./runtime/impostor.js";
import { ImpostorSchema } from "./settings.js";
import type { ImpostorCounts, ImpostorOptions, ImpostorSettings } from "./types.js";

/**
 * Baking takes many frames anyway, so its code and Babylon's materials are fetched only when needed.
 * @internal
 */
export const ImpostorCode = LazyCode("Impostors are drawn as their meshes", () => import("./code.js"));

export interface ImpostorBehavior extends ImpostorSettings {}

/**
 * Draws a mesh or a hierarchy, and each of its copies, as a lit billboard of many baked views once it is far away. It
 * never edits or turns the node. Every option is also a live property. It has nothing to do with `PhysicsImpostor`.
 *
 * @example
 * tree.addBehavior(new ImpostorBehavior());
 */
export class ImpostorBehavior extends KitBehavior<ImpostorSettings> {
    /** @internal */
    static readonly _schema = ImpostorSchema;
    /** @internal */
    _liveImpostor: Impostor | null = null;

    /** @throws if an option is unknown or invalid */
    constructor(options: ImpostorOptions = {}) {
        super(ImpostorSchema, options);
    }

    /** The atlas in use: the one that was given, or the baked one once that is ready. */
    get activeAtlas(): ImpostorAtlas | null {
        return this.atlas ?? this._liveImpostor?.atlas ?? null;
    }

    /** How this behaviour's copies were last drawn, in view or not: its node, or its thin instances, and its plain instances. */
    get counts(): ImpostorCounts {
        return this._liveImpostor?.counts ?? { meshes: 0, impostors: 0 };
    }

    override whenReadyAsync(): Promise<void> {
        this._liveImpostor?.retryFailedBake();
        return super.whenReadyAsync();
    }

    /** Bakes again for all copies, after a change to the model or its materials. The last atlas is drawn meanwhile. */
    async rebakeAsync(): Promise<void> {
        this._liveImpostor?.rebake();
        await this.whenReadyAsync();
    }

    /** @internal */
    protected _startOnNode(node: TransformNode): void {
        const code = this._need(ImpostorCode);
        if (code) this._liveImpostor = new code.Impostor(node, this);
    }

    /** @internal */
    protected _configureOnNode(node: TransformNode, before: Values<ImpostorSettings>): void {
        const self = Unwrap(this);
        if (self._liveImpostor) self._liveImpostor.configure(before);
        else self._startOnNode(node);
    }

    /** @internal */
    protected _isReadyOnNode(): boolean {
        return this._liveImpostor?.isReady() ?? false;
    }

    /** @internal */
    protected _stopOnNode(): void {
        this._liveImpostor?.dispose();
        this._liveImpostor = null;
    }
}

DefineSettings(ImpostorBehavior);
