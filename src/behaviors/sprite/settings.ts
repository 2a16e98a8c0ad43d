import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Describe, IsPlainObject } from "../../settings/check.js";
import { Color4Setting } from "../../settings/color.js";
import { CreateFacingSchema, FacingTable } from "../../settings/facingTable.js";
import type { Schema } from "../../settings/schema.js";
import { Without, type CustomSetting } from "../../settings/setting.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import type { SpriteSettings } from "./types.js";

const sheet: CustomSetting = {
    label: "Sheet",
    kind: "custom",
    takes: "`SpriteSheet`",
    default: null,
    check(value, refuse) {
        // Not by its class, which a page may have two copies of.
        if (value === null || (IsPlainObject(value) && "frameNames" in value && "_content" in value)) return value;
        return refuse("is not a SpriteSheet; await LoadSpriteSheetAsync, or use null");
    },
    isFile: true,
    toJson: (value) => (value as SpriteSheet).toJSON(),
};

const clip: CustomSetting = {
    label: "Clip",
    kind: "custom",
    takes: "name",
    default: null,
    check: (value, refuse) =>
        value === null || typeof value === "string" ? value : refuse("is not a name; use a string, or null"),
    text: {
        write: (value) => (value as string | null) ?? "",
        read: (text) => text.trim() || null,
        note: "Left empty, it is the first.",
    },
};

export const LOOP_WORDS: Record<string, boolean | null> = { file: null, always: true, once: false };

const loop: CustomSetting = {
    label: "Loop",
    kind: "custom",
    takes: "boolean or `null`",
    default: null,
    check: (value, refuse) =>
        value === null || typeof value === "boolean" ? value : refuse("is not allowed; use true, false or null"),
    text: {
        write: (value) => Object.keys(LOOP_WORDS).find((word) => LOOP_WORDS[word] === value) ?? "",
        read(text) {
            const word = text.trim().toLowerCase();
            return Object.hasOwn(LOOP_WORDS, word) ? LOOP_WORDS[word] : text;
        },
        note: "One of: file, always, once.",
    },
};

const facing = CreateFacingSchema<SpriteSettings>(
    { type: "sprite", title: "Sprite" },
    {
        enabled: FacingTable.enabled,
        sheet,
        clip,
        time: { label: "Time", kind: "number", default: 0 },
        speed: { label: "Speed", kind: "number", default: 1 },
        loop,
        forward: { label: "Forward", kind: "direction", default: new Vector3(0, 0, 1), space: "model" },
        directionFrom: { label: "Direction from", kind: "choice", default: "position", choices: ["position", "view"] },
        color: Color4Setting("Color", new Color4(1, 1, 1, 1)),
        flashColor: Color4Setting("Flash color", new Color4(1, 1, 1, 0)),
        follows: { label: "Follows", kind: "place", default: null, isNodeOnly: true, whenMissing: "it plays its own clip" },
        ...Without(FacingTable, "enabled"),
    },
    { mode: "cylindrical", facing: "viewPlane", uprightDepth: true, normalBend: 0.5 }
);

export const SpriteSchema: Schema<SpriteSettings> = {
    ...facing,
    isBillboardElsewhere: true,
    checkTogether(values) {
        facing.checkTogether?.(values);
        if (values.sheet) IndexOfClip(values.sheet, values.clip);
    },
};

/** @throws if the sheet has no such clip or frame */
export function IndexOfClip({ _content: { catalogue } }: SpriteSheet, name: string | null): number {
    const index = catalogue.indexOf(name);
    if (index < 0) throw new Error(`clip ${Describe(name)} is not in the sheet; ${catalogue.listNames()}.`);
    return index;
}
