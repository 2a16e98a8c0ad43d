import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { DefineSettings, KitBehavior } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import type { EntryPart } from "../../core/saving/entry.js";
import type { ColorValue } from "../../settings/valueTypes.js";
import { MaterialName } from "./materialSetting.js";
import type { Trail } from "./runtime/trail.js";
import { TrailSchema } from "./settings.js";
import type { TrailOptions, TrailSettings } from "./types.js";

/** @internal */
export const TrailCode = LazyCode("Trails are not drawn", async () => (await import("./runtime/trail.js")).Trail);

export interface TrailBase extends Omit<TrailSettings, "color" | "endColor"> {
    /** Multiplies the material's colour at the head. It is copied in, and may be edited in place. Default white. */
    get color(): Color4;
    set color(color: ColorValue);
    /** Multiplies the material's colour at the end of life. Default clear white. */
    get endColor(): Color4;
    set endColor(color: ColorValue);
}

/** `TrailBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class TrailBase extends KitBehavior<TrailSettings, TrailSettings, TrailOptions> {
    /** @internal */
    static readonly _schema = TrailSchema;
    /** @internal */
    _liveTrail: Trail | null = null;

    /** @throws if an option is unknown or invalid */
    constructor(options: TrailOptions = {}) {
        super(TrailSchema, options);
    }

    /**
     * The mesh that draws all the scene's trails of this material, for shadow, mirror and glow lists. It is in no list of the
     * scene's, and lasts as long as the material. `null` while the behaviour is on no node, or its code is loading.
     */
    get mesh(): Mesh | null {
        return this._liveTrail?.mesh ?? null;
    }

    /** Forgets the points, for a jump. The trail starts again where the node is next drawn; after `reset`, where it stands now. */
    clear(): void {
        this._liveTrail?.clear();
    }

    /** @internal */
    _finishSaving(part: EntryPart): void {
        this._liveTrail?.finishSaving(part);
    }

    /** @internal */
    protected _startOnNode(node: TransformNode): void {
        const Trail = this._need(TrailCode);
        if (!Trail) return;
        this._liveTrail = new Trail(node, this);
        this._liveTrail.configure();
    }

    /** @internal */
    protected _configureOnNode(node: TransformNode): void {
        if (this._liveTrail) this._liveTrail.configure();
        else this._startOnNode(node);
    }

    /** @internal */
    protected _isReadyOnNode(): boolean {
        return this._liveTrail?.isReady() ?? false;
    }

    /** @internal */
    protected override _resetOnNode(): void {
        this._liveTrail?.reset();
    }

    /** @internal */
    protected _stopOnNode(): void {
        const trail = this._liveTrail;
        this._liveTrail = null;
        trail?.dispose();
    }
}

DefineSettings(TrailBase);

// A saved material that the scene lacks is only a name. This replaces the getter, and keeps the setter.
Object.defineProperty(TrailBase.prototype, "material", {
    get(this: TrailBase) {
        const { material } = this._kitStore.values;
        return material instanceof MaterialName ? null : material;
    },
});
