import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { createElement, Fragment, type ReactElement } from "react";
import type { KitBehavior } from "../behaviors/kitBehavior.js";
import { GetBillboard } from "../behaviors/getBillboard.js";
import { IsMesh } from "../babylon/nodes.js";
import { ImpostorBehavior } from "../behaviors/impostorBehavior.js";
import { HintOf } from "../settings/hints.js";
import { EditableNames } from "../settings/table.js";
import { ConvertBillboardMode } from "./conversion.js";
import { ImpostorOf, ImpostorPanel } from "./impostorPanel.js";
import { ExplainLabel } from "./labelGuide.js";
import { ThinInstancePathOf, type Pane } from "./pane.js";
import { AddPreset, Presets } from "./presets.js";
import { Row } from "./rows.js";
import { Ui } from "./ui.js";

export interface SectionProps {
    node: TransformNode;
    pane: Pane;
    select: (node: Node) => void;
}

/** The contents of the Billboard section. */
export function Section(props: SectionProps): ReactElement {
    const { node, pane } = props;
    Ui.useObservableState(pane.getVersion, pane.changed);
    const behavior = GetBillboard(node) ?? ImpostorOf(node);
    return createElement(Fragment, null, behavior ? Editor(props, behavior) : Offers(props));
}

function Offers({ node, pane }: SectionProps): ReactElement[] {
    const offer = (label: string, title: string, add: () => void) =>
        createElement(Ui.ButtonLine, { key: label, label, title, onClick: () => pane.attempt(add) });
    const presets = Presets.map((preset) => offer(preset.label, preset.help, () => AddPreset(node, preset)));
    const conversion = offer("Convert billboardMode", "Replaces the built-in mode by a behaviour that looks the same.", () =>
        ConvertBillboardMode(node)
    );
    const impostor = offer("Add impostor", "Draws it, and its copies, as a lit billboard when far away.", () =>
        node.addBehavior(new ImpostorBehavior())
    );
    return [...Notices(pane, "error"), ...(node.billboardMode !== 0 ? [conversion] : []), ...presets, impostor];
}

function Editor({ node, pane, select }: SectionProps, behavior: KitBehavior<object>): ReactElement[] {
    const { schema, values } = behavior._store;
    const hasThinInstances = IsMesh(node) && node.hasThinInstances;
    const names = EditableNames(schema).filter(
        (name) => (HintOf(schema, name).applies?.(values) ?? true) && (name !== "thinInstances" || hasThinInstances)
    );
    const rows = names.flatMap((name) => [
        createElement(Row, {
            // The Inspector's editors keep what was typed into them until they are replaced.
            key: `${node.uniqueId} ${name} ${pane.refusals.get(name) ?? 0}`,
            node,
            help: HintOf(schema, name).help,
            setting: schema.settings[name],
            value: values[name],
            onChange: (value) => pane.attempt(() => behavior.set({ [name]: value }), name),
            onLink: select,
        }),
        ...(pane.refused === name ? Notices(pane, "error") : []),
    ]);
    const path = ThinInstancePathOf(node);
    const impostor = ImpostorOf(node);
    const explanation = ExplainLabel(node);
    return [
        ...(explanation ? [createElement(Ui.MessageBar, { key: "label", intent: "info", ...explanation })] : []),
        ...rows,
        ...(impostor ? ImpostorPanel(node, impostor) : []),
        ...(path
            ? [
                  createElement(Ui.MessageBar, {
                      key: "path",
                      intent: "info",
                      title: path.path === "cpu" ? "On the CPU" : "In the shader",
                      message: path.reason,
                  }),
              ]
            : []),
        createElement(Ui.ButtonLine, { key: "copy", label: "Copy code", onClick: () => void pane.copyCode(node) }),
        ...Notices(pane, "success", "info"),
        createElement(Ui.ButtonLine, {
            key: "remove",
            label: impostor ? "Remove impostor" : "Remove billboard",
            onClick: () => pane.attempt(() => node.removeBehavior(behavior)),
        }),
    ];
}

function Notices({ notice }: Pane, ...intents: string[]): ReactElement[] {
    return notice && intents.includes(notice.intent) ? [createElement(Ui.MessageBar, { key: "notice", ...notice })] : [];
}
