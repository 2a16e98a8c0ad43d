import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { BeamBehavior } from "../behaviors/beamBehavior.js";
import { BillboardBehavior } from "../behaviors/billboardBehavior.js";
import { ImpostorBehavior } from "../behaviors/impostorBehavior.js";
import { LabelBehavior } from "../behaviors/labelBehavior.js";
import { HintOf } from "../settings/hints.js";
import { ImpostorSchema } from "../impostors/settings.js";
import { LabelSchema } from "../settings/labelTable.js";
import { BeamSchema, BillboardSchema, EditableNames, type Schema, type Setting } from "../settings/table.js";
import type { SettingName } from "../settings/types.js";

/** What the Editor's `visibleAs…` decorators record for a property. */
interface Field {
    label: string;
    propertyKey: string;
    configuration: Record<string, unknown>;
}

const DEGREES = 180 / Math.PI;
/** Stands for `Infinity` where 0 has a meaning of its own. */
const UNLIMITED = 1_000_000;

function FieldsOf(schema: Schema): Field[] {
    return EditableNames(schema).map((name) => FieldFor(name, schema.settings[name], HintOf(schema, name).help));
}

/**
 * The Editor has no dropdown and no way to enter `null` or `Infinity`. So a choice is typed as text, 0 stands for
 * "automatic" and "no limit", and angles are in degrees, as the Editor's own are.
 */
function FieldFor(name: SettingName, setting: Setting, help: string): Field {
    const field = (type: string, note = "", more = {}): Field => ({
        label: setting.kind === "number" && setting.angle ? `${setting.label} (degrees)` : setting.label,
        propertyKey: name,
        configuration: { description: help + note, ...more, type },
    });
    switch (setting.kind) {
        case "boolean":
            return field("boolean");
        case "custom":
            return field("string", ` ${setting.text?.note}`);
        case "choice":
            return field("string", ` One of: ${setting.choices.join(", ")}.`);
        case "number": {
            const limitless = setting.default === Infinity ? 0 : setting.unlimited ? UNLIMITED : null;
            const note =
                setting.default === null ? " 0 leaves it unset." : limitless === null ? "" : ` ${limitless} is no limit.`;
            return field("number", note, {
                min: setting.min,
                max: setting.max && ToField(setting, setting.max),
                step: setting.angle || setting.integer ? 1 : 0.01,
            });
        }
        case "direction":
        case "vector":
            return field("vector3");
        case "offset":
            return field("vector2");
        case "place":
            return field("entity", "", { entityType: "node" });
    }
}

function ToField(setting: Setting, value: unknown): unknown {
    if (setting.kind === "custom") return setting.text?.write(value);
    if (value instanceof Vector3 || value instanceof Vector2) return value.clone();
    if (setting.kind !== "number") return value;
    return Number.isFinite(value) ? (value as number) * (setting.angle ? DEGREES : 1) : 0;
}

function FromField(setting: Setting, value: unknown): unknown {
    if (setting.kind === "custom") return setting.text?.read(String(value));
    if (setting.kind === "choice" && typeof value === "string") {
        const typed = value.replace(/\s/g, "").toLowerCase();
        return setting.choices.find((choice) => choice.toLowerCase() === typed) ?? value;
    }
    if (setting.kind !== "number" || typeof value !== "number") return value;
    if (setting.unlimited && value >= UNLIMITED) return Infinity;
    if (value === 0 && !Number.isFinite(setting.default)) return setting.default;
    return setting.angle ? Math.min(value / DEGREES, setting.max ?? Infinity) : value;
}

abstract class Script<Behavior extends BillboardBehavior | BeamBehavior | ImpostorBehavior> {
    /** The behaviour, from `onStart` to `onStop`. Change settings at run time through this. */
    behavior: Behavior | null = null;

    /** @internal */
    protected constructor(
        private readonly node: TransformNode,
        private readonly schema: Schema,
        private readonly create: () => Behavior
    ) {
        for (const name of EditableNames(schema)) Reflect.set(this, name, ToField(schema.settings[name], schema.defaults[name]));
    }

    /** The Editor sets the fields after construction, and calls this in the render loop, where nothing may throw. */
    onStart(): void {
        try {
            const { settings } = this.schema;
            const options = Object.fromEntries(
                EditableNames(this.schema).map((name) => [name, FromField(settings[name], Reflect.get(this, name))])
            );
            const behavior = this.create();
            behavior.set(options);
            this.node.addBehavior(behavior, true);
            this.behavior = behavior;
        } catch (error) {
            Logger.Error(`The script on "${this.node.name}" did not start. ${(error as Error).message}`);
        }
    }

    onStop(): void {
        if (this.behavior) this.node.removeBehavior(this.behavior);
        this.behavior = null;
    }
}

/**
 * A `BillboardBehavior` for the Babylon.js Editor. Re-export it from a script file and drop that on a mesh.
 *
 * @example
 * export { BillboardScript as default } from "babylonjs-billboard-kit/editor";
 */
export class BillboardScript extends Script<BillboardBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(BillboardSchema);

    constructor(node: TransformNode) {
        super(node, BillboardSchema, () => new BillboardBehavior());
    }
}

/** A `BeamBehavior` for the Babylon.js Editor, used like `BillboardScript`. */
export class BeamScript extends Script<BeamBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(BeamSchema);

    constructor(node: TransformNode) {
        super(node, BeamSchema, () => new BeamBehavior());
    }
}

/** A `LabelBehavior` for the Babylon.js Editor, used like `BillboardScript`. */
export class LabelScript extends Script<LabelBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(LabelSchema);

    constructor(node: TransformNode) {
        super(node, LabelSchema, () => new LabelBehavior());
    }
}

/** An `ImpostorBehavior` for the Babylon.js Editor, used like `BillboardScript`. It bakes when the game starts. */
export class ImpostorScript extends Script<ImpostorBehavior> {
    /** @internal */
    static _VisibleInInspector = FieldsOf(ImpostorSchema);

    constructor(node: TransformNode) {
        super(node, ImpostorSchema, () => new ImpostorBehavior());
    }
}
