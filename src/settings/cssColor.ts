import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { DigitsOfColorName } from "./colorNames.js";

/** A page accepts these for any property, but a canvas has nothing to resolve them by. */
const NEEDS_A_PAGE = /var\(|^\s*(?:inherit|initial|unset|revert|revert-layer|currentcolor)\s*$/i;
const DEGREES_IN: Partial<Record<string, number>> = { "": 1, deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };

/** Whether a canvas would take the value for a CSS property. Where there is no page to ask, a guess decides. */
export function IsCss(property: string, value: unknown, guess: RegExp): boolean {
    if (typeof value !== "string" || NEEDS_A_PAGE.test(value)) return false;
    return typeof CSS === "undefined" ? guess.test(value) : CSS.supports(property, value);
}

/**
 * Reads names, hexadecimal digits, `rgb()` and `hsl()` anywhere, and every other CSS colour where there is a canvas to paint it.
 * @returns null if the text is no colour
 */
export function ParseCssColor(css: string): Color4 | null {
    const text = css.trim().toLowerCase();
    const digits = /^#((?:[\da-f]{3,4}){1,2})$/.exec(text)?.[1] ?? DigitsOfColorName(text);
    return (digits ? FromDigits(digits) : FromFunction(text)) ?? Paint(text);
}

function FromDigits(digits: string): Color4 | null {
    if (digits.length === 7) return null;
    const long = digits.length <= 4 ? digits.replace(/./g, "$&$&") : digits;
    return Color4.FromHexString(`#${long.padEnd(8, "f")}`);
}

function FromFunction(text: string): Color4 | null {
    const [, name, inside] = /^(rgb|hsl)a?\((.*)\)$/.exec(text) ?? [];
    const parts = inside?.trim().split(/\s*[,/]\s*|\s+/) ?? [];
    if (parts.length !== 3 && parts.length !== 4) return null;
    const [first, second, third, alpha = "1"] = parts;
    const channels =
        name === "rgb"
            ? [first, second, third].map((part) => ShareOf(part, 255))
            : FromHsl(HueOf(first), ShareOf(second, 100), ShareOf(third, 100));
    const numbers = [...channels, ShareOf(alpha, 1)];
    return numbers.every(Number.isFinite) ? Color4.FromArray(numbers) : null;
}

/** A number out of `whole`, or a percentage, as 0 to 1. */
function ShareOf(part: string, whole: number): number {
    const share = part.endsWith("%") ? Number(part.slice(0, -1) || NaN) / 100 : Number(part || NaN) / whole;
    return Math.min(Math.max(share, 0), 1);
}

/** In degrees. */
function HueOf(part: string): number {
    const [, number, unit] = /^(.*?)([a-z]*)$/.exec(part) ?? [];
    return Number(number || NaN) * (DEGREES_IN[unit] ?? NaN);
}

/** Each channel is at its highest within 60° of its own hue, and falls to its lowest over the next 60°. */
function FromHsl(hue: number, saturation: number, lightness: number): number[] {
    const reach = saturation * Math.min(lightness, 1 - lightness);
    return [0, 120, 240].map((own) => {
        const apart = Math.abs(((((hue - own) % 360) + 540) % 360) - 180);
        return lightness + reach * Math.min(Math.max((90 - apart) / 30, -1), 1);
    });
}

function Paint(text: string): Color4 | null {
    if (typeof OffscreenCanvas === "undefined" || typeof CSS === "undefined" || !IsCss("color", text, /./)) return null;
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    if (!pen) return null;
    pen.fillStyle = text;
    pen.fillRect(0, 0, 1, 1);
    return Color4.FromArray([...pen.getImageData(0, 0, 1, 1).data].map((byte) => byte / 255));
}
