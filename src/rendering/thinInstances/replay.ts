import type { Draw } from "../../babylon/overrides/draw.js";
import { ReplaysDraws, UniformsOfLastDraw } from "../../babylon/snapshots.js";
import type { Billboard } from "../../facing/runtime/billboard.js";

/** Keeps thin instances turning under fast snapshot rendering, by writing anew what the recorded draws read. */
export class Replay {
    private recorded: (() => void)[] = [];
    private recordedFrame = -1;

    /** @param bind sets the uniforms of the draw that has just been made */
    record({ mesh, effect, buffers }: Draw, bind: () => void): void {
        const { frameId } = mesh.getEngine();
        if (this.recordedFrame !== frameId) this.recorded = [];
        this.recordedFrame = frameId;
        const onUniforms = UniformsOfLastDraw(effect);
        this.recorded.push(() => {
            onUniforms(bind);
            buffers?.();
        });
    }

    update({ node, runtime }: Pick<Billboard, "node" | "runtime">): void {
        if (this.recorded.length === 0) return;
        if (!ReplaysDraws(node.getEngine())) {
            this.recorded = [];
            return;
        }
        // Reading the camera brings its viewer up to date.
        runtime.viewers.current();
        for (const rewrite of this.recorded) rewrite();
    }
}
