import { CreateSchema, Settings } from "../settings/table.js";

// prettier-ignore
export const ImpostorSchema = CreateSchema("impostor", "Impostor", {
    enabled: Settings.enabled,
    distance: { label: "Distance", kind: "number", default: null, min: 0 },
    fadeDistance: { label: "Fade distance", kind: "number", default: null, min: 0 },
    maxDistance: { label: "Max distance", kind: "number", default: Infinity, min: 0 },
    layout: { label: "Layout", kind: "choice", default: "hemisphere", choices: ["hemisphere", "sphere", "ring"] },
    views: { label: "Views", kind: "number", default: 12, min: 2, max: 64, integer: true },
    size: { label: "Size", kind: "number", default: 2048, min: 16, max: 16384, integer: true },
    atlas: { label: "Atlas", kind: "custom", default: null, isReadLater: true,
        check: (value, refuse) => value === null || (typeof value === "object" && "_content" in value) ? value
            : refuse("is not an ImpostorAtlas; await BakeImpostorAsync or LoadImpostorAsync, or use null") },
});
