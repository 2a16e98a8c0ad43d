import { createElement, type KeyboardEvent, type ReactElement, type SyntheticEvent } from "react";
import { HasTyping } from "../keyboard.js";
import type { Pane } from "../pane.js";
import { ReadTypedNumber, type Range } from "../wording.js";
import { Ui } from "./ui.js";

export interface NumberBoxProps {
    pane: Pane;
    /** The row that shows a refusal below it. */
    row: string;
    id: string;
    label: string;
    value: number;
    range: Range;
    step: number;
    onChange: (value: number) => void;
}

/** The Inspector's boxes work these out. */
const ARITHMETIC = /^[\d\s.()+*/-]*[\d)]\s*[+*/-][\d\s.()+*/-]*[\d)]\s*$/;

/** The decimals that the Inspector's boxes show. */
export function AsShown(value: number): number {
    return Number(value.toFixed(4));
}

/**
 * The Inspector's box or slider for a number. By itself, that drops a bad text in silence, reads "0,5" as 5, and rounds the value when
 * the focus only passes through. So this reads the text first.
 */
export function NumberBox({ pane, row, id, label, value, range, step, onChange }: NumberBoxProps): ReactElement {
    const shown = AsShown(value);
    const isRefused = () => pane.refusedAt(row)?.box === id;
    const enter = (event: SyntheticEvent) => {
        const input = event.target as HTMLInputElement;
        if (input.type === "range") return;
        if (!HasTyping(input) && !isRefused()) {
            input.value = String(shown);
            return;
        }
        const number = ARITHMETIC.test(input.value) ? null : ReadTypedNumber(input.value, label, range);
        if (typeof number === "string") {
            // The box never hears of it, and so keeps the text.
            event.stopPropagation();
            return pane.refuse(row, number, { box: id });
        }
        pane.acceptBox(id);
        if (number === null) return pane.refresh();
        input.value = String(number);
        onChange(number);
    };
    const onKeyDownCapture = (event: KeyboardEvent) => {
        if (event.key === "Enter") enter(event);
    };

    const { min, max, unit, integer } = range;
    // The steps of a slider or an arrow key have rounding errors.
    const onMoved = (moved: number) => onChange(Number(moved.toPrecision(12)));
    const props = { value: shown, min, max, step, unit, onChange: onMoved };
    const hasSlider = min !== undefined && max !== undefined && !integer;
    return createElement(
        "div",
        {
            key: pane.keyOf(id),
            role: "group",
            "aria-label": label,
            style: { flex: 1, minWidth: 0 },
            onKeyDownCapture,
            onBlurCapture: enter,
            onFocusCapture: (event: SyntheticEvent) => isRefused() && event.stopPropagation(),
        },
        hasSlider ? createElement(Ui.SyncedSliderInput, { ...props, compact: true }) : createElement(Ui.SpinButton, props)
    );
}
