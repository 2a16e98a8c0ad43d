import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { CodeLoader } from "../../core/lazyCode.js";
import { DefineSettings, KitBehavior } from "../../core/kitBehavior.js";
import { MaterialName } from "./materialSetting.js";
import type { Trail } from "./runtime/trail.js";
import { TrailSchema } from "./settings.js";
import type { TrailOptions, TrailSettings } from "./types.js";

/** @internal */
export const TrailCode = new CodeLoader("Trails are not drawn", async () => (await import("./code.js")).Trail);

export interface TrailBehavior extends TrailSettings {}

/**
 * Draws a ribbon along the path that a node has taken, as long in seconds at any frame rate. It goes on any node, which it
 * neither edits nor turns, beside its other behaviours. Every option is also a live property.
 *
 * @example
 * rocket.addBehavior(new TrailBehavior({ lifetime: 0.8, width: 0.3 }));
 */
export class TrailBehavior extends KitBehavior<TrailSettings> {
    /** @internal */
    static readonly _schema = TrailSchema;
    /** @internal */
    _trail: Trail | null = null;

    /** @throws if an option is unknown or invalid */
    constructor(options: TrailOptions = {}) {
        super(TrailSchema, options);
    }

    /**
     * What draws it and the scene's other trails of its material, for shadow, mirror and glow lists. It is in no list of the
     * scene's, and lasts as long as the material. `null` while the behaviour is on no node, or its code is loading.
     */
    get mesh(): Mesh | null {
        return this._trail?.mesh ?? null;
    }

    /** Forgets the points, for a jump or a pooled bullet. The trail starts again where the node is next drawn. */
    clear(): void {
        this._trail?.clear();
    }

    /** @internal */
    protected _start(node: TransformNode): void {
        TrailCode.use(node.getScene(), (Trail) => {
            if (this.attachedNode !== node || this._trail) return;
            this._trail = new Trail(node, this);
        });
    }

    /** @internal */
    protected _configure(): void {
        this._trail?.configure();
    }

    /** @internal */
    protected _stop(): void {
        const trail = this._trail;
        this._trail = null;
        trail?.dispose();
    }
}

DefineSettings(TrailBehavior);

/** A colour may be edited in place, so the user is lent a copy, which the store watches as it does a vector. */
function LendColor({ _store: store }: TrailBehavior, name: "color" | "endColor"): Color4 {
    let lent = store.lent?.find((entry) => entry.name === name);
    if (!lent) {
        lent = { name, vector: store.values[name].clone() as object as Vector3 };
        store.lent = [...(store.lent ?? []), lent];
    }
    return lent.vector as object as Color4;
}

// These replace the getters, and keep the setters.
Object.defineProperties(TrailBehavior.prototype, {
    color: {
        get(this: TrailBehavior) {
            return LendColor(this, "color");
        },
    },
    endColor: {
        get(this: TrailBehavior) {
            return LendColor(this, "endColor");
        },
    },
    material: {
        get(this: TrailBehavior) {
            const { material } = this._store.values;
            return material instanceof MaterialName ? null : material;
        },
    },
});
