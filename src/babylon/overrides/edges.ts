import { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SmartArray } from "@babylonjs/core/Misc/smartArray.js";
import type { EdgesRenderer, IEdgesRenderer } from "@babylonjs/core/Rendering/edgesRenderer.js";
import { Draw, HasDrawSteps, RunDraw, SwapperOf } from "./draw.js";
import { DefineWrapper, SetOverrides } from "../overrideSet.js";
import { IsInstance } from "../nodes.js";

/** Edges are drawn outside `_processRendering`. This takes them through the mesh's draw steps, for as long as it has any. */
export function WatchEdges({ edgesRenderer }: AbstractMesh): void {
    if (edgesRenderer) SetOverrides(edgesRenderer, EdgesOverrides, true);
}

export function SourceOfEdges(renderer: IEdgesRenderer): AbstractMesh {
    return (renderer as EdgesRenderer)["_source"];
}

export function WrapperOfEdges(renderer: IEdgesRenderer): DrawWrapper | undefined {
    return (renderer as EdgesRenderer)["_drawWrapper"];
}

/** All edges share one material. On WebGL they share its effect too, unless they have a wrapper of their own. */
function BindOwnEffect(renderer: EdgesRenderer, mesh: Mesh): Effect | null {
    const { lineShader } = renderer;
    const shared = lineShader._getDrawWrapper();
    const own = (renderer["_drawWrapper"] ??= new DrawWrapper(mesh.getEngine()));
    lineShader._setDrawWrapper(own);
    const isReady = renderer.isReady();
    lineShader._setDrawWrapper(shared);
    if (!isReady) return null;
    SwapperOf(mesh)?.update(own, mesh);
    mesh.getEngine().enableEffect(own);
    return own.effect;
}

const EdgesOverrides = DefineWrapper<IEdgesRenderer>("edges", ["render"], (renderer, render) => {
    const source = SourceOfEdges(renderer);
    const { customInstances: listed } = renderer;
    const mesh = IsInstance(source) ? source.sourceMesh : (source as Mesh);
    const effect = HasDrawSteps(mesh) ? BindOwnEffect(renderer as EdgesRenderer, mesh) : null;
    if (!effect) return render();
    const draw = new Draw(mesh, source, null, null, effect);
    const isShared = source.hasInstances && listed.length > 0;
    // Edges that are shared with instances know them only by their matrices.
    if (isShared) {
        const matrices = new Set(listed.data.slice(0, listed.length));
        draw.instances = mesh.instances.filter((instance) => matrices.has(instance.worldMatrixFromCache));
        if (!matrices.has(source.worldMatrixFromCache)) draw.self = null;
    }

    RunDraw(draw, () => {
        if (isShared) renderer.customInstances = MatricesOf(draw.self, draw.instances ?? []);
        // The edges renderer takes the matrices from the geometry each time, and keeps whatever else it is given.
        const extra = draw.buffers?.();
        const buffers = (extra?.world0 && mesh.geometry?.getVertexBuffers()) || {};
        const own = { ...buffers };
        Object.assign((renderer as EdgesRenderer)["_buffersForInstances"], extra);
        for (const kind in extra) if (kind in own) buffers[kind] = extra[kind];
        try {
            render();
        } finally {
            renderer.customInstances = listed;
            Object.assign(buffers, own);
        }
    });
    // A pass may draw the list in several parts, so it is emptied when the frame is done rather than now.
    const scene = source.getScene();
    if (isShared && !scene._activeMeshesFrozen) scene.onAfterRenderObservable.addOnce(() => listed.reset());
});

function MatricesOf(self: AbstractMesh | null, instances: InstancedMesh[]): SmartArray<Matrix> {
    const matrices = new SmartArray<Matrix>(instances.length + 1);
    for (const mesh of self ? [self, ...instances] : instances) matrices.push(mesh.getWorldMatrix());
    return matrices;
}
