import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Color4Setting } from "../../settings/color.js";
import { CreateSchema } from "../../settings/schema.js";
import { Enabled } from "../../settings/setting.js";
import { MaterialSetting } from "./materialSetting.js";
import type { TrailSettings } from "./types.js";

export const TrailSchema = CreateSchema<TrailSettings>(
    {
        type: "trail",
        title: "Trail",
        standsBeside: true,
    },
    {
        enabled: Enabled,
        emitting: { label: "Emitting", kind: "boolean", default: true },
        lifetime: { label: "Lifetime", kind: "number", default: 0.5, min: 0, positive: true },
        width: { label: "Width", kind: "number", default: 1, min: 0 },
        endWidth: { label: "End width", kind: "number", default: 0, min: 0 },
        minPixels: { label: "Min pixels", kind: "number", default: 1, min: 0 },
        color: Color4Setting("Color", new Color4(1, 1, 1, 1)),
        endColor: Color4Setting("End color", new Color4(1, 1, 1, 0)),
        material: MaterialSetting,
        tileLength: { label: "Tile length", kind: "number", default: null, min: 0, positive: true },
        offset: { label: "Offset", kind: "vector", default: Vector3.Zero(), space: "model" },
        across: { label: "Across", kind: "direction", default: null, space: "model" },
        space: { label: "Space", kind: "place", default: null, isNodeOnly: true, whenMissing: "it is laid in the world" },
        lingers: { label: "Lingers", kind: "boolean", default: true },
    }
);
