// The kit's errors are written for programmers. These say the same in the words of the panel.
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Changes } from "../../core/editing/behaviorDefinition.js";
import { Check, Describe } from "../../settings/check.js";
import type { Schema } from "../../settings/schema.js";
import { IsSelfChecked, type Setting } from "../../settings/setting.js";

/** Words that only code has a use for. */
const CODE = /Color[34]|Vector[23]|Async|\bnull\b|\(\)|\b(?:array|string|Node)\b/;
const EITHER = "Change either of them, and both are taken together.";

/** Why a behaviour refuses some changes. @param values its present values */
export function ExplainRefusal(schema: Schema, values: Changes, changes: Changes, error: Error): string {
    const labelOf = (name: string) => schema.settings[name].label;
    for (const [name, value] of Object.entries(changes)) {
        const problem = value === undefined ? null : ProblemWith(name, schema.settings[name], value);
        if (problem) return problem;
    }
    const all = { ...values, ...changes };
    const disordered = schema.ordered?.find(([lower, upper]) => (all[lower] as number) > (all[upper] as number));
    if (disordered) {
        const [lower, upper] = disordered.map((name) => `${labelOf(name)} (${Describe(all[name])})`);
        return `${lower} cannot be above ${upper}. ${EITHER}`;
    }
    const parallel = / is parallel to (\w+)/.exec(error.message)?.[1];
    // A beam has no row for its axis.
    if (parallel && !schema.settings[parallel])
        return "Front lies along the length of the mesh, which is its Y. Give it an X or a Z.";
    if (parallel) return `Front and ${labelOf(parallel)} lie along one line, which leaves the node no way to turn. ${EITHER}`;
    return Plain(error);
}

function ProblemWith(name: string, setting: Setting, value: unknown): string | null {
    try {
        Check(name, setting, value);
        return null;
    } catch (error) {
        if (setting.kind === "direction" && (value as Vector3).lengthSquared() === 0)
            return `${setting.label} points nowhere. Give X, Y or Z a value other than 0.`;
        const note = IsSelfChecked(setting) ? setting.text?.note : undefined;
        const { message } = error as Error;
        return Plain(new Error(message.startsWith(`${name} `) ? setting.label + message.slice(name.length) : message), note);
    }
}

/** An error without the name of the behaviour before it, and without advice that is about code. @param advice stands in for that */
export function Plain({ message }: Error, advice = ""): string {
    const text = message.replace(/^[A-Za-z]+(?: on ".*?")?: /, "");
    const cut = text.lastIndexOf("; ");
    const isForCode = cut >= 0 && CODE.test(text.slice(cut));
    const plain = isForCode ? `${text.slice(0, cut)}. ${advice}`.trim() : text;
    return plain.charAt(0).toUpperCase() + plain.slice(1);
}

export interface Range {
    min?: number;
    max?: number;
    /** The lower end itself is out of range. */
    positive?: boolean;
    integer?: boolean;
    unit?: string;
}

/** @returns the number that a person has typed, or else why it is refused */
export function ReadTypedNumber(typed: string, label: string, range: Range): number | string {
    const text = typed
        .trim()
        .replace("−", "-")
        .replace(/\s*(?:°|rad)$/, "");
    if (/^-?[1-9]\d{0,2},\d{3}$/.test(text)) return `"${typed}" could mean two things. Type it without a comma, or with a point.`;
    const number = text === "" ? NaN : Number(text.replace(",", "."));
    const { min = -Infinity, max = Infinity, positive, integer } = range;
    const fits = number >= min && number <= max && !(positive && number === min) && (!integer || Number.isInteger(number));
    if (Number.isFinite(number) && fits) return number;
    return `${label} must be ${DescribeRange(range)}, and "${typed}" is not.`;
}

function DescribeRange({ min, max, positive, integer, unit = "" }: Range): string {
    const noun = integer ? "a whole number" : "a number";
    const withUnit = (number: number) => (unit === "rad" ? `${number} rad` : `${number}${unit}`);
    if (min === undefined) return noun;
    if (max !== undefined) return `${noun} from ${withUnit(min)} to ${withUnit(max)}`;
    return positive ? `${noun} above ${withUnit(min)}` : `${noun} of ${withUnit(min)} or more`;
}
