import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { CustomSetting } from "./setting.js";

/** The row of a `Color4`, which is saved as four numbers. */
export function ColorSetting(label: string, fallback: Color4): CustomSetting {
    return {
        label,
        kind: "custom",
        default: fallback,
        editor: "color4",
        check(value, refuse) {
            const { r, g, b, a } = (value ?? {}) as Color4;
            if (![r, g, b, a].every(Number.isFinite)) refuse("is not a colour; use a Color4 of four finite numbers");
            // Only the default itself is left out of a file.
            return fallback.equals(value as Color4) ? fallback : new Color4(r, g, b, a);
        },
        toJson: (color: Color4) => color.asArray(),
        fromJson: (json) => (Array.isArray(json) && json.length === 4 ? Color4.FromArray(json as number[]) : json),
        text: {
            write: (color: Color4) => color.asArray().join(", "),
            read: ParseColor,
            note: "Red, green, blue and alpha, as in 1, 0.5, 0, 1 or #ff8000.",
        },
    };
}

/** @returns the text itself if it is no colour, for the check to refuse */
function ParseColor(typed: string): Color4 | string {
    const text = typed.trim();
    if (/^#([\da-f]{2}){3,4}$/i.test(text)) return Color4.FromHexString(text.padEnd(9, "f"));
    const numbers = text.split(",").map(parseFloat);
    const isColor = [3, 4].includes(numbers.length) && numbers.every(Number.isFinite);
    return isColor ? Color4.FromArray([...numbers, 1]) : text;
}
