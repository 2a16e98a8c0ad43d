// Every colour setting takes a Color3, a Color4 or a CSS string. It keeps the form that its behaviour draws with.
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { IsCss, ParseCssColor } from "./cssColor.js";
import type { ColorSetting } from "./setting.js";

/** The row of a colour that reads as a `Color4`, may be edited in place, and is saved as four numbers. */
export function Color4Setting(label: string, fallback: Color4): ColorSetting {
    return {
        label,
        kind: "color",
        form: "color4",
        default: fallback,
        check(value, refuse) {
            const color = typeof value === "string" ? ParseCssColor(value) : CopyOfColor(value);
            if (!color)
                return refuse('is not a colour; use a Color3 or Color4 of finite numbers, or a CSS colour such as "#ff8000"');
            // Only the default itself is left out of a file.
            return fallback.equals(color) ? fallback : color;
        },
        toJson: (color: Color4) => color.asArray(),
        fromJson: (json) => (Array.isArray(json) && json.length === 4 ? Color4.FromArray(json as number[]) : json),
        text: {
            write: (color: Color4) =>
                color
                    .asArray()
                    .map((channel) => Number(channel.toFixed(4)))
                    .join(", "),
            read: ReadTypedColor,
            note: "Red, green, blue and alpha, as in 1, 0.5, 0, 1, or a CSS colour.",
        },
    };
}

/** The row of a colour that reads as a CSS string, and is saved as one. With no default it may be `null`. */
export function CssColorSetting(label: string, fallback: string | null): ColorSetting {
    const orNull = fallback ? "" : ", or null";
    return {
        label,
        kind: "color",
        form: "css",
        default: fallback,
        check(value, refuse) {
            if (value === fallback || IsCss("color", value, /^(?:#[\da-f]{3,8}|[a-z]+(?:\(.+\))?)$/i)) return value;
            return (
                CssOf(value) ??
                refuse(`is not a CSS colour; use one such as "#fff" or "rgb(0 0 0 / 50%)", a Color3 or a Color4${orNull}`)
            );
        },
        // An item of a set keeps whatever the app gave it.
        toJson: (color) => CssOf(color) ?? color,
        text: {
            write: (value) => (value as string | null) ?? "",
            read: (text) => (fallback ? text.trim() : text.trim() || null),
            note: `Type a name such as orange, #ff8000 or rgb(255 128 0).${fallback ? "" : " Leave it empty for none."}`,
        },
    };
}

/** @returns null unless the value has a finite red, green and blue */
function CopyOfColor(value: unknown): Color4 | null {
    const { r, g, b, a = 1 } = (value ?? {}) as Partial<Color4>;
    return [r, g, b, a].every(Number.isFinite) ? new Color4(r, g, b, a) : null;
}

function CssOf(value: unknown): string | undefined {
    const color = CopyOfColor(value);
    return color
        ?.clampToRef(0, 1, color)
        .toHexString(color.a === 1)
        .toLowerCase();
}

/** @returns the text itself if it is no colour, for the check to refuse */
function ReadTypedColor(text: string): Color4 | string {
    const numbers = text.split(",").map(parseFloat);
    const areChannels = [3, 4].includes(numbers.length) && numbers.every(Number.isFinite);
    return areChannels ? Color4.FromArray([...numbers, 1]) : (ParseCssColor(text) ?? text.trim());
}
