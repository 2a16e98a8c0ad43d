import type { Setting, Table } from "./setting.js";

/** One checked set of values, which may also be read by name. The set is replaced, never edited, so behaviours may share it. */
export type Values<Settings = object> = Readonly<Settings> & Readonly<Record<string, unknown>>;

/** What a class of behaviour is, apart from its table. */
export interface Traits<Settings> {
    /** What files know it by. */
    readonly type: string;
    /** The first word of its messages, its `Behavior.name`, and its class's name without "Behavior". */
    readonly title: string;
    /** The behaviour only adds something to a node, and so stands with the behaviour that decides how the node is shown. */
    readonly standsBeside?: boolean;
    /** An entry with no `type` means this behaviour. */
    readonly isImplied?: boolean;
    /** Viewers that lack the kit do better with a plain billboard of its settings than with a node that does not turn. */
    readonly isBillboardElsewhere?: boolean;
    /** Pairs of numbers of which the first may not be above the second. */
    readonly ordered?: readonly (readonly [lower: string, upper: string])[];
    /** @throws if values that are each valid do not go together */
    checkTogether?(values: Readonly<Settings>): void;
}

/** All that checking, saving and copying know of a class of behaviour. */
export interface Schema<Settings = object> extends Traits<Settings> {
    readonly names: readonly string[];
    /** The row of each of `names`. */
    readonly settings: Readonly<Record<string, Setting>>;
    /** The names of the settings that hold a node or a point. */
    readonly places: readonly string[];
    /** The names of the settings that hold a file. */
    readonly files: readonly string[];
    /** The names of the settings whose values only their behaviour may keep alive. */
    readonly unshared: readonly string[];
    readonly defaults: Values<Settings>;
    /** The values of the behaviours that were last made. */
    readonly recent: Values<Settings>[];
}

export function DefaultsOf<Settings>(table: Table<Settings>): Settings {
    const rows = Object.entries<Setting>(table);
    return Object.fromEntries(rows.map(([name, setting]) => [name, setting.default])) as Settings;
}

/** @param defaults for a behaviour whose values are more, or other, than those of its table */
export function CreateSchema<Settings, All = Settings>(traits: Traits<All>, table: Table<Settings>, defaults?: All): Schema<All> {
    const settings: Schema["settings"] = table;
    const names = Object.keys(settings);
    return {
        ...traits,
        names,
        settings,
        places: names.filter((name) => settings[name].kind === "place"),
        files: names.filter((name) => IsFile(settings[name])),
        unshared: names.filter((name) => IsUnshared(settings[name])),
        defaults: (defaults ?? DefaultsOf(table)) as Values<All>,
        recent: [],
    };
}

export function IsFile(setting: Setting): boolean {
    return setting.kind === "custom" && setting.isFile === true;
}

function IsUnshared(setting: Setting): boolean {
    return setting.kind === "place" || IsFile(setting) || (setting.kind === "custom" && setting.isLarge === true);
}

/** The settings that an editor can show as a row. */
export function EditableNames({ names, settings }: Schema): string[] {
    return names.filter((name) => settings[name].kind !== "custom" || settings[name].text);
}

/** @throws if values that are each valid do not go together */
export function CheckTogether<Settings>(schema: Schema<Settings>, values: Values<Settings>): void {
    schema.checkTogether?.(values);
    for (const [lower, upper] of schema.ordered ?? []) {
        const min = values[lower] as number;
        const max = values[upper] as number;
        if (min > max) throw new Error(`${lower} ${min} is above ${upper} ${max}; lower ${lower} or raise ${upper}.`);
    }
}
