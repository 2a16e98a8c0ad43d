import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { WebGPUDrawContext } from "@babylonjs/core/Engines/WebGPU/webgpuDrawContext.js";
import type { WebGPUPipelineContext } from "@babylonjs/core/Engines/WebGPU/webgpuPipelineContext.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SideTable } from "./state.js";

// The ways in which WebGPU replays draws that Babylon has recorded.

const SNAPSHOTRENDERING_FAST = 1;

/** Whether WebGPU replays the draws of an earlier frame, without Babylon going through them again. */
export function ReplaysDraws(engine: AbstractEngine): boolean {
    return engine.snapshotRendering && engine.snapshotRenderingMode === SNAPSHOTRENDERING_FAST;
}

/** Has WebGPU record its draws again, if it replays them. This waits for the end of a frame, or half a frame would be recorded. */
export function RecordAgain(engine: AbstractEngine): void {
    if (!engine.snapshotRendering) return;
    engine.onEndFrameObservable.addOnce(() => {
        if (engine.snapshotRendering) (engine as WebGPUEngine).snapshotRenderingReset();
    });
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

/** Under `snapshotRenderingReuseDraws` Babylon would pass by a mesh's draw steps, unless something observes its draws. */
export function ForbidReplay({ onBeforeDrawObservable }: Mesh): void {
    if (!onBeforeDrawObservable.hasObservers()) onBeforeDrawObservable.add(() => {});
}

const lastBuffers = new SideTable<WebGPUDrawContext, VertexBuffer[]>("bundledBuffers");

/** Without `compatibilityMode` each draw is a bundle, which holds its vertex buffers. This drops it when they are replaced. */
export function NoteVertexBuffers(engine: AbstractEngine, byKind: Record<string, VertexBuffer>): void {
    if (engine.compatibilityMode) return;
    const context = engine._currentDrawContext as WebGPUDrawContext;
    const buffers = Object.values(byKind);
    const before = lastBuffers.get(context);
    if (buffers.some((buffer, index) => buffer !== before?.[index])) context.fastBundle = undefined;
    lastBuffers.set(context, buffers);
}
