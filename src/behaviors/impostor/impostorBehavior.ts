import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { SceneOf } from "../../babylon/nodes.js";
import { Unwrap } from "../../babylon/state.js";
import { DefineSettings, KitBehavior } from "../../core/kitBehavior.js";
import type { Values } from "../../settings/schema.js";
import type { ImpostorAtlas } from "./atlas/atlas.js";
import type { Impostor } from "./runtime/impostor.js";
import { ImpostorSchema } from "./settings.js";
import type { ImpostorCounts } from "./switching/copy.js";
import type { ImpostorOptions, ImpostorSettings } from "./types.js";

type Code = typeof import("./code.js");
let code: Code | undefined;

/** Baking takes many frames anyway, so its code and Babylon's materials are fetched only when needed. */
export async function LoadImpostorCode(): Promise<Code> {
    code ??= await import("./code.js");
    return code;
}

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
    _impostor: Impostor | null = null;
    private loading: Promise<void> | undefined;

    /** @throws if an option is unknown or invalid */
    constructor(options: ImpostorOptions = {}) {
        super(ImpostorSchema, options);
    }

    /** The atlas in use: the one that was given, or the baked one once that is ready. */
    get activeAtlas(): ImpostorAtlas | null {
        return this.atlas ?? this._impostor?.atlas ?? null;
    }

    /** How this behaviour's copies were last drawn, in view or not: its node, or its thin instances, and its plain instances. */
    get counts(): ImpostorCounts {
        return this._impostor?.counts ?? { meshes: 0, impostors: 0 };
    }

    /**
     * Resolves once far copies are drawn as impostors, or it is known that the engine cannot. It needs no render loop.
     * @throws why the meshes must go on being drawn
     */
    async whenReadyAsync(): Promise<void> {
        if (!this.attachedNode) throw new Error(this._store.message("it is on no node; call addBehavior first."));
        await this.loading;
        await this._impostor?.whenReady();
    }

    /** Bakes again for all copies, after a change to the model or its materials. The last atlas is drawn meanwhile. */
    async rebakeAsync(): Promise<void> {
        await this.loading;
        this._impostor?.rebake();
        await this.whenReadyAsync();
    }

    /** @internal */
    protected _start(node: TransformNode): void {
        const start = ({ Impostor }: Code) => {
            if (this.attachedNode === node && !SceneOf(node).isDisposed)
                this._impostor ??= new Impostor(node, this._store, () => this.detach());
        };
        if (code) return start(code);
        this.loading = LoadImpostorCode().then(start);
        this.loading.catch((error) =>
            Logger.Warn(`Impostor: the meshes are drawn, because its code did not load (${String(error)}).`, 1)
        );
    }

    /** @internal */
    protected _configure(_node: TransformNode, before: Values<ImpostorSettings>): void {
        Unwrap(this)._impostor?.configure(before);
    }

    /** @internal */
    protected _stop(): void {
        this._impostor?.dispose();
        this._impostor = null;
    }
}

DefineSettings(ImpostorBehavior);
