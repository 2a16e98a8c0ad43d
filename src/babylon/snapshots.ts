import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { WebGPUDrawContext } from "@babylonjs/core/Engines/WebGPU/webgpuDrawContext.js";
import type { WebGPUPipelineContext } from "@babylonjs/core/Engines/WebGPU/webgpuPipelineContext.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";

const SNAPSHOTRENDERING_FAST = 1;

/** Whether WebGPU replays the draws of an earlier frame, without Babylon going through them again. */
export function ReplaysDraws(engine: AbstractEngine): boolean {
    return engine.snapshotRendering && engine.snapshotRenderingMode === SNAPSHOTRENDERING_FAST;
}

/** Call it just after a draw. @returns what runs `bind` on that draw's uniforms in a later frame */
export function UniformsOfLastDraw(effect: Effect): (bind: () => void) => void {
    const context = effect.getEngine()._currentDrawContext as WebGPUDrawContext;
    const recorded = context.buffers["LeftOver"];
    const { uniformBuffer } = effect.getPipelineContext() as WebGPUPipelineContext;
    return (bind) => {
        if (!recorded || !uniformBuffer?.setDataBuffer(recorded)) return;
        bind();
        uniformBuffer.update();
    };
}
