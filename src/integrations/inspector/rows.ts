import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3, type Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { createElement, Fragment, type ReactElement } from "react";
import { IsNode, NullIfZero } from "../../settings/check.js";
import type { ColorSetting, CustomSetting, NumberSetting, PlaceSetting, Setting } from "../../settings/setting.js";
import { Ui } from "./ui.js";

export interface RowProps {
    /** Two behaviours on a node may have rows with one label. */
    id: string;
    node: Node;
    help: string;
    setting: Setting;
    value: unknown;
    onChange: (value: unknown) => void;
    onLink: (node: Node) => void;
}

/** What a number that is unlimited or automatic starts from when its checkbox is ticked. */
const FIRST_VALUE = 10;

/** The editor for one setting, chosen by its kind in the settings table. */
export function Row(props: RowProps): ReactElement {
    const { id, help, setting, value, onChange } = props;
    const line = { label: setting.label, uniqueId: id, description: help, onChange };
    switch (setting.kind) {
        case "boolean":
            return createElement(Ui.SwitchPropertyLine, { ...line, value: value as boolean });
        case "choice": {
            const options = setting.choices.map((choice) => ({ label: InWords(choice), value: choice }));
            return createElement(Ui.StringDropdownPropertyLine, { ...line, options, value: value as string });
        }
        case "color":
            if (setting.form === "color4") return createElement(Ui.Color4PropertyLine, { ...line, value: value as Color4 });
            return createElement(TextRow, { ...props, setting });
        case "custom":
            if (setting.isMaterial) return createElement(MaterialRow, props);
            return createElement(TextRow, { ...props, setting });
        case "number":
            return createElement(NumberRow, { ...props, setting });
        case "direction":
        case "vector":
            return createElement(Ui.Vector3PropertyLine, {
                ...line,
                value: (value as Vector3 | null) ?? Vector3.Zero(),
                step: 0.1,
                onChange: (vector) => onChange(NullIfZero(setting, vector)),
            });
        case "offset":
            return createElement(Ui.Vector2PropertyLine, { ...line, value: value as Vector2 });
        case "place":
            return createElement(PlaceRow, { ...props, setting });
    }
}

/** Not the Inspector's own line for text, which would hand the id on to the page's element. */
function TextRow({
    id,
    help,
    setting: { label, text, kind },
    value,
    onChange,
}: RowProps & { setting: ColorSetting | CustomSetting }): ReactElement {
    const input = createElement(Ui.TextInput, {
        value: text?.write(value) ?? "",
        validateOnlyOnBlur: true,
        onChange: (typed) => onChange(text?.read(typed)),
    });
    const line = { label, uniqueId: id, description: `${help} ${text?.note}` };
    if (kind !== "color") return createElement(Ui.PropertyLine, line, input);
    const picker = createElement("input", {
        type: "color",
        "aria-label": `Pick ${label.toLowerCase()}`,
        value: AsHex(value as string | null),
        onChange: ({ target }: { target: HTMLInputElement }) => onChange(target.value),
        style: { flex: "0 0 28px", width: 28, padding: 0, border: 0, background: "none" },
    });
    return createElement(Ui.PropertyLine, line, createElement("div", { style: { display: "flex", gap: 4 } }, picker, input));
}

/** A page's colour picker takes only `#rrggbb`, which is how a canvas gives back any opaque colour. */
function AsHex(colour: string | null): string {
    const pen = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
    pen.fillStyle = colour ?? "#000";
    const channels = /^rgba\((\d+), (\d+), (\d+)/.exec(pen.fillStyle)?.slice(1);
    return channels ? `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}` : pen.fillStyle;
}

/** A material that a file names and the scene lacks shows as none. */
function MaterialRow({ id, node, help, setting: { label }, value, onChange, onLink }: RowProps): ReactElement {
    const scene = node.getScene();
    const picker = createElement(Ui.MaterialSelector, {
        scene,
        value: (value as Partial<Material> | null)?.getScene ? (value as Material) : null,
        defaultValue: null,
        onChange,
        // The Inspector selects a material as it does a node.
        onLink: (material) => onLink(material as object as Node),
    });
    return createElement(Ui.PropertyLine, { label, uniqueId: id, description: help }, picker);
}

function NumberRow({ id, help, setting, value, onChange }: RowProps & { setting: NumberSetting }): ReactElement {
    const [toDegrees, toRadians, inDegrees] = Ui.useAngleConverters();
    const toShown = (number: number) => (setting.angle ? toDegrees(number) : number);
    const { min, max } = setting;
    const unset = setting.unlimited ? Infinity : setting.default;
    // Rounding on the way back from degrees must not push the end of the range out of it.
    const fromShown = (shown: number) => (setting.angle ? Math.min(toRadians(shown), max ?? Infinity) : shown);
    const angleUnit = inDegrees ? "°" : "rad";
    const isWhole = setting.integer || (setting.angle && inDegrees);
    const fractionalStep = max === undefined ? 0.1 : 0.01;
    const line = {
        label: setting.label,
        uniqueId: id,
        description: help,
        min: min === undefined ? undefined : toShown(min),
        max: max === undefined ? undefined : toShown(max),
        unit: setting.angle ? angleUnit : undefined,
        step: isWhole ? 1 : fractionalStep,
        onChange: (shown: number | null) => onChange(shown === null ? unset : fromShown(shown)),
    };
    if (max !== undefined && !setting.integer)
        return createElement(Ui.SyncedSliderPropertyLine, { ...line, value: toShown(value as number) });
    const nullable = !Number.isFinite(unset);
    const shown = Number.isFinite(value) ? toShown(value as number) : null;
    return createElement(Ui.NumberInputPropertyLine, {
        ...line,
        value: shown,
        ...(nullable && { nullable, defaultValue: FIRST_VALUE }),
    });
}

/** A node picker, with a switch to give a point instead. */
function PlaceRow(props: RowProps & { setting: PlaceSetting }): ReactElement {
    const { id, node, help: description, value, onChange, onLink } = props;
    const { label, isNodeOnly } = props.setting;
    const isPoint = value !== null && !IsNode(value);
    const picker = createElement(Ui.NodeSelector, {
        scene: node.getScene(),
        value: isPoint ? null : value,
        defaultValue: null,
        filter: (other) => other !== node,
        onChange,
        onLink,
    });
    const pickerLine = createElement(Ui.PropertyLine, { label, uniqueId: id, description }, picker);
    if (isNodeOnly) return pickerLine;
    return createElement(
        Fragment,
        null,
        isPoint
            ? createElement(Ui.Vector3PropertyLine, {
                  label,
                  uniqueId: id,
                  description,
                  value: new Vector3().copyFrom(value as Vector3),
                  onChange,
              })
            : pickerLine,
        createElement(Ui.SwitchPropertyLine, {
            label: `${label} is a point`,
            uniqueId: `${id} is a point`,
            description: "Use a fixed point in the world in place of a node.",
            value: isPoint,
            onChange: (on) => onChange(on ? PositionOf(value as Node | null) : null),
        })
    );
}

function PositionOf(node: Node | null): Vector3 {
    return node ? node.getWorldMatrix().getTranslation() : Vector3.Zero();
}

/** "View plane" for "viewPlane". */
export function InWords(name: string): string {
    return name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
