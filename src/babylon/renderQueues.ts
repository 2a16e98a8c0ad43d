import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { SmartArray } from "@babylonjs/core/Misc/smartArray.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import { RenderingGroup } from "@babylonjs/core/Rendering/renderingGroup.js";
import type { RenderingManager } from "@babylonjs/core/Rendering/renderingManager.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DrawAfterPeeling } from "./depthPeeling.js";
import { SourceOfEdges } from "./edgesLayer.js";
import { DefineWrapper, SetLayer } from "./layers.js";
import { SideTable } from "./state.js";

const QUEUES = ["_depthOnlySubMeshes", "_opaqueSubMeshes", "_alphaTestSubMeshes", "_transparentSubMeshes"] as const;
/** The index of the queue whose order matters. */
export const BLENDED_QUEUE = 3;

const QueueOf = (group: RenderingGroup, queue: number) => group[QUEUES[queue]] as SmartArray<SubMesh>;

/** One run of a rendering manager: what Babylon has queued for it, and a further rendering group to draw after those. */
export class QueuedPass {
    private readonly shortened = new Map<SmartArray<unknown>, number>();

    constructor(
        readonly manager: RenderingManager,
        private readonly args: Parameters<RenderingManager["render"]>,
        private readonly extraGroup: RenderingGroup
    ) {}

    /** Leaves submeshes and edges out of Babylon's groups until `restore`. Frozen scenes go on using those queues. */
    withhold(isWithheld: (subMesh: SubMesh, queue: number) => boolean, areEdgesWithheld: (mesh: AbstractMesh) => boolean): void {
        for (const group of this.manager["_renderingGroups"] as (RenderingGroup | undefined)[]) {
            if (!group || group._empty) continue;
            QUEUES.forEach((_, queue) => this.shorten(QueueOf(group, queue), (subMesh) => isWithheld(subMesh, queue)));
            this.shorten(group._edgesRenderers, (renderer) => areEdgesWithheld(SourceOfEdges(renderer)));
        }
    }

    restore(): void {
        for (const [list, length] of this.shortened) list.length = length;
    }

    /** Queues a submesh in the further group, whose queues are each drawn in the order of these calls. */
    add(subMesh: SubMesh, queue: number): void {
        QueueOf(this.extraGroup, queue).push(subMesh);
    }

    addEdges({ edgesRenderer }: AbstractMesh): void {
        if (edgesRenderer?.isEnabled) this.extraGroup._edgesRenderers.pushNoDuplicate(edgesRenderer);
    }

    /** Draws the further group as Babylon drew the others, and empties it. */
    flush(): void {
        const { extraGroup } = this;
        const [customRender, activeMeshes, , , depthOnly, opaque, alphaTest, blended, customBlended] = this.args;
        extraGroup.disableDepthPrePass = this.manager.disableDepthPrePass;
        const scene = this.manager["_scene"] as Scene;
        const draw = () =>
            extraGroup.render(customRender, false, false, activeMeshes, depthOnly, opaque, alphaTest, blended, customBlended);
        try {
            if (!scene.useOrderIndependentTransparency || !scene.prePassRenderer || customRender || customBlended) return draw();
            const subMeshes = QUEUES.map((_, queue) => QueueOf(extraGroup, queue)).flatMap(({ data, length }) =>
                data.slice(0, length)
            );
            DrawAfterPeeling(
                scene,
                subMeshes.map((subMesh) => subMesh.getRenderingMesh()),
                draw
            );
        } finally {
            extraGroup.prepare();
        }
    }

    /** Moves the entries to leave out behind the others, whose order stays. */
    private shorten<T>(list: SmartArray<T>, isWithheld: (entry: T) => boolean): void {
        const { data, length } = list;
        let kept = 0;
        for (let index = 0; index < length; index++) {
            const entry = data[index];
            if (isWithheld(entry)) continue;
            data[index] = data[kept];
            data[kept++] = entry;
        }
        if (kept < length) this.shortened.set(list, length);
        list.length = kept;
    }
}

/** @param drawGroups draws Babylon's own rendering groups */
export type PassHook = (pass: QueuedPass, drawGroups: () => void) => void;

const AsQueued = () => 0;
const hooks = new SideTable<Scene, PassHook>("passHook");
const extraGroups = new SideTable<RenderingManager, RenderingGroup>("extraGroup");

const ManagerLayer = DefineWrapper<RenderingManager>("queues", ["render"], (manager, render, args) => {
    const scene = manager["_scene"] as Scene;
    const hook = hooks.get(scene);
    if (!hook) return render();
    const group =
        extraGroups.get(manager) ?? extraGroups.set(manager, new RenderingGroup(0, scene, AsQueued, AsQueued, AsQueued));
    hook(new QueuedPass(manager, args as Parameters<RenderingManager["render"]>, group), render);
});

/** Babylon announces a new renderer from a timer, by when a screenshot may have used it. */
const NewRendererLayer = DefineWrapper<Scene>("renderers", ["addObjectRenderer"], (_scene, add, [renderer]) => {
    SetLayer((renderer as ObjectRenderer).renderingManager, ManagerLayer, true);
    return add();
});

/** Sends every pass of the scene through `hook`, or with none, through nothing again. */
export function SetPassHook(scene: Scene, hook: PassHook | undefined): void {
    hooks.set(scene, hook);
    SetLayer(scene, NewRendererLayer, hook !== undefined);
    for (const { renderingManager } of [scene, ...scene.objectRenderers])
        SetLayer(renderingManager, ManagerLayer, hook !== undefined);
}
