import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Subscriptions } from "../../babylon/observers.js";
import { ServiceOf } from "../../facing/runtime/sceneService.js";
import { SceneLabels } from "./views/sceneLabels.js";

const SELECTED = "#ffc020";
const SHOWN = "#20e070";
const HIDDEN = "#ff405090";

/** Outlines every label's rectangle while one is selected, on a canvas of its own over the scene's. */
export class LabelGuide {
    private canvas: HTMLCanvasElement | undefined;
    private readonly subscriptions = new Subscriptions();

    constructor(node: TransformNode) {
        this.subscriptions.add(node.getScene().onAfterRenderObservable, () => this.show(node));
    }

    dispose(): void {
        this.subscriptions.clear();
        this.hide();
    }

    private show(node: TransformNode): void {
        const labels = ServiceOf(node.getScene(), SceneLabels);
        const view = labels?.mainView;
        const below = node.getEngine().getRenderingCanvas();
        if (!labels || !view || !below?.isConnected) return this.hide();

        const { left, top, width, height } = below.getBoundingClientRect();
        this.canvas ??= below.ownerDocument.createElement("canvas");
        const { canvas } = this;
        if (canvas.previousSibling !== below) below.after(canvas);
        canvas.className = "billboard-label-guide";
        canvas.style.cssText = `position: fixed; pointer-events: none; left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
        canvas.width = width * devicePixelRatio;
        canvas.height = height * devicePixelRatio;
        const pen = canvas.getContext("2d");
        if (!pen) return;
        pen.scale(devicePixelRatio, devicePixelRatio);
        pen.translate(view.screen.left, view.screen.top);
        for (const placedLabel of view.placedLabels) {
            const isSelected = labels.owners[placedLabel.slot]?.node === node;
            if (placedLabel.width === 0) continue;
            const isShown = placedLabel.status === "shown";
            const colour = isShown ? SHOWN : HIDDEN;
            pen.lineWidth = isSelected && placedLabel.isKept ? 3 : 1;
            pen.strokeStyle = isSelected ? SELECTED : colour;
            pen.setLineDash(isShown ? [] : [4, 3]);
            pen.strokeRect(placedLabel.x, placedLabel.y, placedLabel.width, placedLabel.height);
        }
    }

    private hide(): void {
        this.canvas?.remove();
        this.canvas = undefined;
    }
}
