import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { RunAppCode, RunAppCodeSoon } from "../babylon/appCode.js";
import { Unproxied } from "../babylon/state.js";
import { Clamp, IsPlainObject, Merge, SameValue } from "./check.js";
import type { Schema, Values } from "./schema.js";
import { IsEditedInPlace, type Setting } from "./setting.js";

export interface StoreOwner {
    readonly attachedNode: { name: string } | null;
    /** Called after `values` changed, and when a vector is first lent. */
    _onSettingsChanged(before: Values): void;
    /** Called after that, to tell the app. */
    _announceSettings(): void;
}

interface LentVector {
    name: string;
    vector: Vector3;
}

/** The live settings of one behaviour. `values` is valid at all times. */
export class SettingsStore<Settings extends object = object> extends Unproxied {
    values: Values<Settings>;
    /** Saved keys that this version cannot use (unknown ones, references to missing nodes), kept for the next save. */
    carried: Readonly<Record<string, unknown>> | null = null;
    /** The folder of the file that it was loaded from. It is empty for a behaviour from no file, and null if the folder is unknown. */
    rootUrl: string | null = "";
    /** Vectors handed to the user, who may edit them. Only these need watching, and most behaviours have none. */
    lent: LentVector[] | null = null;
    /** A large setting whose value is out of date, and what makes it anew. Whoever reads that value calls `get` or `poll` first. */
    outdated: { name: string; renew(): unknown } | null = null;
    private warned: string[] | null = null;

    constructor(
        readonly schema: Schema<Settings>,
        private readonly owner: StoreOwner,
        options: unknown
    ) {
        super();
        const values = this.merge(schema.defaults, options);
        this.values = values === schema.defaults ? values : Shared(schema, values);
    }

    /** A setting that the behaviour lacks, though its base class has it, gives its fixed value. */
    get(name: string): unknown {
        if (this.outdated?.name === name) this.renew();
        const setting = this.schema.settings[name] as Setting | undefined;
        if (!setting || !IsEditedInPlace(setting) || !this.values[name]) return this.values[name];
        let lent = this.lent?.find((entry) => entry.name === name);
        if (!lent) {
            lent = { name, vector: (this.values[name] as Vector3).clone() };
            this.lent = (this.lent ?? []).concat(lent);
            this.owner._onSettingsChanged(this.values);
        }
        return lent.vector;
    }

    /** Applies all of `changes`, or throws and applies none. */
    set(changes: Partial<Settings>): void {
        if (this.apply(changes)) this.owner._announceSettings();
    }

    /** The same, for a change that the kit makes by itself, so that an observer's error has no caller to go to. */
    setUnasked(changes: Partial<Settings>): void {
        if (this.apply(changes)) RunAppCode(() => this.owner._announceSettings());
    }

    /** The same, in the middle of a step of the kit's. */
    setInStep(changes: Partial<Settings>): void {
        if (this.apply(changes)) RunAppCodeSoon(() => this.owner._announceSettings());
    }

    /** @returns whether any value has changed */
    private apply(changes: Partial<Settings>): boolean {
        if (this.outdated && (changes as Values | null)?.[this.outdated.name]) this.renew();
        const before = this.values;
        // Edits in place that wait to be seen may only be valid together with these changes.
        const together = this.lent && IsPlainObject(changes) && this.tryMerge({ ...this.editsInPlace(), ...changes });
        this.values = together || this.merge(before, changes);
        // A value replaces the saved one that was still awaited, even if it is the value that the setting had meanwhile.
        const endsWait = this.carried !== null && this.dropCarried(changes);
        // A direction that has been unset has no vector to edit.
        this.lent &&= this.lent.filter(({ name }) => this.values[name] !== null);
        for (const { name, vector } of this.lent ?? []) {
            if ((changes as Values)[name]) vector.copyFrom(this.values[name] as Vector3);
        }
        const hasChanged = this.values !== before;
        if (hasChanged || endsWait) this.owner._onSettingsChanged(before);
        return hasChanged;
    }

    /**
     * Sets one property. Tweens overshoot, so a finite number is clamped. `undefined`, as in `beam.to = enemies[0]`, unsets a
     * setting that may be unset.
     * @param isInFrame any other bad value is then refused with a warning, because an error would stop the render loop
     * @returns whether the value has changed, which the caller must then announce
     */
    assign(name: string, given: unknown, isInFrame: boolean): boolean {
        const isUnset = given === undefined && (this.schema.settings[name] as Setting | undefined)?.default === null;
        const value = isUnset ? null : this.clamp(name, given);
        try {
            return this.apply({ [name]: value } as Partial<Settings>);
        } catch (error) {
            if (!isInFrame) throw error;
            this.warnOfRefusal(name, error);
            return false;
        }
    }

    /** Brings all the values up to date. */
    poll(): Values<Settings> {
        if (this.outdated) this.renew();
        return this.pollVectors();
    }

    /** Takes in edits made in place. An invalid one is undone, with one warning. */
    pollVectors(): Values<Settings> {
        const { lent } = this;
        for (let index = 0; lent && index < lent.length; index++) {
            const { name, vector } = lent[index];
            if (!vector.equals(this.values[name] as Vector3)) this.acceptEditsInPlace(lent);
        }
        return this.values;
    }

    /** A sentence about this behaviour, led by the name of its node. */
    message(text: string, node = this.owner.attachedNode): string {
        return `${this.schema.title}${node ? ` on "${node.name}"` : ""}: ${text}`;
    }

    warnOnce(topic: string, text: string): void {
        if (this.isFirstWarning(topic)) Logger.Warn(this.message(text));
    }

    private renew(): void {
        const { outdated } = this;
        this.outdated = null;
        if (outdated) this.values = { ...this.values, [outdated.name]: outdated.renew() };
    }

    /** @returns whether any was carried */
    private dropCarried(changes: Values): boolean {
        const awaited = Object.entries(this.carried ?? {});
        const kept = awaited.filter(([name]) => changes[name] === undefined);
        this.carried = Object.fromEntries(kept);
        return kept.length < awaited.length;
    }

    private clamp(name: string, given: unknown): unknown {
        const setting = this.schema.settings[name] as Setting | undefined;
        if (setting?.kind !== "number" || typeof given !== "number" || !Number.isFinite(given)) return given;
        const value = Clamp(this.schema, name, given, this.values);
        if (value !== given) this.warnOnce(name, `${name} ${given} is out of range, and is clamped to ${value}.`);
        return value;
    }

    private warnOfRefusal(name: string, error: unknown): void {
        if (this.isFirstWarning(name)) Logger.Warn(`${(error as Error).message} The last good value is kept.`);
    }

    private isFirstWarning(topic: string): boolean {
        this.warned ??= [];
        if (this.warned.includes(topic)) return false;
        this.warned.push(topic);
        return true;
    }

    private acceptEditsInPlace(lent: LentVector[]): void {
        const before = this.values;
        this.values = this.tryMerge(this.editsInPlace()) ?? before;
        for (const entry of lent) {
            try {
                this.values = this.merge(this.values, { [entry.name]: entry.vector });
            } catch (error) {
                this.warnOfRefusal(entry.name, error);
                entry.vector.copyFrom(this.values[entry.name] as Vector3);
            }
        }
        if (this.values === before) return;
        this.owner._onSettingsChanged(before);
        RunAppCodeSoon(() => this.owner._announceSettings());
    }

    private editsInPlace(): object {
        return Object.fromEntries((this.lent ?? []).map(({ name, vector }) => [name, vector]));
    }

    private tryMerge(changes: object): Values<Settings> | null {
        try {
            return Merge(this.schema, this.values, changes);
        } catch {
            return null;
        }
    }

    private merge(values: Values<Settings>, changes: unknown): Values<Settings> {
        try {
            return Merge(this.schema, values, changes);
        } catch (error) {
            (error as Error).message = this.message((error as Error).message);
            throw error;
        }
    }
}

const MOST_SHARED = 8;

/** Behaviours tend to be made in great numbers with equal settings, and values are never edited, so they can share them. */
function Shared<Settings>(
    { names, settings, unshared, defaults, recent }: Schema<Settings>,
    values: Values<Settings>
): Values<Settings> {
    if (unshared.some((name) => values[name] !== defaults[name])) return values;
    const equal = recent.find((other) =>
        names.every((name) => values[name] === other[name] || SameValue(settings[name], values[name], other[name]))
    );
    if (equal) return equal;
    recent.unshift(values);
    if (recent.length > MOST_SHARED) recent.pop();
    return values;
}
