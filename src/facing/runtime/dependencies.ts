import type { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { CarrierOf, IsBone } from "../../babylon/nodes.js";
import { PoseHooksOf } from "../../babylon/overrides/pose.js";
import { IsNode } from "../../settings/check.js";

export type Place = Node | Vector3;

/** A node's billboard, whose pose hangs on those above it and on those that move its places. */
export interface Follower {
    readonly node: Node;
    readonly isBusy: boolean;
    /** The node against which it measures its travel, if it does. */
    readonly travelSpace: Node | null;
    /** Whether any of the nodes and points that it follows passes the test. */
    somePlace(test: (place: Place) => boolean): boolean;
    /** Whether the node's origin is where the authored transform puts it, whatever the pose. */
    keepsOrigin(): boolean;
    /** Has the next request solve it again. */
    forgetAnswer(hasMoved: true): void;
    isCurrent(): boolean;
    update(force: boolean): unknown;
}

/** Solves ask for each other's results. Beyond this many within each other, the rest are solved in order instead. */
const DEEPEST = 24;
/** A link passes on only a share of a turn: its pivot's length over its distance from the next. This many leave nothing to see. */
const NEAREST_LINKS = 12;
const LONG_SEARCH = 64;

export const FollowerOf = (node: Node) => PoseHooksOf(node) as Follower | undefined;

/**
 * Which of a scene's poses hang on which. It keeps a chain of any length linear in its cost, and off the stack.
 *
 * In a pass or a pick nothing moves, so each link is solved once. Between those the app may have moved anything, and may ask for
 * every link in turn. Each answer then goes by the nearest links alone, and takes the next one where its authored transform puts it.
 */
export class Dependencies {
    /** The solves that are under way, and how many of them a place has asked for. */
    private depth = 0;
    private links = 0;
    /** Followers that hang on each other have the same number. */
    private readonly circles = new Map<Follower, number>();
    private circlesEpoch = -1;
    /** Whether the circles took a long search. They are then kept until the next pass, or the end of the app's task. */
    private areCirclesCostly = false;
    /** The followers that are not solved again until the outermost solve has ended. */
    private readonly settled = new Set<Follower>();
    private isSettling = false;
    private hasCutChain = false;

    constructor(
        private readonly viewers: { readonly isFixed: boolean; readonly isInPass: boolean },
        private readonly expiry: { readonly epoch: number }
    ) {}

    get isIdle(): boolean {
        return this.depth === 0;
    }

    isSettled(follower: Follower): boolean {
        return this.settled.size > 0 && this.settled.has(follower);
    }

    /** Call it before a follower asks for other nodes' matrices, and `leave` afterwards whatever happens. */
    enter(follower: Follower, force: boolean): void {
        if (++this.depth > DEEPEST && !this.isSettling) this.settleBelow(follower, force);
    }

    leave(): void {
        if (--this.depth > 0) return;
        // The links near a cut are only good enough for the answer that was asked for.
        if (this.hasCutChain) for (const follower of this.settled) follower.forgetAnswer(true);
        this.hasCutChain = false;
        if (this.settled.size > 0) this.settled.clear();
        // Nothing announces a change of parent or pivot, so circles hold only while a pass has fixed the viewer.
        if (this.circles.size > 0 && !this.viewers.isFixed) this.forgetCircles();
    }

    forgetCircles(): void {
        this.circlesEpoch = -1;
        if (this.circles.size > 0 && !this.areCirclesCostly) this.circles.clear();
    }

    /** The world matrix of a node that a follower follows. */
    matrixOf(node: Node, force: boolean): Matrix {
        const follower = this.links > 0 ? FollowerAtOrAbove(node) : undefined;
        this.links++;
        try {
            const matrix = node.computeWorldMatrix(force);
            // A beam has two ends, so the ways to one link would double with each link.
            if (follower) this.settled.add(follower);
            return matrix;
        } finally {
            this.links--;
        }
    }

    /** Whether a node that moves a place is too many links away to be solved now. */
    isBeyondCut(node: Node): boolean {
        if (this.links < NEAREST_LINKS || this.viewers.isInPass || !FollowerAtOrAbove(node)) return false;
        this.hasCutChain = true;
        return true;
    }

    /** Whether a node that moves one of `asker`'s places is itself moved by `asker`'s pose. */
    isInCircle(node: Node, asker: Follower): boolean {
        const follower = FollowerAtOrAbove(node);
        if (follower === asker) return true;
        if (!follower || (!follower.somePlace(IsNode) && !FollowerAtOrAbove(CarrierOf(follower.node)))) return false;
        const { circles } = this;
        const areOutdated = this.circlesEpoch !== this.expiry.epoch || this.depth === 0;
        if (areOutdated && (this.viewers.isInPass || !this.areCirclesCostly)) this.dropCircles();
        for (const start of [asker, follower]) if (!circles.has(start)) this.findCircles(start);
        return circles.get(follower) === circles.get(asker);
    }

    private findCircles(start: Follower): void {
        const { size } = this.circles;
        FindCircles(start, this.circles, () => false);
        if (this.areCirclesCostly || this.circles.size - size < LONG_SEARCH) return;
        this.areCirclesCostly = true;
        queueMicrotask(() => this.dropCircles());
    }

    private dropCircles(): void {
        this.circles.clear();
        this.areCirclesCostly = false;
        this.circlesEpoch = this.expiry.epoch;
    }

    private settleBelow(start: Follower, force: boolean): void {
        const order = new Map<Follower, number>();
        FindCircles(start, order, (follower) => follower.isBusy || this.isSettled(follower) || (!force && follower.isCurrent()));
        this.isSettling = true;
        try {
            for (const follower of order.keys()) {
                if (follower === start) continue;
                follower.update(force);
                this.settled.add(follower);
            }
        } finally {
            this.isSettling = false;
        }
    }
}

function FollowerAtOrAbove(start: Node | null): Follower | undefined {
    let node = start;
    while (node && !FollowerOf(node)) node = CarrierOf(node);
    return node ? FollowerOf(node) : undefined;
}

/** The followers on which one hangs directly. */
function NeedsOf(follower: Follower): Follower[] {
    const starts = [CarrierOf(follower.node), follower.travelSpace];
    follower.somePlace((place) => {
        if (!IsNode(place)) return false;
        const node = IsBone(place) ? (place.getTransformNode() ?? place) : place;
        starts.push(FollowerOf(node)?.keepsOrigin() ? CarrierOf(node) : node);
        return false;
    });
    return starts.flatMap((node) => FollowerAtOrAbove(node) ?? []);
}

/**
 * Tarjan's search for strongly connected components, without recursion. It adds `start` and all that this hangs on to `circles`,
 * each after whatever it hangs on outside its own circle.
 */
function FindCircles(start: Follower, circles: Map<Follower, number>, isPassedOver: (follower: Follower) => boolean): void {
    /** The followers that have been met and are in no circle yet, and the place of each in that list. */
    const open: Follower[] = [];
    const places = new Map<Follower, number>();
    const meet = (follower: Follower) => {
        const place = open.push(follower) - 1;
        places.set(follower, place);
        return { place, lowest: place, needs: NeedsOf(follower) };
    };
    const path = [meet(start)];
    for (let step = path.at(-1); step; step = path.at(-1)) {
        const need = step.needs.pop();
        if (need) {
            if (circles.has(need)) continue;
            const place = places.get(need);
            if (place !== undefined) step.lowest = Math.min(step.lowest, place);
            else if (!isPassedOver(need)) path.push(meet(need));
            continue;
        }
        path.pop();
        const before = path.at(-1);
        if (before && step.lowest < step.place) {
            before.lowest = Math.min(before.lowest, step.lowest);
        } else {
            const number = circles.size;
            for (const member of open.splice(step.place).reverse()) circles.set(member, number);
        }
    }
}
