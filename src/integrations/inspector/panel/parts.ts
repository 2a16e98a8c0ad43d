// The small pieces that the section is made of. Their colours and fonts are the Inspector's own variables, so they follow its theme.
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { createElement, Fragment, type ComponentType, type CSSProperties, type ReactElement, type ReactNode } from "react";
import type { Commands } from "../commands.js";
import type { Notice, Pane } from "../pane.js";
import { Ui, type ButtonProps } from "./ui.js";

/** What every part of the section works with. */
export interface Context {
    node: TransformNode;
    pane: Pane;
    commands: Commands;
    select: (node: Node) => void;
}

/** An icon of 16 × 16, drawn as a line. */
function Icon(path: string): ComponentType {
    const look = {
        fill: "none",
        stroke: "currentColor",
        strokeWidth: 1.2,
        strokeLinecap: "round",
        strokeLinejoin: "round",
    } as const;
    const size = { width: 16, height: 16, viewBox: "0 0 16 16", "aria-hidden": true };
    return () => createElement("svg", { ...size, ...look }, createElement("path", { d: path }));
}

export const Icons = {
    reset: /*#__PURE__*/ Icon("M3 3v3.5h3.5M3.3 6.3A5 5 0 1 1 3.4 10"),
    handle: /*#__PURE__*/ Icon(
        "M8 2v12M2 8h12M6.3 3.7 8 2l1.7 1.7M6.3 12.3 8 14l1.7-1.7M3.7 6.3 2 8l1.7 1.7M12.3 6.3 14 8l-1.7 1.7"
    ),
    folded: /*#__PURE__*/ Icon("M6 3.5 10.5 8 6 12.5"),
    unfolded: /*#__PURE__*/ Icon("M3.5 6 8 10.5 12.5 6"),
};

export const SOFT_TEXT: CSSProperties = { color: "var(--colorNeutralForeground3)", fontWeight: "normal" };

export function Flex(style: CSSProperties, ...children: ReactNode[]): ReactElement {
    return createElement("div", { style: { display: "flex", alignItems: "center", gap: 4, minWidth: 0, ...style } }, ...children);
}

/** Buttons side by side, which wrap in a narrow pane. */
export function Buttons(...buttons: ButtonProps[]): ReactElement {
    const style = { flex: "1 1 auto", minWidth: 0, whiteSpace: "nowrap" };
    return Flex(
        { flexWrap: "wrap", padding: "3px 0" },
        ...buttons.map((button) => createElement(Ui.Button, { ...button, style }))
    );
}

/** A button across the section, with its notice below it. */
export function WideButton(pane: Pane, id: string, button: ButtonProps): ReactElement {
    return createElement(Fragment, { key: id }, createElement(Ui.ButtonLine, { ...button, uniqueId: id }), NoticeBelow(pane, id));
}

/** The Inspector knows a message by its title, which must therefore not change. */
export function Message(intent: Notice["intent"], title: string, message: string): ReactElement {
    return createElement(Ui.MessageBar, { key: title, intent, title, message });
}

export function NoticeBelow({ notice }: Pane, id: string): ReactElement | null {
    if (notice?.below !== id) return null;
    const { intent, title, message } = notice;
    const props = {
        role: intent === "error" ? "alert" : "status",
        style: { overflowWrap: "anywhere", margin: "2px 0" },
    } as const;
    return createElement("div", props, Message(intent, title, message));
}

interface Folding {
    id: string;
    title: string;
    /** Said after the title. */
    note?: string;
    startsOpen: boolean;
}

/** A title that folds its content away. */
export function Fold(pane: Pane, { id, title, note, startsOpen }: Folding, content: () => ReactNode): ReactElement {
    const isOpen = pane.switches.get(id) ?? startsOpen;
    const button = createElement(Ui.Button, {
        label: title,
        icon: isOpen ? Icons.unfolded : Icons.folded,
        appearance: "transparent",
        "aria-expanded": isOpen,
        style: { flex: 1, flexDirection: "row-reverse", justifyContent: "flex-end", gap: 4, padding: "3px 0", fontWeight: 600 },
        onClick: () => pane.toggle(id, !isOpen),
    });
    const heading = Flex(
        { borderTop: "1px solid var(--colorNeutralStroke3)" },
        button,
        createElement("small", { style: SOFT_TEXT }, note)
    );
    return createElement("div", { key: id }, heading, isOpen && createElement("div", { style: { paddingLeft: 8 } }, content()));
}
