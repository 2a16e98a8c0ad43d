// What the section's buttons, the keyboard and the scene explorer's menu all do.
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { ReadSettingsText, SettingsAsText } from "./edits/clipboard.js";
import { CodeFor, PageHasGlobals } from "./edits/code.js";
import type { Step } from "./edits/history.js";
import { Counted, InspectedOn, NounFor, type Inspected } from "./edits/inspected.js";
import { Imitate, LeftOut } from "./edits/operations.js";
import { CountBystanders, Kins, MeshIndex, RelativesOf, type Kin } from "./edits/relatives.js";
import { TakeSnapshot, type BehaviorState } from "./edits/snapshot.js";
import type { Pane } from "./pane.js";
import { Plain } from "./wording.js";

/** The ids of the places where these commands' notices are shown. */
export const TOOLBAR = "toolbar";
export const APPLY = "apply";

export interface Application {
    label: string;
    kin: Kin;
}

export class Commands {
    /** For a browser that does not let a page read the clipboard. */
    private lastCopied: string | null = null;

    constructor(private readonly pane: Pane) {}

    async undo(): Promise<void> {
        const { editor } = this.pane;
        this.pane.say(null);
        const errors = await editor.undo();
        this.reportStep("Undone", editor.history.undone.at(-1), errors);
    }

    async redo(): Promise<void> {
        const { editor } = this.pane;
        this.pane.say(null);
        const errors = await editor.redo();
        this.reportStep("Redone", editor.history.done.at(-1), errors);
    }

    async copyCode(id: string, node: TransformNode, inspected: Inspected): Promise<void> {
        const message = CodeFor(node, inspected, PageHasGlobals());
        if (await WriteClipboard(message)) this.pane.say({ intent: "success", title: "Copied", message, below: id });
        else this.pane.say({ intent: "info", title: "The browser would not copy; select the code instead", message, below: id });
    }

    async copy(node: TransformNode): Promise<void> {
        const what = `The settings of its ${NounsOf(InspectedOn(node))}.`;
        this.lastCopied = SettingsAsText(node);
        const isWritten = await WriteClipboard(this.lastCopied);
        const message = isWritten
            ? what
            : `${what} The browser keeps them from the clipboard, so they can be pasted on this page alone.`;
        this.pane.say({ intent: "success", title: "Copied", message, below: TOOLBAR });
    }

    async paste(node: TransformNode): Promise<void> {
        const { pane } = this;
        try {
            const { models, notes } = await ReadSettingsText(await this.readClipboard(), node.getScene());
            const removed = LeftOut(node, models);
            const bystanders = Dresses(models) ? CountBystanders([node]) : 0;
            pane.editor.edit("Paste settings", node, () => Imitate(node, models));
            if (removed.length > 0) notes.push(`Its ${NounsOf(removed)} went.`);
            if (bystanders > 0) notes.push(`Its material is also that of ${Counted(bystanders, "other mesh", "other meshes")}.`);
            const message = [`It now has the copied ${NounsOf(models)}.`, ...notes].join(" ");
            pane.say({ intent: notes.length > 0 ? "warning" : "success", title: "Pasted", message, below: TOOLBAR });
        } catch (error) {
            pane.refuse(TOOLBAR, Plain(error as Error));
        }
    }

    async apply(node: TransformNode, kin: Kin): Promise<void> {
        const { pane } = this;
        const nodes = RelativesOf(node, kin, new MeshIndex(node.getScene()));
        const { behaviors: models } = TakeSnapshot(node);
        const whom = Counted(nodes.length, kin.one, kin.several);
        const losses = nodes.map((other) => LeftOut(other, models)).filter((lost) => lost.length > 0);
        pane.say(null);
        const errors = await pane.editor.editEach(`Apply to ${whom}`, nodes, (other) => Imitate(other, models));
        if (errors.length > 0) return this.report(APPLY, errors);
        if (pane.node !== node) return;
        const loss = losses.length > 0 ? ` That removed the ${NounsOf(losses.flat())} of ${Counted(losses.length, "node")}.` : "";
        pane.say({ intent: loss ? "warning" : "success", title: "Applied", message: `To ${whom}.${loss}`, below: APPLY });
    }

    private async readClipboard(): Promise<string> {
        try {
            return await navigator.clipboard.readText();
        } catch (cause) {
            if (this.lastCopied !== null) return this.lastCopied;
            throw new Error("The browser does not let this page read the clipboard. Allow that, or copy on this page.", {
                cause,
            });
        }
    }

    /** A step that changed only other nodes than the selected one would pass unseen. */
    private reportStep(title: string, step: Step | undefined, errors: readonly Error[]): void {
        const { pane } = this;
        if (errors.length > 0) return this.report(TOOLBAR, errors);
        if (!step || step.changes.some(({ node }) => node === pane.node)) return;
        const where = step.changes.length === 1 ? `, on "${step.changes[0].node.name}"` : "";
        pane.say({ intent: "info", title, message: `${step.label}${where}.`, below: TOOLBAR });
    }

    private report(below: string, errors: readonly Error[]): void {
        if (errors.length === 0) return;
        const title = `${Counted(errors.length, "node")} not changed`;
        this.pane.say({ intent: "error", title, message: Plain(errors[0]), below });
    }
}

/** The "Apply to" commands that would change anything, each with its count. A node that was never edited and is bare has none. */
export function ApplicationsFor(node: TransformNode, index: MeshIndex, isEdited: boolean): Application[] {
    const own = InspectedOn(node);
    if (own.length === 0 && !isEdited) return [];
    const dresses = own.length > 0 && Dresses(TakeSnapshot(node).behaviors);
    return Kins.flatMap((kin) => {
        const nodes = RelativesOf(node, kin, index);
        if (nodes.length === 0) return [];
        const bystanders = dresses ? CountBystanders([node, ...nodes]) - CountBystanders([node]) : 0;
        return [{ kin, label: `Apply to ${Counted(nodes.length, kin.one, kin.several)}${AlsoChanges(bystanders)}` }];
    });
}

/** The end of the label of a button that gives other meshes a new material too. */
export function AlsoChanges(bystanders: number): string {
    return bystanders > 0 ? ` (also changes ${Counted(bystanders, "other mesh", "other meshes")})` : "";
}

/** Whether giving a node these behaviours gives it a material. */
function Dresses(models: readonly BehaviorState[]): boolean {
    return models.some(
        ({ definition, values }) => definition.dress && definition.Behavior._schema.files.some((name) => values[name])
    );
}

function NounsOf(behaviors: readonly Inspected[]): string {
    const definitions = new Set(behaviors.map(({ definition }) => definition));
    return new Intl.ListFormat("en-GB").format([...definitions].map(({ Behavior }) => NounFor(Behavior._schema)));
}

async function WriteClipboard(text: string): Promise<boolean> {
    try {
        await navigator.clipboard.writeText(text);
        return true;
    } catch {
        return false;
    }
}
