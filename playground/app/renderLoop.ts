import type { Engine, Scene } from "@babylonjs/core";
import { MessageOf } from "./jobs.js";
import { Element } from "./page.js";

/** Draws the current scene. An error in a frame stops that scene, which can still be inspected, saved or resumed. */
export class RenderLoop {
    private scene: Scene | null = null;
    private isStopped = false;
    private isHeld = false;

    constructor(private readonly engine: Engine) {
        engine.runRenderLoop(() => this.drawFrame());
        Element("resume").addEventListener("click", () => this.resume());
    }

    show(scene: Scene | null): void {
        this.scene = scene;
        this.resume();
    }

    /** Keeps the scene still during `work`, so that a file holds one moment of it. */
    async hold<T>(work: () => Promise<T>): Promise<T> {
        this.isHeld = true;
        try {
            return await work();
        } finally {
            this.isHeld = false;
        }
    }

    private resume(): void {
        this.isStopped = false;
        Element("stopped").hidden = true;
    }

    private drawFrame(): void {
        if (this.isStopped || this.isHeld) return;
        try {
            this.scene?.render();
        } catch (error) {
            console.error(error);
            this.stop(error);
        }
    }

    private stop(error: unknown): void {
        this.isStopped = true;
        Element("stopped-text").textContent =
            `This scene has stopped: ${MessageOf(error)}\nYou can still edit it, save it, or choose another.`;
        Element("stopped").hidden = false;
        // The frame may have ended inside a pass, with its target and its state still set.
        this.engine.restoreDefaultFramebuffer();
        this.engine.setColorWrite(true);
        this.engine.wipeCaches(true);
    }
}
