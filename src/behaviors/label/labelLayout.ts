import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../../babylon/frames.js";
import { SideTable, Unproxied } from "../../babylon/state.js";
import { Describe } from "../../settings/check.js";
import type { ScreenRect } from "./types.js";

/** What the labels of a scene have in common. It is not saved with the scene. */
export interface LabelLayout {
    /** Rectangles, or elements of the page, that labels stay out of. Both are read in each frame. */
    keepClear: (ScreenRect | Element)[];
    /** Only the meshes that pass hide labels. Default `null`, which is all that are solid. */
    occluderPredicate: ((mesh: AbstractMesh) => boolean) | null;
}

const layouts = new SideTable<Scene, SceneLabelLayout>("labelLayout");

/**
 * What belongs to no one label of a scene.
 * @example GetLabelLayout(scene).keepClear.push(document.querySelector("nav"));
 */
export function GetLabelLayout(scene: Scene): LabelLayout {
    return layouts.get(scene) ?? layouts.set(scene, new SceneLabelLayout(scene));
}

/** @internal */
export class SceneLabelLayout extends Unproxied implements LabelLayout {
    private areas: LabelLayout["keepClear"] = [];
    private predicate: LabelLayout["occluderPredicate"] = null;
    private hasWarned = false;

    constructor(private readonly scene: Scene) {
        super();
    }

    get keepClear(): LabelLayout["keepClear"] {
        return this.areas;
    }

    set keepClear(areas) {
        if (!Array.isArray(areas))
            throw new Error(`Label layout: keepClear ${Describe(areas)} is not a list; use an array of rectangles or elements.`);
        const bad = areas.findIndex((area) => !IsElement(area) && !IsRect(area));
        if (bad >= 0) throw new Error(Complaint(areas, bad));
        this.areas = areas;
        RequestFrame(this.scene);
    }

    get occluderPredicate(): LabelLayout["occluderPredicate"] {
        return this.predicate;
    }

    set occluderPredicate(predicate) {
        if (predicate !== null && typeof predicate !== "function")
            throw new Error(`Label layout: occluderPredicate ${Describe(predicate)} is not a function; use one, or null.`);
        this.predicate = predicate;
        RequestFrame(this.scene);
    }

    /** `keepClear` as it is now, in CSS pixels from the canvas's top left. */
    measure(): readonly ScreenRect[] {
        const { areas } = this;
        const engine = this.scene.getEngine();
        const canvas = engine.activeView?.target ?? engine.getRenderingCanvas();
        const rects = areas.flatMap((area, index) => {
            if (IsElement(area)) return IsElement(canvas) ? OnCanvas(area, canvas) : [];
            if (IsRect(area)) return area;
            if (!this.hasWarned) Logger.Warn(`${Complaint(areas, index)} It is ignored.`);
            this.hasWarned = true;
            return [];
        });
        return rects.filter(({ width, height }) => width > 0 && height > 0);
    }
}

/** The page may have scaled the canvas. */
function OnCanvas(element: Element, canvas: Element): ScreenRect {
    const [own, frame] = [element.getBoundingClientRect(), canvas.getBoundingClientRect()];
    const { offsetWidth, offsetHeight, clientLeft, clientTop } = canvas as HTMLElement;
    const [scaleX, scaleY] = [offsetWidth / frame.width, offsetHeight / frame.height];
    const [x, y] = [(own.x - frame.x) * scaleX - clientLeft, (own.y - frame.y) * scaleY - clientTop];
    return { x, y, width: own.width * scaleX, height: own.height * scaleY };
}

function IsElement(value: unknown): value is Element {
    return typeof (value as Element | null | undefined)?.getBoundingClientRect === "function";
}

function IsRect(value: unknown): value is ScreenRect {
    const { x, y, width, height } = (value ?? {}) as ScreenRect;
    return [x, y, width, height].every(Number.isFinite);
}

function Complaint(areas: unknown[], index: number): string {
    return `Label layout: keepClear[${index}] ${Describe(areas[index])} is neither an element nor { x, y, width, height }.`;
}
