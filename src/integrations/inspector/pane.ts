import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Describe, IsNode } from "../../settings/check.js";
import { CodeFor } from "./code.js";
import { Applies, InspectedOn, type Inspected } from "./inspected.js";

export interface Notice {
    intent: "error" | "success" | "info";
    title: string;
    message: string;
    /** The id of the row or button that it is shown below. */
    below: string;
}

/** Milliseconds between looks at the selected node. Adding a behaviour or editing a vector in place announces nothing. */
const POLL_INTERVAL = 100;

/** The state of the Billboard section. It lives outside React, which the Inspector's UMD build does not expose. */
export class Pane {
    readonly changed = new Observable<void>();
    notice: Notice | null = null;
    /** How often each row's edit has been refused, so that it drops the bad value. */
    readonly refusals = new Map<string, number>();
    private version = 0;
    private node: TransformNode | null = null;
    private seen: unknown[] = [];
    private timer: ReturnType<typeof setInterval> | undefined;

    readonly getVersion = (): number => this.version;

    select(node: TransformNode | null): void {
        clearInterval(this.timer);
        this.timer = node ? setInterval(() => this.poll(), POLL_INTERVAL) : undefined;
        this.node = node;
        this.notice = null;
        this.refresh();
    }

    /** Makes the edit of a row or button, and shows its error if it has one. */
    attempt(id: string, edit: () => void): void {
        try {
            edit();
            this.notice = null;
        } catch (error) {
            this.notice = { intent: "error", title: "Not changed", message: (error as Error).message, below: id };
            this.refusals.set(id, (this.refusals.get(id) ?? 0) + 1);
        }
        this.refresh();
    }

    async copyCode(id: string, node: TransformNode, inspected: Inspected): Promise<void> {
        const message = CodeFor(node, inspected, "BillboardKit" in globalThis);
        try {
            await navigator.clipboard.writeText(message);
            this.notice = { intent: "success", title: "Copied", message, below: id };
        } catch {
            this.notice = { intent: "info", title: "The browser would not copy; select the code instead", message, below: id };
        }
        this.refresh();
    }

    private poll(): void {
        const now = this.look();
        if (now.length !== this.seen.length || now.some((value, index) => value !== this.seen[index])) this.refresh();
    }

    private refresh(): void {
        this.seen = this.look();
        this.version++;
        this.changed.notifyObservers();
    }

    /** All that the section depends on. */
    private look(): unknown[] {
        const { node } = this;
        if (!node) return [];
        return [node.billboardMode, ...InspectedOn(node).flatMap((inspected) => LookAt(inspected, node))];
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
    const shown = items.flatMap((item) =>
        Object.values(item).filter((value) => typeof value === "string" || typeof value === "number")
    );
    return [behavior, values, ...places, ...rows, ...shown];
}
