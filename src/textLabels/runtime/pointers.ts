import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { IPointerEvent } from "@babylonjs/core/Events/deviceInputEvents.js";
import { PointerEventTypes, type PointerInfoPre } from "@babylonjs/core/Events/pointerEvents.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import type { Picker, PickQuery } from "../../babylon/pickLayer.js";
import { HomeOf } from "../../babylon/scenes.js";
import type { SceneLabels } from "../../labels/views/sceneLabels.js";
import { ScreenPoint } from "../../labels/views/screen.js";
import type { Sighting } from "../../labels/views/sighting.js";
import type { View } from "../../labels/views/view.js";
import { Vec } from "../../pose/vec.js";
import type { PickStep } from "../../runtime/feature.js";
import type { SceneRuntime } from "../../runtime/sceneRuntime.js";
import type { LabelPointerInfo } from "../types.js";
import type { ItemTable } from "./itemTable.js";

/** A source whose labels a pointer may meet. */
export interface PointerTarget {
    readonly pointerObservable: Observable<LabelPointerInfo<unknown>> | null;
}

/** A place on the canvas in CSS pixels, or the ray of a headset's controller. */
type Aim = { x: number; y: number } | Ray;

interface Hit {
    readonly observable: Observable<LabelPointerInfo<unknown>>;
    readonly item: unknown;
}

interface Pointer {
    aim: Aim | null;
    event: IPointerEvent;
    over: Hit | null;
    /** What it went down on, until it has been dragged. */
    press: { hit: Hit; aim: Aim } | null;
}

/** A press that moves more CSS pixels than this is a drag, as in Babylon. */
const LONGEST_CLICK = 10;

const along = new Vec();
const point = new ScreenPoint();

const IsSame = (a: Hit | null, b: Hit | null) => a?.item === b?.item && a?.observable === b?.observable;
const IsRay = (aim: Aim): aim is Ray => "origin" in aim;

/** Tells labels that have observers what pointers do to them, and keeps their clicks from what lies beneath. */
export class Pointers implements PickStep {
    readonly order = -1;
    private readonly pointers = new Map<number, Pointer>();
    private readonly scenes = new Set<Scene>();
    private readonly subscriptions = new Subscriptions();
    private readonly element: HTMLElement | null;

    constructor(
        private readonly runtime: SceneRuntime,
        private readonly labels: SceneLabels,
        private readonly table: ItemTable
    ) {
        runtime.pickSteps.add(this);
        this.listenTo(runtime.scene);
        this.element = runtime.scene.getEngine().getInputElement();
        this.element?.addEventListener?.("pointerleave", this.leave);
        this.element?.addEventListener?.("pointercancel", this.leave);
    }

    /** A ray that the app casts, such as a shot, passes through labels. */
    pick({ point, predicate, isMultiple }: PickQuery, next: Picker): PickingInfo[] {
        return point && !isMultiple && this.find(point) ? [new PickingInfo()] : next(predicate);
    }

    /** Labels move under pointers that are still. */
    afterFrame(): void {
        // A utility layer has no input of its own.
        for (const { camera } of this.labels.views) this.listenTo(HomeOf(camera));
        for (const pointer of this.pointers.values()) this.hover(pointer);
    }

    dispose(): void {
        this.runtime.pickSteps.delete(this);
        this.subscriptions.clear();
        this.element?.removeEventListener?.("pointerleave", this.leave);
        this.element?.removeEventListener?.("pointercancel", this.leave);
        for (const pointerId of this.pointers.keys()) this.leave({ pointerId });
    }

    private listenTo(scene: Scene): void {
        if (!this.scenes.has(scene)) this.subscriptions.add(scene.onPrePointerObservable, (info) => this.handle(info));
        this.scenes.add(scene);
    }

    private handle(info: PointerInfoPre): void {
        const event = info.event as IPointerEvent;
        if (info.type === PointerEventTypes.POINTERWHEEL) return;
        const pointer = this.pointers.get(event.pointerId) ?? { aim: null, event, over: null, press: null };
        const aim = info.ray?.clone() ?? { x: info.localPosition.x, y: info.localPosition.y };
        if (info.type === PointerEventTypes.POINTERTAP || info.type === PointerEventTypes.POINTERDOUBLETAP) {
            if (this.find(aim)) info.skipOnPointerObservable = true;
            return;
        }
        this.pointers.set(event.pointerId, pointer);
        pointer.event = event;
        // A GUI over the label has taken the event.
        pointer.aim = info.skipOnPointerObservable ? null : aim;
        this.hover(pointer);

        const { over, press } = pointer;
        if (press && IsDragged(press.aim, aim)) pointer.press = null;
        if (info.type === PointerEventTypes.POINTERDOWN) pointer.press = over && !event.button ? { hit: over, aim } : null;
        if (info.type !== PointerEventTypes.POINTERUP) return;
        // A moving label may have left the pointer by now.
        if (pointer.press) Notify(pointer.press.hit, "click", event);
        pointer.press = null;
        if (event.pointerType === "touch") this.leave(event);
    }

    private readonly leave = ({ pointerId }: { pointerId: number }): void => {
        const pointer = this.pointers.get(pointerId);
        this.pointers.delete(pointerId);
        if (pointer?.over) Notify(pointer.over, "leave", pointer.event);
    };

    private hover(pointer: Pointer): void {
        const before = pointer.over;
        const over = pointer.aim && this.find(pointer.aim);
        if (IsSame(before, over)) return;
        pointer.over = over;
        if (before) Notify(before, "leave", pointer.event);
        if (over) Notify(over, "enter", pointer.event);
    }

    /** The topmost label that has observers. */
    private find(aim: Aim): Hit | null {
        const { views, owners } = this.labels;
        for (let index = views.length - 1; index >= 0; index--) {
            const view = views[index];
            if (view.frame < this.runtime.clock.frame - 1) continue;
            for (const sighting of view.sightings) {
                const observable = (owners[sighting.slot] as Partial<PointerTarget> | null)?.pointerObservable;
                if (!observable?.hasObservers() || sighting.opacity === 0 || view.sightingOf(sighting.slot) !== sighting)
                    continue;
                if (this.isUnder(aim, sighting, view)) return { observable, item: this.table.items[sighting.slot] };
            }
        }
        return null;
    }

    private isUnder(aim: Aim, sighting: Sighting, { screen, viewer }: View): boolean {
        if (IsRay(aim)) {
            const { origin, direction } = aim;
            const closing = -along.set(direction.x, direction.y, direction.z).dot(viewer.back);
            screen.project(along.set(origin.x, origin.y, origin.z), point);
            const distance = (sighting.depth - point.depth) / closing;
            if (!(distance > 0)) return false;
            screen.project(along.set(direction.x, direction.y, direction.z).scale(distance).add(origin), point);
        } else {
            point.x = aim.x - screen.left;
            point.y = aim.y - screen.top;
            if (point.x < 0 || point.y < 0 || point.x > viewer.width || point.y > viewer.height) return false;
        }
        const half = (this.table.looks[sighting.slot]?.rules.iconSize ?? 0) / 2;
        if (Math.abs(point.x - sighting.anchorX) < half && Math.abs(point.y - sighting.anchorY) < half) return true;
        const [x, y] = [point.x - sighting.x, point.y - sighting.y];
        return x >= 0 && x < sighting.width && y >= 0 && y < sighting.height;
    }
}

function IsDragged(from: Aim, to: Aim): boolean {
    if (IsRay(from) || IsRay(to)) return false;
    return Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) > LONGEST_CLICK;
}

function Notify({ observable, item }: Hit, type: LabelPointerInfo<unknown>["type"], event: IPointerEvent): void {
    observable.notifyObservers({ type, item, event });
}
