// A stage on which labels are placed by pixels.
import { LabelBehavior, LabelSetBehavior, TextLabelBehavior } from "babylonjs-billboard-kit";
import { stage, v } from "./stage.js";

export const SIZE = 1080;
/** The pixels that a unit covers at the origin, 10 from the camera. */
export const UNIT = SIZE / (20 * Math.tan(0.4));
/** The side of the anchor that each place is on, right and down. */
export const PLACES = {
    center: [0, 0],
    top: [0, -1],
    bottom: [0, 1],
    left: [-1, 0],
    right: [1, 0],
    topLeft: [-1, -1],
    topRight: [1, -1],
    bottomLeft: [-1, 1],
    bottomRight: [1, 1],
};

/** `pointAt` takes pixels right of and below the centre, and `label` makes a 100 pixel square with its anchor there. */
export function labelStage(options) {
    const set = stage(options);
    const side = options?.rightHanded ? -1 : 1;
    const pointAt = ([x, y, z = 0]) => {
        const spread = (10 + z) / 10 / UNIT;
        return [side * x * spread, -y * spread, z];
    };
    const label = (settings = {}, pixels = [0, 0], transform = {}) => {
        const behavior = new LabelBehavior(settings);
        set.plane(null, { at: pointAt(pixels), ...transform }).addBehavior(behavior);
        return behavior;
    };
    return { ...set, pointAt, label };
}

export function textStage(options) {
    const set = labelStage(options);
    const add = (behavior, transform) => (set.node(null, transform).addBehavior(behavior), behavior);
    return {
        ...set,
        text: (settings, pixels = [0, 0]) =>
            add(new TextLabelBehavior({ text: "Nautilus", ...settings }), { at: set.pointAt(pixels) }),
        labelSet: (settings, transform = {}) => add(new LabelSetBehavior(settings), transform),
        item: (text, pixels, more) => ({ text, position: v(...set.pointAt(pixels)), ...more }),
    };
}

export const shownTexts = ({ shownItems }) => shownItems.map(({ item }) => item.text);
export const asArray = ({ x, y, width, height }) => [x, y, width, height];
export const shownOf = (...labels) => labels.map((label) => label.isShown);
