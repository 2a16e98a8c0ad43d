import { createElement, Fragment, type ReactElement, type SyntheticEvent } from "react";
import { Definitions } from "../../../behaviors/list.js";
import type { BehaviorDefinition } from "../../../core/editing/behaviorDefinition.js";
import { RivalOn } from "../../../core/saving/savedBehavior.js";
import { ApplicationsFor, APPLY, TOOLBAR } from "../commands.js";
import { InspectedOn, NounFor } from "../edits/inspected.js";
import { AddBehavior } from "../edits/operations.js";
import { MeshIndex } from "../edits/relatives.js";
import { KeepFocusNear, SECTION_CLASS, type Keyboard } from "../keyboard.js";
import { BehaviorPanel } from "./behaviorPanel.js";
import { Buttons, Fold, NoticeBelow, WideButton, type Context } from "./parts.js";
import { Ui } from "./ui.js";

/** The contents of the Billboard section: the commands, a panel for each behaviour, and offers of the others. */
export function Section(context: Context & { keyboard: Keyboard }): ReactElement {
    const { node, pane, keyboard } = context;
    Ui.useObservableState(pane.getVersion, pane.changed);
    // The pane may have been moved to a window of its own.
    const listen = (element: HTMLElement | null) => keyboard.listenIn(element?.ownerDocument.defaultView);
    const onClickCapture = ({ target }: SyntheticEvent) => KeepFocusNear(target as HTMLElement);
    if (node.isDisposed()) return createElement(Fragment, null);
    return createElement(
        "div",
        { className: SECTION_CLASS, ref: listen, onClickCapture, style: { paddingLeft: 6 } },
        Toolbar(context),
        InspectedOn(node).map((inspected) => BehaviorPanel(context, inspected)),
        Applications(context),
        Fold(pane, { id: "offers", title: "Add", startsOpen: true }, () => Definitions.flatMap((each) => Offers(context, each)))
    );
}

function Toolbar({ node, pane, commands }: Context): ReactElement {
    const { history, progress } = pane.editor;
    const stepButton = (label: string, step: { label: string } | undefined, keys: string, run: () => Promise<void>) => ({
        label,
        title: `${step ? `${label}: ${step.label}` : `Nothing to ${label.toLowerCase()}`} (${keys})`,
        disabledFocusable: !step || progress !== null,
        onClick: () => void run(),
    });
    const buttons = Buttons(
        stepButton("Undo", history.done.at(-1), "Ctrl or Cmd + Z", () => commands.undo()),
        stepButton("Redo", history.undone.at(-1), "Ctrl or Cmd + Shift + Z", () => commands.redo()),
        {
            label: "Copy settings",
            title: "Copies all of this node's behaviours to the clipboard.",
            disabledFocusable: InspectedOn(node).length === 0,
            onClick: () => void commands.copy(node),
        },
        {
            label: "Paste settings",
            title: "Gives this node the copied behaviours in place of its own.",
            onClick: () => void commands.paste(node),
        }
    );
    return createElement(Fragment, null, buttons, Progress(progress), NoticeBelow(pane, TOOLBAR));
}

function Progress(progress: number | null): ReactElement | null {
    if (progress === null) return null;
    const style = { width: "100%", accentColor: "var(--colorBrandBackground)" };
    return createElement("progress", { value: progress, "aria-label": "Changing nodes", style });
}

function Applications({ node, pane, commands }: Context): ReactElement | null {
    const { edited, progress, scene } = pane.editor;
    const applications = ApplicationsFor(node, new MeshIndex(scene), edited.has(node));
    if (applications.length === 0) return null;
    const isBare = InspectedOn(node).length === 0;
    const title = isBare
        ? "Removes their behaviours, as this node has none."
        : "Gives them this node's behaviours in place of their own.";
    const buttons = applications.map(({ label, kin }) =>
        WideButton(pane, `${APPLY} ${kin.one}`, {
            label,
            title,
            disabledFocusable: progress !== null,
            onClick: () => void commands.apply(node, kin),
        })
    );
    const content = () => createElement(Fragment, null, buttons, Progress(progress), NoticeBelow(pane, APPLY));
    return Fold(pane, { id: APPLY, title: isBare ? "Apply the removal" : "Apply", startsOpen: true }, content);
}

function Offers({ node, pane }: Context, definition: BehaviorDefinition): ReactElement[] {
    const schema = definition.Behavior._schema;
    const rival = RivalOn(node, schema)?._kitStore.schema;
    const offers = definition.offers(node);
    // Several offers of one behaviour are presets, which are worth having again.
    if (rival?.type === schema.type && offers.length === 1) return [];
    return offers.map(({ label, help, add }) => {
        const onClick = () => {
            pane.toReveal = schema.type;
            pane.attempt(label, label, node, () => AddBehavior(node, definition, add));
        };
        return WideButton(pane, label, { label: rival ? `${label} (replaces ${NounFor(rival)})` : label, title: help, onClick });
    });
}
