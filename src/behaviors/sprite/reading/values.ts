import { Describe, IsPlainObject } from "../../../settings/check.js";
import { LONGEST_SIDE } from "./data.js";

// Checked reads of a file's values. `what` names the value for a message.

export function ReadObject(value: unknown, what: string): Record<string, unknown> {
    if (IsPlainObject(value)) return value;
    throw new Error(value === undefined ? `${what} is missing.` : `${what} ${Describe(value)} is not an object.`);
}

/** A value that is left out reads as empty. */
export function ReadList(value: unknown, what: string): unknown[] {
    if (value === undefined || value === null) return [];
    if (Array.isArray(value)) return value;
    throw new Error(`${what} ${Describe(value)} is not a list.`);
}

/** Some exporters write numbers as text. */
export function ReadNumber(value: unknown, what: string, least: number, most: number): number {
    if (value === undefined) throw new Error(`${what} is missing.`);
    const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
    if (typeof number === "number" && number >= least && number <= most) return number;
    throw new Error(`${what} ${Describe(value)} is not a number from ${least} to ${most}.`);
}

export function ReadLength(value: unknown, what: string): number {
    return Math.round(ReadNumber(value, what, 0, LONGEST_SIDE));
}

export function ReadOffset(value: unknown, what: string): number {
    return ReadNumber(value, what, -LONGEST_SIDE, LONGEST_SIDE);
}

export function ReadName(value: unknown, what: string): string {
    if (typeof value === "string" || typeof value === "number") return String(value);
    throw new Error(value === undefined ? `${what} is missing.` : `${what} ${Describe(value)} is not a name.`);
}

export function IsTrue(value: unknown): boolean {
    return value === true || (typeof value === "string" && value.trim().toLowerCase() === "true");
}
