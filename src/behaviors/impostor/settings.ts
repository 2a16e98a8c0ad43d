import { IsPlainObject } from "../../settings/check.js";
import { CreateSchema } from "../../settings/schema.js";
import { Enabled, type CustomSetting } from "../../settings/setting.js";
import type { ImpostorAtlas } from "./atlas/atlas.js";
import type { ImpostorSettings } from "./types.js";

/** Not by its class, which a page may have two copies of. */
function IsAtlas(value: unknown): value is ImpostorAtlas {
    return IsPlainObject(value) && "_mirrored" in value;
}

const atlas: CustomSetting = {
    label: "Atlas",
    kind: "custom",
    takes: "`ImpostorAtlas`",
    default: null,
    check(value, refuse) {
        if (value === null || IsAtlas(value)) return value;
        return refuse("is not an ImpostorAtlas; await BakeImpostorAsync or LoadImpostorAsync, or use null");
    },
    isFile: true,
    toJson: (value) => (value as ImpostorAtlas).toJSON(),
    space: "model",
    mirror: (json) => (IsPlainObject(json) ? { ...json, mirrored: json.mirrored !== true } : json),
};

// prettier-ignore
export const ImpostorSchema = CreateSchema<ImpostorSettings>({ type: "impostor", title: "Impostor" }, {
    enabled: Enabled,
    distance: { label: "Distance", kind: "number", default: null, min: 0 },
    fadeDistance: { label: "Fade distance", kind: "number", default: null, min: 0 },
    maxDistance: { label: "Max distance", kind: "number", default: Infinity, min: 0 },
    layout: { label: "Layout", kind: "choice", default: "hemisphere", choices: ["hemisphere", "sphere", "ring"] },
    views: { label: "Views", kind: "number", default: 12, min: 2, max: 64, integer: true },
    size: { label: "Size", kind: "number", default: 2048, min: 16, max: 16384, integer: true },
    atlas,
});
