import { Describe, IsPlainObject, Merge } from "../../../settings/check.js";
import type { BakeSettings } from "../bakeSettings.js";
import { ImpostorSchema } from "../settings.js";
import { GridOf } from "./grid.js";
import { NO_CHANGE, PLAIN_PARTS, type AtlasHeader } from "./header.js";

// The line of JSON that an atlas file starts with.

const FORMAT = "billboardKit.impostor";
export const VERSION = 2;
const MAY_BE_CONSTANT = ["surface", "emission", "parts"];

export function WriteHeader(header: AtlasHeader): string {
    return `${JSON.stringify({ format: FORMAT, ...header })}\n`;
}

/** @throws an error that names the cause */
export function ReadHeader(line: string): AtlasHeader {
    const json = ParseJson(line);
    if (!IsPlainObject(json) || json.format !== FORMAT)
        throw new Error("it is not an impostor atlas, or its header is damaged; make one with toBlobAsync().");
    if (typeof json.version === "number" && json.version > VERSION)
        throw new Error(
            `its version ${json.version} is newer than this kit reads (${VERSION}); upgrade babylonjs-billboard-kit.`
        );

    const settings = ReadSettings(json);
    const { tile } = GridOf(settings);
    const given: Record<string, unknown> =
        json.version === 1 ? { ...json, ...LackedByVersion1(json, tile) } : { farSparesSolid: false, ...json };
    const checks: Record<Exclude<keyof AtlasHeader, keyof BakeSettings>, (value: unknown) => boolean> = {
        version: (value) => value === 1 || value === VERSION,
        shading: (value) => value === "standard" || value === "pbr",
        up: (value) => AreWithin(value, 3, -1, 1) && value.map(Math.abs).sort().join() === "0,0,1",
        crop: (value) => json.version === 1 || (AreWithin(value, 2, 2, tile) && value.every((side) => side % 2 === 0)),
        center: (value) => AreWithin(value, 3, -1e30, 1e30),
        radius: (value) => IsWithin(value, 1e-30, 1e30),
        levelRadius: (value) => IsWithin(value, 0, 1e30),
        halfSize: (value) => AreWithin(value, 3, 0, 1e30),
        porosity: (value) => IsWithin(value, 0, 1),
        farBrightness: (value) => AreWithin(value, 2, 0, 4),
        farCoverage: (value) => AreWithin(value, 2, 0, 4),
        farSparesSolid: (value) => typeof value === "boolean",
        isBlended: (value) => typeof value === "boolean",
        isUnprocessed: (value) => typeof value === "boolean",
        constants: (value) => IsPlainObject(value) && Object.entries(value).every(IsConstant),
        notes: (value) => Array.isArray(value) && value.every((note) => typeof note === "string"),
    };
    const header: Record<string, unknown> = { ...settings };
    for (const [name, isValid] of Object.entries(checks)) {
        if (!isValid(given[name])) throw new Error(`its header is damaged: ${name} ${Describe(given[name])} is not allowed.`);
        header[name] = given[name];
    }
    return header as object as AtlasHeader;
}

function LackedByVersion1({ radius, levelRadius = radius, constants }: Record<string, unknown>, tile: number): object {
    return {
        up: [0, 1, 0],
        crop: [tile, tile],
        levelRadius,
        ...NO_CHANGE,
        isBlended: false,
        isUnprocessed: false,
        constants: IsPlainObject(constants) ? { ...constants, parts: PLAIN_PARTS } : constants,
    };
}

function ReadSettings({ layout = null, views = null, size = null }: Record<string, unknown>): BakeSettings {
    try {
        Merge(ImpostorSchema, ImpostorSchema.defaults, { layout, views, size });
    } catch (error) {
        throw new Error(`its header is damaged: ${(error as Error).message}`, { cause: error });
    }
    return { layout, views, size } as BakeSettings;
}

function ParseJson(text: string): unknown {
    try {
        return JSON.parse(text);
    } catch {
        return null;
    }
}

function IsWithin(value: unknown, least: number, most: number): boolean {
    return typeof value === "number" && value >= least && value <= most;
}

function AreWithin(value: unknown, length: number, least: number, most: number): value is number[] {
    return Array.isArray(value) && value.length === length && value.every((each) => IsWithin(each, least, most));
}

function IsConstant([name, value]: [string, unknown]): boolean {
    return MAY_BE_CONSTANT.includes(name) && AreWithin(value, 4, 0, 255);
}
