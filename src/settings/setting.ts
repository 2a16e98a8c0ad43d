import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** What a direction or a point is measured in. The two change handedness at different times in a glTF file. */
export type Space = "model" | "world";

/** What reading a setting may need of the saved file that it is in. */
export interface FileContext {
    /** The data of each embedded file, by its id. */
    readonly embedded: ReadonlyMap<string, unknown>;
    materialsNamed(name: string): readonly Material[];
    /** Tells the user of a part of the value that cannot be used. */
    warn(problem: string): void;
}

interface Common {
    label: string;
    /** For a value that changes with handedness, or has parts in both spaces. A function decides by the other saved settings. */
    space?: Space | readonly Space[] | ((saved: Readonly<Record<string, unknown>>) => Space);
}

/** A number. The value may also be `null` or `Infinity` where that is the default. */
export interface NumberSetting extends Common {
    kind: "number";
    default: number | null;
    min?: number;
    max?: number;
    /** Zero is out of range. */
    positive?: boolean;
    angle?: boolean;
    integer?: boolean;
    /** `Infinity` is allowed, though it is not the default. */
    unlimited?: boolean;
}

/** A node, or a point held by reference. */
export interface PlaceSetting extends Common {
    kind: "place";
    default: null;
    /** What the behaviour does without it, to end the warning about a saved node that is missing. */
    whenMissing: string;
    /** A point is refused, and editors offer none. */
    isNodeOnly?: boolean;
}

/** A value that the setting checks itself. It is saved as it is, unless the setting says how. */
interface SelfChecked extends Common {
    default: unknown;
    /** @returns the value to keep, which is never edited */
    check(value: unknown, refuse: (problem: string) => never): unknown;
    /** Editors show the value as text if the setting has this member, and otherwise give the setting no row. */
    text?: { write(value: unknown): string; read(text: string): unknown; note: string };
    toJson?(value: unknown): unknown;
    /** @param file is not given for a value that a person has typed */
    fromJson?(json: unknown, file?: FileContext): unknown;
}

/** A colour. Its row checks it, so that only apps with colours download the code that reads CSS. */
export interface ColorSetting extends SelfChecked {
    kind: "color";
    /** What it reads as. */
    form: "css" | "color4";
}

export interface CustomSetting extends SelfChecked {
    kind: "custom";
    /** What it takes, in a few words for the manual. */
    takes: string;
    /** The value is a `Material`, which the Inspector has an editor of its own for. */
    isMaterial?: boolean;
    /** The value may be large, or hold the user's objects, so nothing may keep it once its behaviour is gone. */
    isLarge?: boolean;
    /** The saved form with X negated in one of the setting's spaces. */
    mirror?(json: unknown, space: Space): unknown;
    /**
     * Reading it takes time, so its saved form is carried until the behaviour has read it. Of the saved forms
     * `{ id, data }` with one `id`, a whole scene keeps only the first `data`.
     */
    isFile?: boolean;
}

/** One row of a behaviour's table. Options, checks, JSON and editor rows derive from it. */
export type Setting =
    | NumberSetting
    | PlaceSetting
    | ColorSetting
    | CustomSetting
    | (Common & { kind: "boolean"; default: boolean })
    | (Common & { kind: "choice"; default: string; choices: readonly string[] })
    | (Common & { kind: "direction"; default: Vector3 | null })
    | (Common & { kind: "vector"; default: Vector3 })
    | (Common & { kind: "offset"; default: Vector2 });

/** A row for each of a behaviour's settings, in the order in which editors show them. */
export type Table<Settings> = { readonly [Name in keyof Settings]: Setting };

export function IsSelfChecked(setting: Setting): setting is ColorSetting | CustomSetting {
    return setting.kind === "color" || setting.kind === "custom";
}

/** Whether the setting is a vector or a `Color4`, which is copied in and may be edited in place. */
export function IsEditedInPlace(setting: Setting): boolean {
    const { kind } = setting;
    return kind === "direction" || kind === "vector" || kind === "offset" || (kind === "color" && setting.form === "color4");
}

export const Enabled: Setting = { label: "Enabled", kind: "boolean", default: true };

export function Without<Settings, Name extends keyof Settings>(
    table: Table<Settings>,
    ...names: Name[]
): Table<Omit<Settings, Name>> {
    const rows = Object.entries(table).filter(([name]) => !names.includes(name as Name));
    return Object.fromEntries(rows) as Table<Omit<Settings, Name>>;
}
