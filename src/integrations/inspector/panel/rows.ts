import type { Material } from "@babylonjs/core/Materials/material.js";
import { Color4, type Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { createElement, Fragment, type ReactElement } from "react";
import { IsNode, NullIfZero } from "../../../settings/check.js";
import { ParseCssColor } from "../../../settings/cssColor.js";
import type { ColorSetting, CustomSetting, NumberSetting, PlaceSetting } from "../../../settings/setting.js";
import { InWords } from "../edits/inspected.js";
import { Field, Filling, Line, List, type RowProps } from "./line.js";
import { AsShown, NumberBox } from "./numberBox.js";
import { SOFT_TEXT } from "./parts.js";
import { Ui } from "./ui.js";

/** What stands in a box for an image that the value holds whole. */
const EMBEDDED = "(an embedded image)";

/** The editor for one setting, chosen by its kind in the settings table. */
export function Row(props: RowProps): ReactElement {
    const { context, id, setting, value, words, onChange } = props;
    const key = context.pane.keyOf(id);
    const listOf = (choices: readonly string[], chosen: unknown, choose: (choice: string) => void) =>
        Line(
            props,
            List(key, choices.map(InWords), choices.indexOf(chosen as string), (index) => choose(choices[index]))
        );
    switch (setting.kind) {
        case "boolean":
            return Line(props, createElement(Ui.Switch, { key, value: value as boolean, onChange }));
        case "choice":
            return listOf(setting.choices, value, onChange);
        case "color":
            return ColorRow({ ...props, setting });
        case "custom":
            if (setting.isMaterial) return MaterialRow(props);
            if (words) return listOf(words, setting.text?.write(value), (word) => onChange(setting.text?.read(word)));
            return Line(props, Field(TextBox({ ...props, setting })), { note: setting.text?.note });
        case "number":
            return createElement(NumberRow, { ...props, setting });
        case "direction":
        case "vector":
            return VectorRow({ ...props, onChange: (vector) => onChange(NullIfZero(setting, vector)) }, value as Vector3 | null);
        case "offset":
            return VectorRow(props, value as Vector2);
        case "place":
            return PlaceRow({ ...props, setting });
    }
}

function TextBox({ context: { pane }, id, setting, value, onChange }: RowProps<ColorSetting | CustomSetting>): ReactElement {
    const { label, text } = setting;
    const written = pane.refusedAt(id)?.typed ?? text?.write(value) ?? "";
    const box = createElement(Ui.TextInput, {
        key: pane.keyOf(id),
        "aria-label": label,
        value: /^data:image\/.{100}/.test(written) ? EMBEDDED : written,
        validateOnlyOnBlur: true,
        onChange: (typed) => onChange(text?.read(typed), typed),
    });
    return Filling(box);
}

function ColorRow(props: RowProps<ColorSetting>): ReactElement {
    const { setting, value, onChange } = props;
    const parsed = typeof value === "string" ? ParseCssColor(value) : (value as Color4 | null);
    const color = parsed ?? new Color4(0, 0, 0, 1);
    // Some of the picker's fields give a colour with no alpha.
    const pick = (picked: Color3 | Color4) => {
        const channels = [picked.r, picked.g, picked.b, "a" in picked ? picked.a : color.a];
        onChange(Color4.FromArray(channels.map((channel) => Number(channel.toFixed(3)))));
    };
    const picker = createElement(Ui.ColorPickerPopup, { "aria-label": `Pick ${setting.label}`, value: color, onChange: pick });
    return Line(props, Field(createElement("div", { style: { flex: "none", padding: 2 } }, picker), TextBox(props)), {
        note: setting.text?.note,
    });
}

/** A material that a file names and the scene lacks shows as none. */
function MaterialRow(props: RowProps): ReactElement {
    const { context, value, onChange } = props;
    const scene = context.node.getScene();
    const picker = createElement(Ui.MaterialSelector, {
        // The picker lists the scene's materials only once.
        key: scene.materials.length,
        scene,
        value: (value as Partial<Material> | null)?.getScene ? (value as Material) : null,
        defaultValue: null,
        onChange,
        // The Inspector selects a material as it does a node.
        onLink: (material) => context.select(material as object as Node),
    });
    return Line(props, Field(picker));
}

function NumberRow(props: RowProps<NumberSetting>): ReactElement {
    const { context, id, setting, value, start, onChange } = props;
    const [toDegrees, toRadians, inDegrees] = Ui.useAngleConverters();
    const { label, min, max, angle, integer, positive } = setting;
    const toShown = (number: number) => AsShown(angle ? toDegrees(number) : number);
    // Rounding on the way back from degrees must not push the end of the range out of it.
    const fromShown = (shown: number) => Math.min(angle ? toRadians(shown) : shown, max ?? Infinity);
    const angleUnit = inDegrees ? "°" : "rad";
    const range = { min: min && toShown(min), max: max && toShown(max), unit: angle ? angleUnit : undefined, integer, positive };
    const fractionalStep = max === undefined ? 0.1 : 0.01;
    const step = integer || (angle && inDegrees) ? 1 : fractionalStep;
    const isSet = Number.isFinite(value);
    const editor = isSet
        ? NumberBox({
              pane: context.pane,
              row: id,
              id,
              label,
              value: toShown(value as number),
              range,
              step,
              onChange: (shown) => onChange(fromShown(shown)),
          })
        : createElement("span", { style: { ...SOFT_TEXT, flex: 1 } }, value === null ? "Automatic" : "No limit");

    const unset = setting.unlimited ? Infinity : setting.default;
    if (Number.isFinite(unset)) return Line(props, Field(editor));
    const tick = (isTicked: boolean) => onChange(isTicked ? (start?.() ?? setting.default) : unset);
    return Line(props, Field(createElement(Ui.Checkbox, { value: isSet, onChange: tick }), editor));
}

/** A summary that unfolds into a box for each coordinate. An edit changes that coordinate alone. */
function VectorRow(props: RowProps, vector: Vector2 | Vector3 | null): ReactElement {
    const { context, id, setting, onChange } = props;
    const parts: number[] = vector?.asArray() ?? [0, 0, 0];
    const Vector = parts.length === 2 ? Vector2 : Vector3;
    const lines = parts.map((value, index) => {
        const letter = "XYZ"[index];
        const box = NumberBox({
            pane: context.pane,
            row: id,
            id: `${id}.${letter}`,
            label: `${setting.label} ${letter}`,
            value,
            range: {},
            step: 0.1,
            onChange: (part) => onChange(Vector.FromArray(parts.with(index, part))),
        });
        return createElement(Ui.PropertyLine, { label: letter, uniqueId: `${id}.${letter}` }, Field(box));
    });
    const summary = vector ? `[${parts.map((part) => Number(part.toFixed(2))).join(", ")}]` : "Unset";
    return Line(props, createElement("span", null, summary), { expandedContent: createElement(Fragment, null, ...lines) });
}

/** The picker sorts the scene's nodes again whenever it is given another filter. */
const filters = new WeakMap<Node, (other: Node) => boolean>();

/** A node picker, with a switch to give a point instead. */
function PlaceRow(props: RowProps<PlaceSetting>): ReactElement {
    const { context, id, setting, value, onChange } = props;
    const { node, select } = context;
    const scene = node.getScene();
    const isPoint = value !== null && !IsNode(value);
    const filter = filters.get(node) ?? ((other: Node) => other !== node);
    filters.set(node, filter);
    const picker = createElement(Ui.NodeSelector, {
        key: scene.meshes.length + scene.transformNodes.length,
        scene,
        value: isPoint ? null : value,
        defaultValue: null,
        filter,
        onChange,
        onLink: select,
    });
    const { x, y, z } = (isPoint ? value : Vector3.Zero()) as Vector3;
    const line = isPoint ? VectorRow(props, new Vector3(x, y, z)) : Line(props, Field(picker));
    if (setting.isNodeOnly) return line;

    const toggle = createElement(Ui.Switch, {
        value: isPoint,
        onChange: (isOn) => onChange(isOn ? FirstPoint(node, value as Node | null) : null),
    });
    const description = "Use a fixed point in the world in place of a node. The point has a handle in the viewport.";
    const toggleLine = createElement(
        Ui.PropertyLine,
        { label: `${setting.label} is a point`, uniqueId: `${id} is a point`, description },
        toggle
    );
    return createElement(Fragment, null, line, toggleLine);
}

/** Where the node that was chosen is, or else a place in view: from the node, a little toward the camera and to the right. */
function FirstPoint(node: Node, chosen: Node | null): Vector3 {
    const origin = (chosen ?? node).getWorldMatrix().getTranslation();
    const camera = node.getScene().activeCamera;
    if (chosen || !camera) return origin;
    const toCamera = camera.globalPosition.subtract(origin);
    return origin.add(toCamera.scale(0.25)).add(camera.getDirection(Vector3.Right()).scale(0.1 * toCamera.length()));
}
