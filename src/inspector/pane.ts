import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { BillboardBehavior } from "../behaviors/billboardBehavior.js";
import { GetBillboard } from "../behaviors/getBillboard.js";
import { BehaviorOf } from "../persistence/savedBehavior.js";
import type { ThinInstancePath } from "../settings/types.js";
import { CodeFor } from "./code.js";
import { DescribeImpostor, ImpostorOf } from "./impostorPanel.js";
import { ExplainLabel } from "./labelGuide.js";

export interface Notice {
    intent: "error" | "success" | "info";
    title: string;
    message: string;
}

/** Milliseconds between looks at the selected node. Adding a behaviour or editing a vector in place announces nothing. */
const POLL_INTERVAL = 100;

/** The state of the Billboard section. It lives outside React, which the Inspector's UMD build does not expose. */
export class Pane {
    readonly changed = new Observable<void>();
    notice: Notice | null = null;
    /** The setting whose edit was last refused, and how often each has been, so that its row drops the bad value. */
    refused = "";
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

    /** Makes an edit, and shows its error if it has one. */
    attempt(edit: () => void, setting = ""): void {
        try {
            edit();
            this.notice = null;
        } catch (error) {
            this.notice = { intent: "error", title: "Not changed", message: (error as Error).message };
            this.refused = setting;
            this.refusals.set(setting, (this.refusals.get(setting) ?? 0) + 1);
        }
        this.refresh();
    }

    async copyCode(node: TransformNode): Promise<void> {
        const store = BehaviorOf(node)?._store;
        if (!store) return;
        const message = CodeFor(node, store, "BillboardKit" in globalThis);
        try {
            await navigator.clipboard.writeText(message);
            this.notice = { intent: "success", title: "Copied", message };
        } catch {
            this.notice = { intent: "info", title: "The browser would not copy; select the code instead", message };
        }
        this.refresh();
    }

    private poll(): void {
        if (this.look().some((value, index) => value !== this.seen[index])) this.refresh();
    }

    private refresh(): void {
        this.seen = this.look();
        this.version++;
        this.changed.notifyObservers();
    }

    private look(): unknown[] {
        const { node } = this;
        const store = node && BehaviorOf(node)?._store;
        const values = store?.poll();
        const places = store?.schema.places
            .map((name) => values?.[name])
            .map((place) => place && ("name" in place ? place.name : place.toString()));
        const impostor = node && ImpostorOf(node);
        return [
            impostor && DescribeImpostor(impostor).message,
            impostor?.activeAtlas,
            store,
            values,
            places?.join(),
            node?.billboardMode,
            node && ThinInstancePathOf(node)?.reason,
            node && ExplainLabel(node)?.message,
        ];
    }
}

export function ThinInstancePathOf(node: TransformNode): ThinInstancePath | null {
    return (GetBillboard(node) as BillboardBehavior | null)?.thinInstancePath ?? null;
}
