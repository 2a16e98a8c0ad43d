import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { createElement, Fragment, type ReactElement } from "react";
import { Definitions } from "../../behaviors/list.js";
import type { BehaviorDefinition, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { AsListed, RivalOn } from "../../core/saving/savedBehavior.js";
import { EditableNames } from "../../settings/schema.js";
import { Applies, InspectedOn, type Inspected } from "./inspected.js";
import type { Pane } from "./pane.js";
import { InWords, Row } from "./rows.js";
import { Ui } from "./ui.js";

export interface SectionProps {
    node: TransformNode;
    pane: Pane;
    select: (node: Node) => void;
}

/** The contents of the Billboard section: an editor for each behaviour, and offers of those that the node has room for. */
export function Section(props: SectionProps): ReactElement {
    const { node, pane } = props;
    Ui.useObservableState(pane.getVersion, pane.changed);
    const editors = InspectedOn(node).flatMap((inspected) => Editor(props, inspected));
    const offers = Definitions.flatMap((definition) => Offers(props, definition));
    return createElement(Fragment, null, [...editors, ...offers]);
}

function Offers({ node, pane }: SectionProps, definition: BehaviorDefinition): ReactElement[] {
    if (RivalOn(node, definition.Behavior._schema)) return [];
    return (definition.offers?.(node) ?? []).flatMap(({ label, help, add }) => [
        createElement(Ui.ButtonLine, { key: label, label, title: help, onClick: () => pane.attempt(label, add) }),
        ...NoticeBelow(pane, label),
    ]);
}

function Editor(props: SectionProps, inspected: Inspected): ReactElement[] {
    const { node, pane } = props;
    const { behavior, definition } = inspected;
    const { type, title, standsBeside } = behavior._kitStore.schema;
    const show = (where: string, items: PanelItem[] = []) =>
        items.flatMap((item, index) => Item(pane, `${type} ${where} ${index}`, item));
    const copy = `${type} copy`;
    const remove = `Remove ${InWords(title).toLowerCase()}`;
    const heading = createElement("h4", { key: type, style: { margin: "12px 0 4px" } }, InWords(title));
    return [
        ...(standsBeside ? [heading] : []),
        ...show("header", definition.header?.(behavior, node)),
        ...Rows(props, inspected),
        ...show("footer", definition.footer?.(behavior, node)),
        ...Button(pane, copy, "Copy code", () => void pane.copyCode(copy, node, inspected)),
        ...Button(pane, remove, remove, () => pane.attempt(remove, () => node.removeBehavior(AsListed(node, behavior)))),
    ];
}

function Rows({ node, pane, select }: SectionProps, { behavior, definition }: Inspected): ReactElement[] {
    const store = behavior._kitStore;
    const { schema, values } = store;
    const names = EditableNames(schema).filter((name) => Applies(definition, name, values, node));
    return names.flatMap((name) => {
        const id = `${schema.type}.${name}`;
        const row = createElement(Row, {
            // The Inspector's editors keep what was typed into them until they are replaced.
            key: `${node.uniqueId} ${id} ${pane.refusals.get(id) ?? 0}`,
            id,
            node,
            help: definition.hints[name].help,
            setting: schema.settings[name],
            value: values[name],
            onChange: (value) => pane.attempt(id, () => store.set({ [name]: value })),
            onLink: select,
        });
        return [row, ...NoticeBelow(pane, id)];
    });
}

function Item(pane: Pane, id: string, item: PanelItem): ReactElement[] {
    switch (item.kind) {
        case "message":
            return [createElement(Ui.MessageBar, { key: id, intent: item.intent, title: item.title, message: item.message })];
        case "image":
            return [
                createElement("img", { key: id, alt: item.label, src: item.url, style: { width: "100%", background: "#888" } }),
            ];
        case "button":
            return Button(pane, id, item.label, () => pane.attempt(id, item.press));
        case "list": {
            const { label, value } = item;
            const options = item.options.map((option) => ({ label: option, value: option }));
            const onChange = (chosen: string) => pane.attempt(id, () => item.change(chosen));
            // The dropdown remembers its last value, so other options need another dropdown.
            const key = [id, ...item.options].join();
            return [createElement(Ui.StringDropdownPropertyLine, { key, uniqueId: id, label, options, value, onChange })];
        }
        case "slider": {
            const { label, value, max } = item;
            const onChange = (chosen: number) => pane.attempt(id, () => item.change(chosen));
            return [
                createElement(Ui.SyncedSliderPropertyLine, {
                    key: id,
                    uniqueId: id,
                    label,
                    min: 0,
                    max,
                    step: 0.01,
                    value,
                    onChange,
                }),
            ];
        }
    }
}

function Button(pane: Pane, id: string, label: string, onClick: () => void): ReactElement[] {
    return [createElement(Ui.ButtonLine, { key: id, uniqueId: id, label, onClick }), ...NoticeBelow(pane, id)];
}

function NoticeBelow({ notice }: Pane, id: string): ReactElement[] {
    if (notice?.below !== id) return [];
    const { intent, title, message } = notice;
    return [createElement(Ui.MessageBar, { key: "notice", intent, title, message })];
}
