import { createElement, type DragEvent, type ReactElement } from "react";
import type { FileChooser } from "../../../core/editing/behaviorDefinition.js";
import type { SavedBehavior } from "../../../core/saving/savedBehavior.js";
import { AlsoChanges } from "../commands.js";
import { Counted, type Inspected } from "../edits/inspected.js";
import { CountBystanders } from "../edits/relatives.js";
import { Line, List, type RowProps } from "./line.js";
import { WideButton } from "./parts.js";
import { Row } from "./rows.js";
import { Ui } from "./ui.js";

/** A setting that takes a file: from a list of the scene's, from a dialog, or dropped on the row. */
export function FileRow(props: RowProps, inspected: Inspected, name: string, chooser: FileChooser<SavedBehavior>): ReactElement {
    const { context, id, setting, value } = props;
    const { node, pane } = context;
    const scene = node.getScene();
    const changesFor = (file: unknown) => ({ [name]: file, ...chooser.changesWith?.(file, inspected.behavior) });
    const choose = (file: unknown) => pane.change(id, setting.label, inspected, changesFor(file));
    const buttonId = `${id} open`;
    const open = (files: File[]) => {
        if (files.length > 0)
            void pane.changeWhenOpen(buttonId, setting.label, inspected, chooser.open(files, scene).then(changesFor));
    };

    const listed = chooser.list?.(scene);
    const chosen = listed?.findIndex((each) => each.value === value) ?? -1;
    const labels = listed?.map(({ label }) => label) ?? [];
    const row = listed
        ? Line(
              { ...props, onReset: props.onReset && (() => choose(null)) },
              List(pane.keyOf(id), labels, chosen, (index) => choose(listed[index].value))
          )
        : createElement(Row, props);

    const bystanders = inspected.definition.dress ? CountBystanders([node]) : 0;
    const button = WideButton(pane, buttonId, {
        label: pane.isWaiting(buttonId) ? "Opening…" : chooser.label + AlsoChanges(bystanders),
        title: chooser.help,
        onClick: () => AskForFiles(chooser, open),
    });
    const others = Counted(bystanders, "other mesh", "other meshes");
    const warning = createElement(Ui.MessageBar, {
        intent: "warning",
        title: "Shared material",
        message: `A mesh and its instances have one material, so ${others} will show the file too. Apply these settings to them as well, or use a clone.`,
    });

    const take = (event: DragEvent) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        // The page may take dropped files for scenes.
        event.preventDefault();
        event.stopPropagation();
        if (event.type === "drop") open([...event.dataTransfer.files]);
    };
    return createElement("div", { key: id, onDragOver: take, onDrop: take }, row, bystanders > 0 && !value && warning, button);
}

function AskForFiles({ accept, takesSeveral = false }: FileChooser<SavedBehavior>, open: (files: File[]) => void): void {
    const input = Object.assign(document.createElement("input"), { type: "file", accept, multiple: takesSeveral });
    input.onchange = () => open([...(input.files ?? [])]);
    input.click();
}
