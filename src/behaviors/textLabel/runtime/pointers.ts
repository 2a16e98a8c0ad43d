import type { IPointerEvent } from "@babylonjs/core/Events/deviceInputEvents.js";
import { PointerEventTypes, type PointerInfoPre } from "@babylonjs/core/Events/pointerEvents.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RunAppCode, RunAppCodeSoon } from "../../../babylon/appCode.js";
import { Subscriptions } from "../../../babylon/observers.js";
import { HomeOf } from "../../../babylon/utilityLayers.js";
import type { SceneLabels } from "../../label/views/sceneLabels.js";
import { leftItems } from "../itemList.js";
import type { LabelPointerInfo } from "../types.js";
import { FindHit, IsRay, IsSameLabel, type Aim, type Hit, type PointerTarget } from "./hits.js";
import type { ItemTable } from "./itemTable.js";
import { LabelPicks } from "./labelPicks.js";

interface Pointer {
    aim: Aim | null;
    event: IPointerEvent;
    over: Hit | null;
    /** What it went down on, until it has been dragged. */
    press: { hit: Hit; aim: Aim } | null;
    /** The frames since its last event. */
    quietFrames: number;
}

/** A press that moves more CSS pixels than this is a drag, as in Babylon. */
const LONGEST_CLICK = 10;
/** A controller reports in every frame, so one that is quiet for longer has gone. */
const LONGEST_QUIET = 2;

/** Tells labels that have observers what pointers do to them, and keeps their clicks from what lies beneath. */
export class Pointers {
    private readonly pointers = new Map<number, Pointer>();
    private readonly picks = new LabelPicks((point) => this.find(point) !== null);
    private readonly subscriptions = new Subscriptions();
    private readonly element: HTMLElement | null;
    private showsCursor = false;
    private isDisposed = false;

    constructor(
        private readonly scene: Scene,
        private readonly labels: SceneLabels,
        private readonly table: ItemTable
    ) {
        this.listenTo(scene);
        this.element = scene.getEngine().getInputElement();
        this.element?.addEventListener?.("pointerleave", this.leaveSoon);
        this.element?.addEventListener?.("pointercancel", this.leaveSoon);
    }

    private find(aim: Aim): Hit | null {
        return FindHit(aim, this.labels, this.table);
    }

    /** Labels move under pointers that are still. */
    afterFrame(): void {
        for (const { camera } of this.labels.views) this.listenTo(HomeOf(camera));
        for (const [id, pointer] of this.pointers) {
            pointer.quietFrames++;
            if (pointer.aim && IsRay(pointer.aim) && pointer.quietFrames > LONGEST_QUIET) this.leave(id);
            else this.hover(pointer);
        }
    }

    dispose(): void {
        this.subscriptions.clear();
        this.isDisposed = true;
        this.picks.dispose();
        this.element?.removeEventListener?.("pointerleave", this.leaveSoon);
        this.element?.removeEventListener?.("pointercancel", this.leaveSoon);
        for (const id of this.pointers.keys()) this.leave(id);
    }

    private listenTo(scene: Scene): void {
        if (!this.picks.blockIn(scene)) return;
        // An observer of double taps would make Babylon hold every single one back.
        const { POINTERDOWN, POINTERUP, POINTERMOVE, POINTERTAP } = PointerEventTypes;
        const mask = POINTERDOWN | POINTERUP | POINTERMOVE | POINTERTAP;
        this.subscriptions.add(scene.onPrePointerObservable, (info) => this.intercept(info), false, mask);
    }

    /** Labels hear of an event once Babylon is done with it: a GUI may still take it, and an observer may remove the label. */
    private intercept(info: PointerInfoPre): void {
        const aim = info.ray?.clone() ?? { x: info.localPosition.x, y: info.localPosition.y };
        const isTap = info.type === PointerEventTypes.POINTERTAP;
        // A controller brings a pick of its own. A mouse's press goes on, because it may turn the camera.
        const isPress = info.type === PointerEventTypes.POINTERDOWN;
        const isRelease =
            info.type === PointerEventTypes.POINTERUP && this.pointers.get((info.event as IPointerEvent).pointerId)?.press;
        // Only the main button makes a click, and a label takes nothing that it does not report.
        const mayClick = !info.event.button && (isTap || (IsRay(aim) && isPress));
        const isTaken = mayClick ? this.find(aim) !== null : IsRay(aim) && Boolean(isRelease);
        if (isPress) this.picks.letCamerasThrough();
        const isOwn = isTaken && !info.skipOnPointerObservable;
        if (isTaken) info.skipOnPointerObservable = true;
        if (!isTap) queueMicrotask(() => this.handle(info, isOwn || !info.skipOnPointerObservable ? aim : null));
    }

    /** @param aim null if something over the labels has taken the event */
    private handle({ type, event: given }: PointerInfoPre, aim: Aim | null): void {
        if (this.isDisposed) return;
        const event = given as IPointerEvent;
        const pointer = this.pointers.get(event.pointerId) ?? { aim, event, over: null, press: null, quietFrames: 0 };
        this.pointers.set(event.pointerId, Object.assign(pointer, { aim, event, quietFrames: 0 }));
        this.hover(pointer);

        const { over, press } = pointer;
        if (press && (!aim || IsDragged(press.aim, aim))) pointer.press = null;
        if (type === PointerEventTypes.POINTERDOWN) pointer.press = over && aim && !event.button ? { hit: over, aim } : null;
        if (type !== PointerEventTypes.POINTERUP) return;
        const clicked = pointer.press?.hit;
        pointer.press = null;
        // A moving label may have left the pointer by now.
        if (clicked && this.isStillThere(clicked)) Notify(over && IsSameLabel(over, clicked) ? over : clicked, "click", event);
        if (event.pointerType === "touch") this.leave(event.pointerId);
    }

    /** In turn with the other events. */
    private readonly leaveSoon = ({ pointerId }: PointerEvent): void => queueMicrotask(() => this.leave(pointerId));

    private leave(id: number): void {
        const pointer = this.pointers.get(id);
        this.pointers.delete(id);
        this.showHover();
        if (!pointer?.over) return;
        const { over, event } = pointer;
        if (this.isDisposed) RunAppCodeSoon(() => Notify(over, "leave", event));
        else Notify(over, "leave", event);
    }

    private hover(pointer: Pointer): void {
        const before = pointer.over;
        const over = pointer.aim && this.find(pointer.aim);
        const isSame = IsSameLabel(before, over);
        if (before && !isSame) {
            pointer.over = null;
            Notify(before, "leave", pointer.event);
        }
        pointer.over = over && this.isStillThere(over) ? over : null;
        if (before || over) this.showHover();
        if (pointer.over && !isSame) Notify(pointer.over, "enter", pointer.event);
    }

    /** An observer may have removed the label. */
    private isStillThere({ slot, observable }: Hit): boolean {
        return (this.labels.owners[slot] as Partial<PointerTarget> | null)?.pointerObservable === observable;
    }

    /** Has each label under a pointer hold its place, and shows the hover cursor. Babylon puts the cursor back at each move. */
    private showHover(): void {
        const { scene, element } = this;
        const hits = [...this.pointers.values()].flatMap(({ over }) => over ?? []);
        for (const view of this.labels.views) view.pin(hits.filter((hit) => hit.view === view).map(({ slot }) => slot));
        const home = hits.length > 0 ? HomeOf(hits[0].view.camera) : scene;
        if (element?.style && !home.doNotHandleCursors && (hits.length > 0 || this.showsCursor))
            element.style.cursor = hits.length > 0 ? home.hoverCursor : home.defaultCursor;
        this.showsCursor = hits.length > 0;
    }
}

function IsDragged(from: Aim, to: Aim): boolean {
    if (IsRay(from) || IsRay(to)) return false;
    return Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) > LONGEST_CLICK;
}

function Notify({ observable, item }: Hit, type: LabelPointerInfo<unknown>["type"], event: IPointerEvent): void {
    if (type === "leave") leftItems.add(item as object);
    RunAppCode(() => observable.notifyObservers({ type, item, event }));
}
