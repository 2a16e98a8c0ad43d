import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { SceneLabels } from "../../label/views/sceneLabels.js";
import { ScreenPoint } from "../../label/views/screen.js";
import type { PlacedLabel } from "../../label/views/placedLabel.js";
import type { View } from "../../label/views/view.js";
import { Vec } from "../../../facing/vec.js";
import type { LabelPointerInfo } from "../types.js";
import type { ItemTable } from "./itemTable.js";

/** A source whose labels a pointer may meet. */
export interface PointerTarget {
    readonly pointerObservable: Observable<LabelPointerInfo<unknown>> | null;
}

/** A place on the canvas in CSS pixels, or the ray of a headset's controller. */
export type Aim = { x: number; y: number } | Ray;

export interface Hit {
    readonly observable: Observable<LabelPointerInfo<unknown>>;
    readonly view: View;
    readonly slot: number;
    readonly item: unknown;
    readonly text: string;
}

/** A label that its range or its `alpha` has made fainter than this is not seen, and lets the pointer through. */
const FAINTEST = 0.05;

const along = new Vec();
const point = new ScreenPoint();

export const IsRay = (aim: Aim): aim is Ray => "origin" in aim;

const IdOf = (hit: Hit | null) => (hit?.item as { id?: unknown } | undefined)?.id;

/** An item may have been edited, or replaced by its like. */
export function IsSameLabel(a: Hit | null, b: Hit | null): boolean {
    if (a?.observable !== b?.observable || a?.slot !== b?.slot) return false;
    return a?.item === b?.item || (IdOf(a) === undefined ? a?.text === b?.text : IdOf(a) === IdOf(b));
}

/** The text label that is seen at an aim, if it has observers. */
export function FindHit(aim: Aim, { views, owners }: SceneLabels, table: ItemTable): Hit | null {
    for (const view of views.toReversed()) {
        const isGone = view.frame < view.viewer.clock.frame - 1;
        if (isGone || !(IsRay(aim) || IsInView(aim, view))) continue;
        const isHit = (placedLabel: PlacedLabel) =>
            placedLabel.opacity > 0 &&
            placedLabel.rangeOpacity >= FAINTEST &&
            placedLabel.status !== "outOfRange" &&
            view.placedLabelOf(placedLabel.slot) === placedLabel &&
            table.looks[placedLabel.slot] &&
            IsUnder(aim, placedLabel, view, table);
        const slot = view.placedLabels.find(isHit)?.slot;
        if (slot !== undefined) {
            const observable = (owners[slot] as Partial<PointerTarget>).pointerObservable;
            return observable?.hasObservers()
                ? { observable, view, slot, item: table.items[slot], text: table.texts[slot] }
                : null;
        }
        // A camera with the whole canvas may only add to the picture, but an inset covers what is below it.
        const { width, height } = view.camera.viewport;
        if (!IsRay(aim) && width * height < 1) return null;
    }
    return null;
}

function IsInView({ x, y }: { x: number; y: number }, { screen: { left, top }, viewer: { width, height } }: View): boolean {
    return x >= left && y >= top && x <= left + width && y <= top + height;
}

function IsUnder(aim: Aim, placedLabel: PlacedLabel, { screen, viewer }: View, table: ItemTable): boolean {
    if (IsRay(aim)) {
        const { origin, direction } = aim;
        const closing = -along.set(direction.x, direction.y, direction.z).dot(viewer.back);
        screen.project(along.set(origin.x, origin.y, origin.z), point);
        const distance = (placedLabel.depth - point.depth) / closing;
        if (!(distance > 0)) return false;
        screen.project(along.set(direction.x, direction.y, direction.z).scale(distance).add(origin), point);
    } else {
        point.x = aim.x - screen.left;
        point.y = aim.y - screen.top;
    }
    const half = (table.styleOf(placedLabel.slot).rules.iconSize * placedLabel.scale) / 2;
    if (Math.abs(point.x - placedLabel.anchorX) < half && Math.abs(point.y - placedLabel.anchorY) < half) return true;
    const x = point.x - placedLabel.x;
    const y = point.y - placedLabel.y;
    return x >= 0 && x < placedLabel.width && y >= 0 && y < placedLabel.height;
}
