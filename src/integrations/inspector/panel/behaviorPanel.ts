import { createElement, Fragment, type ReactElement } from "react";
import type { PanelItem } from "../../../core/editing/behaviorDefinition.js";
import type { Group } from "../../../core/editing/groups.js";
import { SameValue } from "../../../settings/check.js";
import { EditableNames } from "../../../settings/schema.js";
import { CodeForSetting, PageHasGlobals } from "../edits/code.js";
import { Applies, InWords, NounFor, type Inspected } from "../edits/inspected.js";
import { ChangeSettings, RemoveBehavior, ResetChanges } from "../edits/operations.js";
import { HandlesOf } from "../viewport/handleKinds.js";
import { FileRow } from "./fileRow.js";
import { List, type RowProps } from "./line.js";
import { Buttons, Fold, Message, NoticeBelow, WideButton, type Context } from "./parts.js";
import { Row } from "./rows.js";
import { Ui } from "./ui.js";

const HEADING_STYLE = {
    margin: "10px 0 4px",
    padding: "5px 8px",
    // The first heading leaves room for the Undo button above it.
    scrollMarginTop: 80,
    borderRadius: "var(--borderRadiusMedium)",
    background: "var(--colorNeutralBackground3)",
    font: "var(--fontWeightSemibold) var(--fontSizeBase300) var(--fontFamilyBase)",
};

/** One behaviour: its heading, its files, its first rows, its groups, and the buttons that act on all of it. */
export function BehaviorPanel(context: Context, inspected: Inspected): ReactElement {
    const { node, pane } = context;
    const { behavior, definition } = inspected;
    const { schema, values } = behavior._kitStore;
    const reveal = (heading: HTMLElement | null) => {
        if (!heading || pane.toReveal !== schema.type) return;
        pane.toReveal = null;
        heading.scrollIntoView({ block: "start" });
        // The button that was pressed has gone.
        heading.focus({ preventScroll: true });
    };
    const editable = EditableNames(schema).filter((name) => Applies(definition, name, values, node));
    const groups = definition.groups ?? [];
    const first = editable.filter((name) => !groups.some(({ names }) => names.includes(name)));
    const rowsOf = (names: readonly string[]) => names.map((name) => SettingRow(context, inspected, name));
    const itemsOf = (where: string, items: PanelItem[] = []) =>
        items.map((item, index) => Item(context, inspected, `${schema.type} ${where} ${index}`, item));
    return createElement(
        "section",
        { key: `${node.uniqueId} ${schema.type}`, "aria-label": InWords(schema.title) },
        createElement("h4", { ref: reveal, tabIndex: -1, style: HEADING_STYLE }, InWords(schema.title)),
        rowsOf(schema.files),
        itemsOf("header", definition.header?.(behavior, node)),
        rowsOf(first),
        itemsOf("footer", definition.footer?.(behavior, node)),
        groups.map((group) => GroupFold(context, inspected, group, editable)),
        WholeButtons(context, inspected)
    );
}

function GroupFold(context: Context, inspected: Inspected, group: Group, editable: readonly string[]): ReactElement | null {
    const names = group.names.filter((name) => editable.includes(name));
    if (names.length === 0) return null;
    const changed = names.filter((name) => IsChanged(inspected, name)).length;
    const id = `${inspected.behavior._kitStore.schema.type} ${group.title}`;
    const folding = { id, title: group.title, note: changed > 0 ? `${changed} changed` : "", startsOpen: group.isOpen ?? false };
    return Fold(context.pane, folding, () => names.map((name) => SettingRow(context, inspected, name)));
}

function IsChanged({ behavior }: Inspected, name: string): boolean {
    const { schema, values } = behavior._kitStore;
    return !SameValue(schema.settings[name], values[name], schema.defaults[name]);
}

function SettingRow(context: Context, inspected: Inspected, name: string): ReactElement {
    const { node, pane } = context;
    const { behavior, definition } = inspected;
    const { schema, values } = behavior._kitStore;
    const setting = schema.settings[name];
    const { help, words, start } = definition.hints[name];
    const id = `${schema.type}.${name}`;
    const refused = pane.refusedAt(id);
    const onChange = (value: unknown, typed?: string) => pane.change(id, setting.label, inspected, { [name]: value }, typed);
    const props: RowProps = {
        context,
        id,
        setting,
        help,
        words,
        value:
            refused?.changes && refused.typed === undefined && setting.kind !== "custom" ? refused.changes[name] : values[name],
        start: start && (() => start(node, values as never)),
        onChange,
        onReset: IsChanged(inspected, name) ? () => onChange(schema.defaults[name]) : undefined,
        onCopy: () => CodeForSetting(node, inspected, name, PageHasGlobals()),
        handle: HandlesOf(inspected, node, pane).find((handle) => handle.name === name && handle.isOptional)?.id,
    };
    const chooser = definition.files?.[name];
    return chooser ? FileRow(props, inspected, name, chooser) : createElement(Row, { ...props, key: id });
}

function Item(context: Context, inspected: Inspected, id: string, item: PanelItem): ReactElement {
    const { node, pane } = context;
    switch (item.kind) {
        case "message": {
            const bar = Message(item.intent, item.title, item.message);
            return createElement("div", { key: id, style: { margin: "2px 0", overflowWrap: "anywhere" } }, bar);
        }
        case "image":
            return createElement("img", {
                key: id,
                alt: item.label,
                src: item.url,
                style: { width: "100%", background: "#888" },
            });
        case "button":
            return WideButton(pane, id, { label: item.label, onClick: () => pane.attempt(id, item.label, node, item.press) });
        case "list": {
            const { label, options } = item;
            const choose = (index: number) => pane.attempt(id, `Change ${label}`, node, () => item.change(options[index]));
            const list = List(pane.keyOf(id), options, options.indexOf(item.value), choose);
            return createElement(
                Fragment,
                { key: id },
                createElement(Ui.PropertyLine, { label, uniqueId: id }, list),
                NoticeBelow(pane, id)
            );
        }
        case "row": {
            const { setting, help, value } = item;
            const onChange = (next: unknown) => {
                const change = () => {
                    const request = item.change(next);
                    if (request) void pane.changeWhenOpen(id, setting.label, inspected, request);
                };
                pane.attempt(id, `Change ${setting.label}`, node, change, pane.gestureOf(id));
            };
            const onReset = SameValue(setting, value, setting.default) ? undefined : () => onChange(setting.default);
            return createElement(Row, { key: id, context, id, setting, help, value, onChange, onReset });
        }
    }
}

function WholeButtons({ node, pane, commands }: Context, inspected: Inspected): ReactElement {
    const { schema } = inspected.behavior._kitStore;
    const id = `${schema.type} buttons`;
    const noun = NounFor(schema);
    const reset = () => ChangeSettings(node, inspected, ResetChanges(inspected));
    const buttons = Buttons(
        {
            label: "Copy code",
            title: "Copies the line that adds it.",
            onClick: () => void commands.copyCode(id, node, inspected),
        },
        {
            label: "Reset settings",
            title: "Gives it the defaults. It keeps its text, its files and what it points at.",
            disabledFocusable: Object.keys(ResetChanges(inspected)).length === 0,
            onClick: () => pane.attempt(id, `Reset ${noun}`, node, reset),
        },
        {
            label: `Remove ${noun}`,
            onClick: () => pane.attempt(id, `Remove ${noun}`, node, () => RemoveBehavior(node, inspected)),
        }
    );
    return createElement(Fragment, null, buttons, NoticeBelow(pane, id));
}
