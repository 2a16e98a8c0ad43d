import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { FrameGraph } from "@babylonjs/core/FrameGraph/frameGraph.js";
import type { FrameGraphTask } from "@babylonjs/core/FrameGraph/frameGraphTask.js";
import type { FrameGraphRenderPass } from "@babylonjs/core/FrameGraph/Passes/renderPass.js";
import type { Layer } from "@babylonjs/core/Layers/layer.js";
import type { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import type { FrameGraphRenderContext } from "@babylonjs/core/FrameGraph/frameGraphRenderContext.js";

/** Where a frame graph draws what one camera sees. */
export interface GraphView {
    readonly camera: Camera;
    /** The last task that draws its meshes. */
    readonly drawn: FrameGraphObjectRendererTask;
    /** The last of the post-processes that take that picture up, or the same task if none does. */
    readonly finished: FrameGraphTask;
}

type Linked = FrameGraphTask & { sourceTexture?: number; targetTexture?: number | number[]; outputTexture?: number };

export function ViewsOf(graph: FrameGraph): GraphView[] {
    const tasks = graph.tasks as Linked[];
    const isDrawing = (task: FrameGraphTask): task is FrameGraphObjectRendererTask =>
        task.getClassName() === "FrameGraphObjectRendererTask" && !task.disabled;
    const lastByCamera = new Map(graph.tasks.filter(isDrawing).map((task) => [task.camera, task]));
    return Array.from(lastByCamera, ([camera, drawn]) => {
        let finished: FrameGraphTask = drawn;
        const pictures = new Set([drawn.outputTexture, drawn.targetTexture].flat());
        for (const task of tasks.slice(graph.tasks.indexOf(drawn) + 1)) {
            const { sourceTexture, targetTexture, outputTexture } = task;
            const isProcessed = sourceTexture !== undefined && pictures.has(sourceTexture);
            const isDrawnOver = typeof targetTexture === "number" && pictures.has(targetTexture);
            if (outputTexture === undefined || !(isProcessed || isDrawnOver)) continue;
            pictures.add(outputTexture);
            if (isProcessed) finished = task;
        }
        return { camera, drawn, finished };
    });
}

/**
 * Runs an action at the end of a task, with its target bound. A task's own observables come after that is let go.
 * @returns what ends that
 */
export function AtEndOfTask(task: FrameGraphTask, action: () => void): () => void {
    const passes = task.disabled && task.passesDisabled.length > 0 ? task.passesDisabled : task.passes;
    const pass = passes.findLast((each) => "frameGraphRenderTarget" in each) as FrameGraphRenderPass | undefined;
    if (!pass) return () => {};
    const execute = pass["_executeFunc"] as (context: FrameGraphRenderContext) => void;
    pass.setExecuteFunc((context) => {
        execute(context);
        context.bindRenderTarget(pass.frameGraphRenderTarget);
        // This binds the target, and then asks no more of a layer than to draw.
        context.render({ render: action } as Layer);
    });
    return () => pass.setExecuteFunc(execute);
}
