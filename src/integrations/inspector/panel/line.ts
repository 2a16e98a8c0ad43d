import { createElement, Fragment, type ReactElement, type ReactNode } from "react";
import type { Hint } from "../../../core/editing/hints.js";
import type { Setting } from "../../../settings/setting.js";
import { Flex, Icons, NoticeBelow, type Context } from "./parts.js";
import { Ui } from "./ui.js";

export interface RowProps<Kind extends Setting = Setting> {
    context: Context;
    /** Two behaviours on a node may have rows with one label. */
    id: string;
    setting: Kind;
    help: string;
    value: unknown;
    words?: Hint<never>["words"];
    /** The value that an unset number starts from. */
    start?: () => number;
    /** @param typed the text that the value was read from */
    onChange: (value: unknown, typed?: string) => void;
    /** Only a row that differs from its default has this. */
    onReset?: () => void;
    /** Gives the line of code that the Inspector's own copy button copies. */
    onCopy?: () => string;
    /** The id of a handle that is off until it is asked for. */
    handle?: string;
}

/** The width of the Inspector's own editors. */
const EDITOR_WIDTH = 150;

/** A label and an editor, with the mark and the reset of a changed value, and the row's notice below it. */
export function Line(
    props: RowProps,
    editor: ReactNode,
    more: { note?: string; expandedContent?: ReactElement } = {}
): ReactElement {
    const { context, id, setting, help, onReset, onCopy, handle } = props;
    const { pane } = context;
    const { label } = setting;
    const small = { minWidth: 22, width: 22, padding: 0, marginRight: 3, flex: "none" };
    const reset = () => {
        pane.say(null);
        onReset?.();
    };
    const title = `Reset ${label}`;
    const resetButton =
        onReset &&
        createElement(Ui.Button, {
            title,
            "aria-label": title,
            icon: Icons.reset,
            appearance: "transparent",
            style: small,
            onClick: reset,
        });
    const isHandleOn = pane.chosenHandle === handle;
    const dragTitle = `Drag ${label} in the viewport`;
    const handleButton =
        handle &&
        createElement(Ui.Button, {
            title: dragTitle,
            "aria-label": dragTitle,
            "aria-pressed": isHandleOn,
            icon: Icons.handle,
            appearance: isHandleOn ? "primary" : "transparent",
            style: small,
            onClick: () => pane.chooseHandle(isHandleOn ? null : handle),
        });
    const { note, expandedContent } = more;
    const description = note ? `${help} ${note}` : help;
    const line = createElement(
        Ui.PropertyLine,
        { label, uniqueId: id, description, onCopy, expandedContent },
        Flex({ gap: 0 }, resetButton, handleButton, editor)
    );
    const mark = `2px solid ${onReset ? "var(--colorBrandForeground1)" : "transparent"}`;
    const style = { borderLeft: mark, marginLeft: -6, paddingLeft: 4 };
    return createElement(
        Fragment,
        null,
        createElement("div", { role: "group", "aria-label": `${label} row`, style }, line),
        NoticeBelow(pane, id)
    );
}

/** Editors side by side, as wide as one of the Inspector's own. */
export function Field(...editors: ReactNode[]): ReactElement {
    return Flex({ width: EDITOR_WIDTH, flex: "0 1 auto", justifyContent: "flex-end" }, ...editors);
}

/** Gives an editor of the Inspector's the rest of its field. */
export function Filling(editor: ReactElement): ReactElement {
    return createElement("div", { style: { flex: 1, minWidth: 0 } }, editor);
}

/** @param labels each is made unique, because the Inspector's list tells its options apart by them */
export function List(key: string, labels: readonly string[], chosen: number, onChange: (index: number) => void): ReactElement {
    const counts = new Map<string, number>();
    const options = labels.map((label, index) => {
        const count = (counts.get(label) ?? 0) + 1;
        counts.set(label, count);
        return { label: count > 1 ? `${label} (${count})` : label, value: String(index) };
    });
    const list = createElement(Ui.StringDropdown, {
        key,
        options,
        value: String(chosen),
        onChange: (index) => onChange(Number(index)),
    });
    return Field(Filling(list));
}
