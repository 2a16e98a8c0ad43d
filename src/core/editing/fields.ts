import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { NullIfZero } from "../../settings/check.js";
import { EditableNames, type Schema } from "../../settings/schema.js";
import { IsSelfChecked, type NumberSetting, type Setting } from "../../settings/setting.js";
import { AsSpelledIn } from "../../settings/spelling.js";
import type { BehaviorDefinition } from "./behaviorDefinition.js";
import { PickerFor, type Field } from "./pickers.js";

const DEGREES = 180 / Math.PI;
/** Stands for `Infinity` where 0 has a meaning of its own. */
const UNLIMITED = 1_000_000;

/** A project saves each value under its field's key, and converts it by the field's type. So neither may ever change. */
export function FieldsOf(schema: Schema, hints: BehaviorDefinition["hints"]): Field[] {
    return EditableNames(schema).flatMap((name) => {
        const setting = schema.settings[name];
        const hint = hints[name];
        const field = FieldFor(name, setting, hint.help);
        if (hint.field === "multiline") field.configuration.multiline = true;
        const picker = PickerFor(name, setting, hint);
        if (!picker) return [field];
        const description = `${String(field.configuration.description)} Once changed, it wins over ${setting.label}.`;
        return [
            picker.field,
            { ...field, label: `${field.label} as text`, configuration: { ...field.configuration, description } },
        ];
    });
}

/**
 * The Editor has no dropdown and no way to enter `null` or `Infinity`. So a choice is typed as text, 0 stands for
 * "automatic" and "no limit", and angles are in degrees, as the Editor's own are.
 */
function FieldFor(name: string, setting: Setting, help: string): Field {
    const field = (type: string, note = "", more = {}): Field => ({
        label: setting.kind === "number" && setting.angle ? `${setting.label} (degrees)` : setting.label,
        propertyKey: name,
        configuration: { description: help + note, ...more, type },
    });
    switch (setting.kind) {
        case "boolean":
            return field("boolean");
        case "color":
        case "custom":
            return field("string", ` ${setting.text?.note}`);
        case "choice":
            return field("string", ` One of: ${setting.choices.join(", ")}.`);
        case "number":
            return field("number", NoteFor(setting), {
                min: setting.min,
                max: setting.max && ToField(setting, setting.max),
                step: setting.angle || setting.integer ? 1 : 0.01,
            });
        case "direction":
        case "vector":
            return field("vector3", setting.default ? "" : " Three zeros leave it unset.");
        case "offset":
            return field("vector2");
        case "place":
            return field("entity", "", { entityType: "node" });
    }
}

function NoteFor(setting: NumberSetting): string {
    if (setting.default === null) return " 0 leaves it unset.";
    if (setting.default === Infinity) return " 0 is no limit.";
    return setting.unlimited ? ` ${UNLIMITED} is no limit.` : "";
}

export function ToField(setting: Setting, value: unknown): unknown {
    if (IsSelfChecked(setting)) return setting.text?.write(value);
    if (value instanceof Vector3 || value instanceof Vector2) return value.clone();
    if (setting.kind === "direction") return Vector3.Zero();
    if (setting.kind !== "number") return value;
    return Number.isFinite(value) ? (value as number) * (setting.angle ? DEGREES : 1) : 0;
}

export function FromField(setting: Setting, value: unknown): unknown {
    if (IsSelfChecked(setting)) return setting.text?.read(String(value));
    if (setting.kind === "choice" && typeof value === "string") return AsSpelledIn(setting.choices, value);
    if (setting.kind !== "number" || typeof value !== "number") return NullIfZero(setting, value);
    if (setting.unlimited && value >= UNLIMITED) return Infinity;
    if (value === 0 && !Number.isFinite(setting.default)) return setting.default;
    return setting.angle ? Math.min(value / DEGREES, setting.max ?? Infinity) : value;
}
