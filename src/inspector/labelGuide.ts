import type { Node } from "@babylonjs/core/node.js";
import { LabelOf } from "../labels/label.js";
import type { LabelStatus } from "../labels/sighting.js";

const REASONS: Record<LabelStatus, string> = {
    shown: "It has room.",
    crowded: "It has no room.",
    occluded: "The scene hides its anchor.",
    outOfView: "It is out of view.",
    outOfRange: "It is outside its distance range, or a billboard above it is hidden.",
    empty: "It has no visible mesh with any size.",
    off: "Its node is disabled.",
};

/** Whether a node's label is shown in the main view, and why. Null if it has none, or that has not been drawn. */
export function ExplainLabel(node: Node): { title: string; message: string } | null {
    const sighting = LabelOf(node)?.main;
    if (!sighting) return null;
    const { status, obstacle, isOccluded } = sighting;
    const message = obstacle
        ? `"${obstacle.node.name}" is in its way.`
        : REASONS[status === "shown" && isOccluded ? "occluded" : status];
    return { title: status !== "shown" ? "Hidden" : isOccluded ? "Dimmed" : "Shown", message };
}

/** Outlines every label's rectangle while one is selected, on a canvas of its own over the scene's. */
export class LabelGuide {
    private canvas: HTMLCanvasElement | undefined;

    show(node: Node): void {
        const selected = LabelOf(node);
        const view = selected?.labels.mainView;
        const below = node.getEngine().getRenderingCanvas();
        if (!selected || !view || !below?.isConnected) return this.dispose();

        const { left, top, width, height } = below.getBoundingClientRect();
        const canvas = (this.canvas ??= below.ownerDocument.createElement("canvas"));
        if (canvas.previousSibling !== below) below.after(canvas);
        canvas.className = "billboard-label-guide";
        canvas.style.cssText = `position: fixed; pointer-events: none; left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
        canvas.width = width * devicePixelRatio;
        canvas.height = height * devicePixelRatio;
        const pen = canvas.getContext("2d");
        if (!pen) return;
        pen.scale(devicePixelRatio, devicePixelRatio);
        for (const member of selected.labels.members) {
            const sighting = member.sightingIn(view);
            if (sighting.width === 0) continue;
            pen.lineWidth = member === selected ? 3 : 1;
            pen.strokeStyle = member === selected ? "#ffc020" : sighting.status === "shown" ? "#20e070" : "#ff405090";
            pen.setLineDash(sighting.status === "shown" ? [] : [4, 3]);
            pen.strokeRect(sighting.x, sighting.y, sighting.width, sighting.height);
        }
    }

    dispose(): void {
        this.canvas?.remove();
        this.canvas = undefined;
    }
}
