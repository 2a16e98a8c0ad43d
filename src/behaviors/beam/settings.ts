import { CreateFacingSchema, FacingTable } from "../../settings/facingTable.js";
import type { Setting } from "../../settings/setting.js";
import type { BeamSettings } from "./types.js";

const End = (label: string): Setting => ({
    label,
    kind: "place",
    default: null,
    space: "world",
    whenMissing: "it draws nothing",
});

export const BeamSchema = CreateFacingSchema<BeamSettings>(
    { type: "beam", title: "Beam" },
    {
        enabled: FacingTable.enabled,
        from: End("From"),
        to: End("To"),
        width: { label: "Width", kind: "number", default: 1, min: 0 },
        minPixels: { label: "Min pixels", kind: "number", default: 1, min: 0 },
        tileLength: { label: "Tile length", kind: "number", default: null, min: 0, positive: true },
        scrollSpeed: { label: "Scroll speed", kind: "number", default: 0 },
        facing: FacingTable.facing,
        front: FacingTable.front,
        target: FacingTable.target,
        endOn: FacingTable.endOn,
        endOnAngle: FacingTable.endOnAngle,
        sizing: FacingTable.sizing,
        referenceDistance: FacingTable.referenceDistance,
        pixelsPerUnit: FacingTable.pixelsPerUnit,
        minScale: FacingTable.minScale,
        maxScale: FacingTable.maxScale,
        minDistance: FacingTable.minDistance,
        maxDistance: FacingTable.maxDistance,
        fadeDistance: FacingTable.fadeDistance,
        overlay: FacingTable.overlay,
        shadowFacing: FacingTable.shadowFacing,
    },
    { mode: "axial", thinInstances: "whole" }
);
