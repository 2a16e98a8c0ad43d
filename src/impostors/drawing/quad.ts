import type { Material } from "@babylonjs/core/Materials/material.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../babylon/drawLayer.js";
import { KeepPrivate } from "../../babylon/privateObjects.js";
import { AreVariantsReady, SetShaderPatch, StateOfPatch, type ShaderPatch } from "../../babylon/shaderVariants.js";
import { SideTable, Unproxied } from "../../babylon/state.js";
import { IsPicking } from "../../drawing/fadeStep.js";
import type { SceneRuntime } from "../../runtime/sceneRuntime.js";
import { IMAGES, type AtlasContent, type ImpostorAtlas } from "../atlas/atlas.js";
import { DrawPatchFor } from "./drawPatch.js";
import { SAMPLERS } from "./drawShader.js";
import { GridOf, type Grid } from "../atlas/grid.js";
import type { Switch } from "../switching/switching.js";

/** The texels by which an impostor's shadow is pushed from the light, so that its own surface stays out of it. */
const SHADOW_PUSH = 2;
/** What an impostor takes over from the model's material, where that has it. */
const INHERITED = [
    "maxSimultaneousLights",
    "useLogarithmicDepth",
    "fogEnabled",
    "environmentIntensity",
    "directIntensity",
    "specularIntensity",
    "usePhysicalLightFalloff",
    "useGLTFLightFalloff",
    "useRadianceOcclusion",
];

interface Textures {
    list: RawTexture[];
    holds: number;
}

const texturesOfScenes = new SideTable<Scene, Map<AtlasContent, Textures>>("atlasTextures");

/** The one instanced mesh that draws a batch's impostors. It holds every copy, and its shader drops the near ones. */
export class Quad extends Unproxied implements DrawStep {
    readonly order = 0;
    readonly mesh: Mesh;
    /** Applied after each copy's matrix. The result is relative to the mesh's position, which keeps it exact in a large world. */
    readonly world = Matrix.Identity();
    /** The model's centre, in the space of a copy's matrix. */
    readonly center: number[];
    hasFailed = false;
    /** Whether glow layers take its emission. */
    glows = false;
    private readonly grid: Grid;
    private readonly patch: ShaderPatch;
    private readonly textures: Textures;

    constructor(
        private readonly runtime: SceneRuntime,
        private readonly atlas: ImpostorAtlas,
        private readonly currentRule: () => Switch | null,
        like: Material | null
    ) {
        super();
        const { scene } = runtime;
        const { header } = atlas._content;
        this.grid = GridOf(header);
        this.patch = DrawPatchFor(header);
        this.center = header.center.map((value, axis) => (axis === 0 && atlas._isMirrored ? -value : value));
        this.textures = this.holdTextures();

        const mesh = (this.mesh = new Mesh("impostors", scene));
        mesh.setVerticesData("position", [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]);
        mesh.setIndices([0, 1, 2, 0, 2, 3]);
        Object.assign(mesh, { isPickable: false, isVisible: false, alwaysSelectAsActiveMesh: true, doNotSyncBoundingInfo: true });
        const material =
            header.shading === "pbr"
                ? Object.assign(new PBRMaterial("impostors", scene), {
                      metallic: 1,
                      roughness: 1,
                      forceIrradianceInFragment: true,
                  })
                : new StandardMaterial("impostors", scene);
        const isAlike = like !== null && "specularPower" in like === (header.shading === "standard");
        for (const name of isAlike ? [...INHERITED, ...(header.shading === "pbr" ? ["reflectionTexture"] : [])] : [])
            if (like && name in like && name in material) Reflect.set(material, name, Reflect.get(like, name));
        mesh.material = Object.assign(material, { backFaceCulling: false });
        KeepPrivate(mesh);
        // Shaders are chosen by whether there are instances, and are to compile before the copies are known.
        this.setMatrices(new Float32Array(16), 1);
        SetDrawStep(mesh, this, true);
        SetShaderPatch(mesh, this.patch, true);
    }

    /** The array is only read. */
    setMatrices(matrices: Float32Array, count: number): void {
        this.mesh.thinInstanceSetBuffer("matrix", matrices, 16, false);
        this.mesh.thinInstanceCount = count;
    }

    isReady(): boolean {
        return AreVariantsReady(this.mesh);
    }

    beforeDraw(draw: Draw): boolean {
        const { runtime, atlas, grid } = this;
        const { scene } = runtime;
        const { effect } = draw;
        const engine = scene.getEngine();
        const viewer = runtime.viewers.current();
        const rule = this.currentRule();
        const state = StateOfPatch(draw, this.patch);
        if (state === "refused" && draw.material === this.mesh.material && !this.hasFailed) {
            this.hasFailed = true;
            Logger.Warn("Impostor: the meshes are drawn, because its shader did not compile on this device.");
        }
        if (state === "compiling") runtime.passes.shadows.current?.resetRefreshCounter();
        if (state !== "applied" || !viewer || !rule || IsPicking(effect)) return false;

        const { radius, levelRadius, halfSize, views, porosity, constants, shading } = atlas._content.header;
        const { position } = this.mesh;
        const fromOrigin = ([x, y, z, w]: readonly number[]) => [x - position.x, y - position.y, z - position.z, w];
        const { x, y, z } = viewer.parallel ? viewer.back : viewer.position;
        const set = (name: string, [x, y, z, w]: readonly number[]) => effect.setFloat4(`impostor${name}`, x, y, z, w);
        const constant = (bytes?: number[]) => bytes?.map((byte) => byte / 255) ?? [0, 0, 0, 0];
        set("Bounds", [...this.center, radius]);
        set("Box", [...halfSize.map((half) => half / radius), atlas._isMirrored ? -1 : 1]);
        set("Viewer", viewer.parallel ? [x, y, z, 0] : fromOrigin([x, y, z, 1]));
        set("Camera", fromOrigin(rule.camera));
        set("Switch", rule.limits);
        set("Grid", [views, grid.columns, grid.rows, levelRadius / radius]);
        set("Texels", [grid.tile, grid.lastLevel, porosity, viewer.castsShadows ? (2 * SHADOW_PUSH) / grid.tile : 0]);
        set("Pass", [engine.isNDCHalfZRange ? 1 : 0.5, Number(this.glows), shading === "pbr" ? 2.2 : 1, 0]);
        set("Surface", constant(constants.surface));
        set("Emission", constant(constants.emission));
        effect.setMatrix("impostorWorld", this.world);
        effect.setMatrix("impostorView", scene.getViewMatrix());
        effect.setMatrix("impostorViewProjection", scene.getTransformMatrix());
        IMAGES.forEach((name, index) => effect.setTexture(SAMPLERS[name], this.textures.list[index]));
        return true;
    }

    dispose(): void {
        const { material } = this.mesh;
        this.mesh.dispose();
        material?.dispose();
        if (--this.textures.holds > 0) return;
        for (const texture of new Set(this.textures.list)) texture.dispose();
        texturesOfScenes.get(this.runtime.scene)?.delete(this.atlas._content);
    }

    /** Babylon keeps a raw texture's bytes, and uploads them again after a lost context. */
    private holdTextures(): Textures {
        const { scene } = this.runtime;
        const content = this.atlas._content;
        const known = texturesOfScenes.get(scene) ?? texturesOfScenes.set(scene, new Map<AtlasContent, Textures>());
        const textures = known.get(content) ?? { list: [], holds: 0 };
        known.set(content, textures);
        for (const name of textures.holds++ === 0 ? IMAGES : []) {
            const bytes = content.images[name];
            const texture = bytes && RawTexture.CreateRGBATexture(bytes, this.grid.width, this.grid.height, scene, true, false);
            // A constant image is never sampled, but something must be bound.
            textures.list.push(
                texture ? Object.assign(texture, { name: `impostor ${name}`, anisotropicFilteringLevel: 1 }) : textures.list[0]
            );
        }
        return textures;
    }
}
