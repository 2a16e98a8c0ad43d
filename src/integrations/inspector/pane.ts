import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { SourceOf } from "../../babylon/nodes.js";
import type { Changes, PanelItem } from "../../core/editing/behaviorDefinition.js";
import { Describe, IsNode } from "../../settings/check.js";
import { Applies, InspectedOn, type Inspected } from "./edits/inspected.js";
import { ChangeSettings } from "./edits/operations.js";
import type { SceneEditor } from "./edits/sceneEditor.js";
import { ExplainRefusal, Plain } from "./wording.js";

export interface Notice {
    intent: "error" | "success" | "info" | "warning";
    title: string;
    message: string;
    /** The id of the row or button that it is shown below. */
    below: string;
    /** What was refused. Its row goes on showing it. */
    refused?: Refused;
}

interface Refused {
    /** The next edit of the behaviour is tried together with these, because they may only be valid together. */
    changes?: Changes;
    inspected?: Inspected;
    /** The text that the changes were read from. */
    typed?: string;
    /** The id of a number's box that still holds text which is no valid number. */
    box?: string;
}

/** Milliseconds between looks at the selected node. Adding a behaviour or editing a vector in place announces nothing. */
const POLL_INTERVAL = 100;

/** The state of the Billboard section. It lives outside React, which the Inspector's UMD build does not expose. */
export class Pane {
    readonly changed = new Observable<void>();
    node: TransformNode | null = null;
    notice: Notice | null = null;
    /** The groups that a person has folded or unfolded, by id. */
    readonly switches = new Map<string, boolean>();
    /** The id of the offset's handle that is on. Two would look alike, and often stand in one place. */
    chosenHandle: string | null = null;
    /** The type of the behaviour that has just been added, until its heading has been scrolled into view. */
    toReveal: string | null = null;
    /** The Inspector's editors keep what was typed into them until they are replaced. This counts each one's replacements. */
    private readonly replacements = new Map<string, number>();
    /** For each row, what stands for the drag or the held key that is under way. */
    private readonly gestures = new Map<string, object>();
    /** The latest request of each row that waits for a file. */
    private readonly requests = new Map<string, Promise<Changes>>();
    private version = 0;
    private seen: unknown[] = [];
    private timer: ReturnType<typeof setInterval> | undefined;

    constructor(readonly editor: SceneEditor) {}

    readonly getVersion = (): number => this.version;

    select(node: TransformNode | null): void {
        clearInterval(this.timer);
        this.timer = node ? setInterval(() => this.poll(), POLL_INTERVAL) : undefined;
        this.node = node;
        this.say(null);
    }

    /** A press of a button or a key ends the step of undo that the last one began. */
    endGestures(): void {
        this.gestures.clear();
    }

    gestureOf(id: string): object {
        const gesture = this.gestures.get(id) ?? {};
        this.gestures.set(id, gesture);
        return gesture;
    }

    /** The React key of an editor. */
    keyOf(id: string): string {
        return `${this.node?.uniqueId} ${id} ${this.replacements.get(id) ?? 0}`;
    }

    refusedAt(id: string): Refused | undefined {
        return this.notice?.below === id ? this.notice.refused : undefined;
    }

    isWaiting(id: string): boolean {
        return this.requests.has(id);
    }

    toggle(id: string, isOn: boolean): void {
        this.switches.set(id, isOn);
        this.refresh();
    }

    chooseHandle(id: string | null): void {
        this.chosenHandle = id;
        this.refresh();
    }

    /** Shows a notice in place of the last. */
    say(notice: Notice | null): void {
        const box = this.notice?.refused?.box;
        if (box !== undefined && box !== notice?.refused?.box) this.replace(box);
        this.notice = notice;
        this.refresh();
    }

    refuse(id: string, message: string, refused?: Refused): void {
        this.say({ intent: "error", title: "Not changed", message, below: id, refused });
    }

    /** A number's box has been given a valid number, so it need not be replaced. */
    acceptBox(box: string): void {
        if (this.notice?.refused?.box === box) this.notice = null;
    }

    /** Makes the edit of a button or of an item of a panel, and shows its error if it has one. */
    attempt(id: string, label: string, node: TransformNode, edit: () => void, gesture?: object): void {
        try {
            this.editor.edit(label, node, edit, gesture);
            this.say(null);
        } catch (error) {
            this.replace(id);
            this.refuse(id, Plain(error as Error));
        }
    }

    /** Makes the edit of a row. @param typed the text that the changes were read from */
    change(id: string, label: string, inspected: Inspected, changes: Changes, typed?: string): void {
        const { behavior } = inspected;
        const node = behavior.attachedNode;
        if (!node) return;
        const edit = (all: Changes) => {
            try {
                this.editor.edit(`Change ${label}`, node, () => ChangeSettings(node, inspected, all), this.gestureOf(id));
                return null;
            } catch (error) {
                return error as Error;
            }
        };
        const earlier = this.notice?.refused;
        const together = earlier?.inspected?.behavior === behavior && { ...earlier.changes, ...changes };
        const error = together && !edit(together) ? null : edit(changes);
        if (!error) return this.say(null);
        const { schema, values } = behavior._kitStore;
        this.refuse(id, ExplainRefusal(schema, values, changes, error), { changes, inspected, typed });
    }

    /** Makes the edit of a row once its file has opened. A later request of the same row wins. */
    async changeWhenOpen(id: string, label: string, inspected: Inspected, request: Promise<Changes>): Promise<void> {
        this.requests.set(id, request);
        this.refresh();
        const [outcome] = await Promise.allSettled([request]);
        if (this.requests.get(id) !== request) return;
        this.requests.delete(id);
        // A dropped file comes with no press, and is a step of its own all the same.
        this.endGestures();
        if (outcome.status === "fulfilled") return this.change(id, label, inspected, outcome.value);
        this.replace(id);
        this.say({ intent: "error", title: "Not opened", message: Plain(outcome.reason as Error), below: id });
    }

    refresh(): void {
        this.seen = this.look();
        this.version++;
        this.changed.notifyObservers();
    }

    private replace(id: string): void {
        this.replacements.set(id, (this.replacements.get(id) ?? 0) + 1);
    }

    private poll(): void {
        const now = this.look();
        if (now.length !== this.seen.length || now.some((value, index) => value !== this.seen[index])) this.refresh();
    }

    /** All that the section depends on, besides the editor. */
    private look(): unknown[] {
        const { node } = this;
        if (!node || node.isDisposed()) return [];
        const { meshes, transformNodes, materials } = node.getScene();
        const counts = [meshes.length, transformNodes.length, materials.length, node.getChildren().length];
        const behaviors = InspectedOn(node).flatMap((inspected) => LookAt(inspected, node));
        return [node.billboardMode, SourceOf(node)?.material, ...counts, ...behaviors];
    }
}

function LookAt({ behavior, definition }: Inspected, node: TransformNode): unknown[] {
    const { schema } = behavior._kitStore;
    const values = behavior._kitStore.poll();
    const places = schema.places.map((name) => {
        const place = values[name];
        return IsNode(place) ? place.name : Describe(place);
    });
    const rows = schema.names.map((name) => Applies(definition, name, values, node));
    const items = [...(definition.header?.(behavior, node) ?? []), ...(definition.footer?.(behavior, node) ?? [])];
    return [behavior, values, ...places, ...rows, ...items.flatMap(ShownOf)];
}

function ShownOf(item: PanelItem): unknown[] {
    return Object.values(item).filter((value) => typeof value === "string" || typeof value === "number");
}
