import type { Node } from "@babylonjs/core/node.js";
import { CarrierOf } from "../../babylon/nodes.js";
import { SetEnabledListener, type EnabledListener } from "../../babylon/overrides/enabled.js";
import { Vec } from "../vec.js";
import { MoveToCarrier } from "./authored.js";

/** Whatever remembers a node's past, and must not carry that past into the node's next life. */
export interface Poolable {
    /** The node whose own movement does not count as the watched node's. */
    readonly spaceNode?: Node | null;
    onDisabled?(): void;
    /** @param hasMoved the node was moved while it was disabled, and so starts as a new node does */
    onEnabled(hasMoved: boolean): void;
}

const place = new Vec();

/** Tells a node that comes back from a pool from one that was only hidden, also if no frame is drawn in between. */
export class PoolWatch implements EnabledListener {
    private isEnabled: boolean;
    /** Where the node was disabled, or later reset. */
    private readonly parked = new Vec();
    private isReset = false;

    constructor(
        private readonly node: Node,
        private readonly poolable: Poolable
    ) {
        this.isEnabled = node.isEnabled();
        this.locate(this.parked);
        SetEnabledListener(node, this, true);
    }

    checkEnabled(): void {
        const { node, poolable } = this;
        if (node.isEnabled() === this.isEnabled) return;
        this.isEnabled = !this.isEnabled;
        if (this.isEnabled) {
            const hasMoved = this.locate(place).difference(place, this.parked).length() !== 0;
            if (hasMoved || !this.isReset) poolable.onEnabled(hasMoved);
        } else {
            this.isReset = false;
            this.locate(this.parked);
            poolable.onDisabled?.();
        }
    }

    /** The app has said that a new life starts where the node stands. */
    noteReset(): void {
        this.isReset = true;
        this.locate(this.parked);
    }

    dispose(): void {
        SetEnabledListener(this.node, this, false);
    }

    private locate(result: Vec): Vec {
        const { spaceNode } = this.poolable;
        result.set(0, 0, 0);
        for (let node: Node | null = this.node; node && node !== spaceNode; node = CarrierOf(node)) MoveToCarrier(node, result);
        return result;
    }
}
