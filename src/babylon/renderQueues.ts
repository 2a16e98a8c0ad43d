import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { SmartArray } from "@babylonjs/core/Misc/smartArray.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import { RenderingGroup } from "@babylonjs/core/Rendering/renderingGroup.js";
import type { RenderingManager } from "@babylonjs/core/Rendering/renderingManager.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SourceOfEdges } from "./overrides/edges.js";
import { DrawAfterPeeling, DrawAfterPostProcesses } from "./finishedPicture.js";
import { RequestFrame } from "./frames.js";
import { DefineWrapper, SetOverrides } from "./overrideSet.js";
import { SideTable } from "./state.js";

const QUEUES = ["_depthOnlySubMeshes", "_opaqueSubMeshes", "_alphaTestSubMeshes", "_transparentSubMeshes"] as const;
/** The index of the queue whose order matters. */
export const BLENDED_QUEUE = 3;

const QueueOf = (group: RenderingGroup, queue: number) => group[QUEUES[queue]] as SmartArray<SubMesh>;

/** The scene and renderer that own a `RenderingManager`. */
interface Owner {
    readonly scene: Scene;
    /** Null for the scene's own manager. */
    readonly renderer: ObjectRenderer | null;
    extraGroup?: RenderingGroup;
}

const AsQueued = () => 0;
/** Making a set of a render list costs about as much as this many searches of it. */
const MOST_SEARCHES = 32;

/** One run of a rendering manager: what Babylon has queued for it, and a further rendering group to draw after those. */
export class QueuedPass {
    private readonly shortened = new Map<SmartArray<unknown>, number>();
    private readonly inserted: { subMesh: SubMesh; group: RenderingGroup; wasEmpty: boolean }[] = [];
    private searches = 0;
    private listed: Set<AbstractMesh> | undefined;

    constructor(
        readonly manager: RenderingManager,
        private readonly args: Parameters<RenderingManager["render"]>,
        private readonly owner: Owner
    ) {}

    /** Whether it draws with shaders of its own rather than with materials, as a shadow map does. */
    get hasOwnShaders(): boolean {
        return Boolean(this.args[0]);
    }

    /** The meshes that it has been given, or null if it draws whatever the camera sees. */
    get renderList(): readonly AbstractMesh[] | null {
        return this.owner.renderer?.renderList ?? null;
    }

    /** Whether the render list has a mesh. */
    lists(mesh: AbstractMesh): boolean {
        const { renderList } = this;
        if (!renderList || ++this.searches <= MOST_SEARCHES) return renderList?.includes(mesh) ?? false;
        this.listed ??= new Set(renderList);
        return this.listed.has(mesh);
    }

    /** Null for the camera's own pass. */
    get renderer(): ObjectRenderer | null {
        return this.owner.renderer;
    }

    /** Whether a function of the user's has put other meshes in place of the render list. */
    get hasCustomList(): boolean {
        const { renderer, scene } = this.owner;
        return Boolean(renderer?.getCustomRenderList) && this.args[1] !== (this.renderList ?? scene.getActiveMeshes().data);
    }

    private get groups(): RenderingGroup[] {
        return (this.manager["_renderingGroups"] as RenderingGroup[]).filter((group) => group && !group._empty);
    }

    private get extraGroup(): RenderingGroup {
        const { owner } = this;
        owner.extraGroup ??= new RenderingGroup(0, owner.scene, AsQueued, AsQueued, AsQueued);
        return owner.extraGroup;
    }

    forEach(visit: (subMesh: SubMesh) => void): void {
        for (const group of this.groups) {
            QUEUES.forEach((_, queue) => {
                const { data, length } = QueueOf(group, queue);
                for (let index = 0; index < length; index++) visit(data[index]);
            });
        }
    }

    listBlended(): SubMesh[] {
        return this.groups.flatMap((group) => {
            const { data, length } = QueueOf(group, BLENDED_QUEUE);
            return data.slice(0, length);
        });
    }

    /** Queues a submesh in its own rendering group until `restore`. Call it before `withhold`. */
    insert(subMesh: SubMesh): void {
        const group = this.manager.getRenderingGroup(subMesh.getMesh().renderingGroupId);
        this.inserted.push({ subMesh, group, wasEmpty: group._empty });
        group.dispatch(subMesh);
    }

    /** Leaves submeshes and edges out of Babylon's groups until `restore`. Frozen scenes go on using those queues. */
    withhold(isWithheld: (subMesh: SubMesh, queue: number) => boolean, areEdgesWithheld?: (mesh: AbstractMesh) => boolean): void {
        for (const group of this.groups) {
            QUEUES.forEach((_, queue) => this.shorten(QueueOf(group, queue), (subMesh) => isWithheld(subMesh, queue)));
            if (areEdgesWithheld) this.shorten(group._edgesRenderers, (renderer) => areEdgesWithheld(SourceOfEdges(renderer)));
        }
    }

    restore(): void {
        for (const [list, length] of this.shortened) list.length = length;
        if (this.inserted.length === 0) return;
        const added = new Set(this.inserted.map(({ subMesh }) => subMesh));
        for (const group of new Set(this.inserted.map((each) => each.group)))
            QUEUES.forEach((_, queue) => MoveBehind(QueueOf(group, queue), (each) => added.has(each)));
        for (const { group, wasEmpty } of this.inserted.toReversed()) group._empty = wasEmpty;
    }

    /** Has a render target that is drawn only once, or now and then, drawn in the next frame too. */
    drawAgain(): void {
        this.owner.renderer?.resetRefreshCounter();
        RequestFrame(this.owner.scene);
    }

    /** In a pass that has its own shaders, draws one more submesh now. */
    drawWithOwnShaders(subMesh: SubMesh): void {
        const [none, one] = [new SmartArray<SubMesh>(0), new SmartArray<SubMesh>(1)];
        one.push(subMesh);
        this.args[0]?.(none, one, none, none);
    }

    /** Queues a submesh in the further group, whose queues are each drawn in the order of these calls. */
    add(subMesh: SubMesh, queue: number): void {
        QueueOf(this.extraGroup, queue).push(subMesh);
    }

    addEdges({ edgesRenderer }: AbstractMesh): void {
        if (edgesRenderer?.isEnabled) this.extraGroup._edgesRenderers.pushNoDuplicate(edgesRenderer);
    }

    /** Draws the further group as Babylon drew the others, and empties it. */
    flush(isAfterPostProcesses: boolean): void {
        const { extraGroup } = this;
        const { scene } = this.owner;
        const [customRender, activeMeshes, , , depthOnly, opaque, alphaTest, blended, customBlended] = this.args;
        extraGroup.disableDepthPrePass = this.manager.disableDepthPrePass;
        const draw = () =>
            extraGroup.render(customRender, false, false, activeMeshes, depthOnly, opaque, alphaTest, blended, customBlended);
        try {
            const isPeeled = scene.useOrderIndependentTransparency && scene.prePassRenderer && !customRender && !customBlended;
            if (!isPeeled && !isAfterPostProcesses) return draw();
            const meshes = QUEUES.map((_, queue) => QueueOf(extraGroup, queue))
                .flatMap(({ data, length }) => data.slice(0, length))
                .map((subMesh) => subMesh.getRenderingMesh());
            if (isAfterPostProcesses) DrawAfterPostProcesses(scene, meshes, draw);
            else DrawAfterPeeling(scene, meshes, draw);
        } finally {
            extraGroup.prepare();
        }
    }

    private shorten<T>(list: SmartArray<T>, isWithheld: (entry: T) => boolean): void {
        const { length } = list;
        MoveBehind(list, isWithheld);
        if (list.length < length) this.shortened.set(list, length);
    }
}

/** Moves some entries behind the end of a list. The order of the others stays. */
function MoveBehind<T>(list: SmartArray<T>, isMoved: (entry: T) => boolean): void {
    const { data, length } = list;
    let kept = 0;
    for (let index = 0; index < length; index++) {
        const entry = data[index];
        if (isMoved(entry)) continue;
        data[index] = data[kept];
        data[kept++] = entry;
    }
    list.length = kept;
}

/** Takes part in every pass of a scene: the camera's, and those of render targets, shadow maps and frame-graph tasks. */
export interface PassStep {
    /** Steps with lower numbers go first, and so are around the others. */
    readonly passOrder: number;
    /** @param drawGroups draws Babylon's own rendering groups */
    render(pass: QueuedPass, drawGroups: () => void): void;
}

const passSteps = new SideTable<Scene, PassStep[]>("passSteps");
const owners = new SideTable<RenderingManager, Owner>("managerOwner");

const ManagerOverrides = DefineWrapper<RenderingManager>("queues", ["render"], (manager, render, args) => {
    const owner = owners.get(manager);
    const steps = owner && passSteps.get(owner.scene);
    if (!steps) return render();
    const passFor = () => new QueuedPass(manager, args as Parameters<RenderingManager["render"]>, owner);
    steps.reduceRight<() => void>((inner, step) => () => step.render(passFor(), inner), render)();
});

/** Babylon announces a new renderer from a timer, by when a screenshot may have used it. */
const NewRendererOverrides = DefineWrapper<Scene>("renderers", ["addObjectRenderer"], (scene, add, [renderer]) => {
    Follow(scene, renderer as ObjectRenderer, true);
    return add();
});

function Follow(scene: Scene, renderer: ObjectRenderer | null, on: boolean): void {
    const { renderingManager } = renderer ?? scene;
    if (SetOverrides(renderingManager, ManagerOverrides, on)) owners.set(renderingManager, on ? { scene, renderer } : undefined);
}

export function SetPassStep(scene: Scene, step: PassStep, on: boolean): void {
    const others = passSteps.get(scene)?.filter((other) => other !== step) ?? [];
    const steps = on ? [...others, step].sort((a, b) => a.passOrder - b.passOrder) : others;
    const hasSteps = steps.length > 0;
    passSteps.set(scene, hasSteps ? steps : undefined);
    SetOverrides(scene, NewRendererOverrides, hasSteps);
    for (const renderer of [null, ...scene.objectRenderers]) Follow(scene, renderer, hasSteps);
}
