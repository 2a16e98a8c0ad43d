import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Draw } from "../overrides/draw.js";
import { MATRIX_SIZE } from "../instanceBuffer.js";
import { IsAbstractMesh } from "../nodes.js";
import { SceneDefines } from "./sceneDefines.js";
import { Unlisted } from "./unlisted.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";

/** The geometry of one instance. */
export interface Shape {
    readonly attributes: Readonly<Record<string, number[]>>;
    readonly indices: number[];
}

const QUAD: Shape = { attributes: { position: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0] }, indices: [0, 1, 2, 0, 2, 3] };

/**
 * An instanced shape of the kit's own, with a lit material, that is in none of the scene's lists. It is drawn by being added to a
 * `QueuedPass`, on behalf of a node of the user's. A draw step gives it its instances.
 */
export class OwnMesh<Lit extends Material = Material> {
    readonly mesh: Mesh;
    readonly material: Lit;
    private lights: readonly Light[] = [];
    private readonly sceneDefines: SceneDefines;
    /** What each pass's shader was last chosen for. */
    private readonly states = new Map<number, { description: string; lightCount: number }>();

    constructor(
        name: string,
        private readonly scene: Scene,
        createMaterial: () => Lit,
        shape = QUAD
    ) {
        this.material = Unlisted(scene, createMaterial);
        this.mesh = Unlisted(scene, () => CreateMesh(name, scene, this.material, shape));
        Object.defineProperty(this.mesh, "lightSources", { get: () => this.lights });
        this.sceneDefines = new SceneDefines(scene);
    }

    get subMesh(): SubMesh {
        return this.mesh.subMeshes[0];
    }

    /** Takes its lights, and what else Babylon decides for each mesh, from the node that it is drawn for. */
    follow(node: TransformNode): void {
        const { mesh } = this;
        if (!IsAbstractMesh(node)) return this.takeSceneLights();
        this.lights = node.lightSources;
        mesh.receiveShadows = node.receiveShadows;
        mesh.applyFog = node.applyFog;
        mesh.renderingGroupId = node.renderingGroupId;
        mesh.alphaIndex = node.alphaIndex;
        mesh.ignoreCameraMaxZ = (node as Mesh).ignoreCameraMaxZ ?? false;
    }

    /** Takes the lights that it would have as one of the scene's meshes. */
    takeSceneLights(): void {
        this.lights = this.scene.lights.filter((light) => light.isEnabled() && light.canAffectMesh(this.mesh));
    }

    /**
     * Has the material choose its shader for the pass that is under way.
     * @param settings a text that changes with the settings that have been given to the material
     * @returns whether there is one to draw with
     */
    prepare(settings: string): boolean {
        const { mesh, material, subMesh, scene } = this;
        const passId = scene.getEngine().currentRenderPassId;
        const state = { description: settings + this.sceneDefines.describe(mesh), lightCount: this.lights.length };
        const before = this.states.get(passId);
        this.states.set(passId, state);
        if (before && before.description !== state.description) this.markAsDirty(state.lightCount < before.lightCount);
        return material.isReadyForSubMesh(mesh, subMesh, true);
    }

    /**
     * Call it from the mesh's draw step, to have the draw cover these instances. Each is seen from both sides.
     * @param buffers their attributes
     */
    drawInstances(draw: Draw, count: number, buffers: Record<string, VertexBuffer>): void {
        const { mesh, scene } = this;
        draw.buffers = () => buffers;
        mesh.forcedInstanceCount = count;
        // Babylon counts the mesh's one thin instance.
        scene.totalActiveIndicesPerfCounter.addCount((count - 1) * mesh.getTotalIndices(), false);
        // A shadow generator's `forceBackFacesOnly` would cull the one side. A material that draws each side in turn shows both already.
        const drawsEachSide = draw.material?.separateCullingPass && !draw.material.backFaceCulling;
        if (!drawsEachSide) scene.getEngine().depthCullingState.cull = false;
    }

    /** Whether the material has tried every way to make a shader for the pass that is under way. */
    get hasNoShaderLeft(): boolean {
        return this.subMesh.effect?.allFallbacksProcessed() === true;
    }

    /**
     * Has Babylon ask for the mesh's bounds instead of working them out from its one instance.
     * @param forSorting what sorting reads in every frame
     * @param measure gives the whole extent. Only a light that fits its shadow map asks for that.
     */
    takeBoundsFrom(forSorting: BoundingInfo, measure: () => BoundingInfo): void {
        this.subMesh.getBoundingInfo = () => forSorting;
        this.mesh.getBoundingInfo = measure;
    }

    /** Puts the mesh where its instances are measured from, which keeps them exact in a large world. */
    moveTo(x: number, y: number, z: number): void {
        this.mesh.position.set(x, y, z);
        this.mesh.computeWorldMatrix(true);
    }

    /** Call it when a lost context is restored. Babylon makes the buffers again only for the scene's own lists. */
    restore(): void {
        this.mesh.geometry?._rebuild();
        this.mesh._rebuild();
    }

    dispose(): void {
        this.sceneDefines.dispose();
        Unlisted(this.scene, () => {
            if (!this.mesh.isDisposed()) this.mesh.dispose();
            this.releaseMaterial();
        });
    }

    /** A scene's performance priority freezes each material that it draws with. */
    protected thawMaterial(): void {
        this.material.checkReadyOnlyOnce = false;
    }

    protected releaseMaterial(): void {
        this.material.dispose();
    }

    /** @param hasLostLight the last shader then cannot go on drawing while the next compiles */
    private markAsDirty(hasLostLight: boolean): void {
        this.thawMaterial();
        for (const wrapper of this.subMesh._drawWrappers) {
            if (typeof wrapper?.defines !== "object") continue;
            wrapper.defines?.markAllAsDirty();
            wrapper.defines?.markAsLightDirty(hasLostLight);
        }
    }
}

function CreateMesh(name: string, scene: Scene, material: Material, { attributes, indices }: Shape): Mesh {
    const mesh = new Mesh(name, scene);
    for (const [kind, data] of Object.entries(attributes)) mesh.setVerticesData(kind, [...data]);
    mesh.setIndices([...indices]);
    // Assigning it would list the mesh among those that the material is bound to.
    Object.defineProperty(mesh, "material", { get: () => material });
    mesh.receiveShadows = true;
    mesh.doNotSyncBoundingInfo = true;
    // Passes choose an instanced shader for a mesh that has any thin instance.
    for (const kind of ["matrix", "previousMatrix"]) mesh.thinInstanceSetBuffer(kind, new Float32Array(MATRIX_SIZE));
    // The mesh is wherever its instances are, which are culled one by one or not at all.
    mesh.subMeshes[0].isInFrustum = () => true;
    return mesh;
}
