import { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../../babylon/overrides/draw.js";
import { ContextWatch } from "../../../babylon/contextWatch.js";
import { BorrowingMesh } from "../../../babylon/own/borrowingMesh.js";
import { OwnMesh } from "../../../babylon/own/ownMesh.js";
import type { QueuedPass } from "../../../babylon/renderQueues.js";
import { AreVariantsReady, SetShaderPatch, StateOfPatch } from "../../../babylon/shaders/meshPatches.js";
import { SideTable, Unproxied } from "../../../babylon/state.js";
import { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import type { Viewer } from "../../../facing/viewer.js";
import { CoarsenessOf } from "../../../rendering/coarseness.js";
import { DrawOrder } from "../../../rendering/order.js";
import { MeasureSegments } from "../path/bounds.js";
import type { Segments } from "../path/segments.js";
import type { Styles } from "../path/styles.js";
import { Bands } from "./bands.js";
import { SegmentBuffer, StyleTexture } from "./gpuCopy.js";
import { PlaceAmongCasters } from "./idlePlace.js";
import { TrailPatch } from "./patch.js";
import { STYLE_SAMPLER, Uniforms } from "./shader.js";
import { SegmentShape } from "./shape.js";

/** The other blended things of a pass, and the point from which Babylon sorts them. */
interface Blended {
    readonly eye: Vector3;
    distancesBeside(mesh: Mesh): readonly number[];
}

const min = new Vector3();
const max = new Vector3();
const ofMeshes = new SideTable<AbstractMesh, RibbonMesh>("ribbonMesh");

const IsIdle = (mesh: AbstractMesh) => ofMeshes.get(mesh)?.isShown === false;

/** Draws all the segments of a batch in one call, in any pass, unless other blended things lie between them. */
export class RibbonMesh extends Unproxied implements DrawStep {
    readonly order = DrawOrder.ownMesh;
    readonly mesh: Mesh;
    /** Where it is among blended meshes, which Babylon sorts by distance. */
    readonly center: Vector3;
    /** X, Y and Z in the world of the head of each ribbon that is alive. */
    readonly heads: number[] = [];
    /** Whether any segment is alive. */
    isShown = false;
    private readonly own: OwnMesh;
    private readonly bands: Bands;
    private readonly buffer: SegmentBuffer;
    private readonly texture: StyleTexture;
    private readonly bounds = new BoundingInfo(Vector3.Zero(), Vector3.Zero());
    private readonly contextWatch: ContextWatch;
    private measuredFrame = -1;

    /** @param material null for the kit's own */
    constructor(
        private readonly scene: Scene,
        material: Material | null,
        private readonly segments: Segments,
        private readonly styles: Styles
    ) {
        super();
        this.own = material
            ? new BorrowingMesh(`${material.name} (trails)`, scene, material, SegmentShape)
            : new OwnMesh("trails", scene, () => CreateUnlitMaterial(scene), SegmentShape);
        const { mesh } = this.own;
        this.mesh = Object.assign(mesh, { hasVertexAlpha: true, receiveShadows: false, isPickable: false });
        ofMeshes.set(mesh, this);
        this.buffer = new SegmentBuffer(scene.getEngine());
        this.texture = new StyleTexture(scene.getEngine());
        const forSorting = new BoundingInfo(Vector3.Zero(), Vector3.Zero());
        this.center = forSorting.boundingSphere.centerWorld;
        this.own.takeBoundsFrom(forSorting, () => this.measure());
        this.bands = new Bands(this.own.subMesh);
        this.own.takeSceneLights();
        this.contextWatch = new ContextWatch(scene.getEngine(), () => this.own.restore());
        this.contextWatch.start();
        SetDrawStep(mesh, this, true);
        SetShaderPatch(mesh, TrailPatch, true);
    }

    /**
     * Call it before each pass.
     * @param isOfWholeScene the pass would draw it if it were one of the scene's meshes
     * @param blended null if the pass does not sort
     */
    enter(pass: QueuedPass, isOfWholeScene: boolean, viewer: Viewer, blended: Blended | null): void {
        const { mesh, own, scene } = this;
        const isListed = pass.lists(mesh);
        const isMasked = (mesh.layerMask & (scene.activeCamera?.layerMask ?? ~0)) === 0;
        const isAdded = isOfWholeScene && !isListed && !isMasked && mesh.isVisible && mesh.isEnabled();
        if (scene.floatingOriginMode) {
            const { x, y, z } = viewer.camera.position;
            own.moveTo(Math.fround(x), Math.fround(y), Math.fround(z));
        }
        // This also has the shader compiled before anything has moved.
        if (!pass.hasOwnShaders && (isAdded || isListed || pass.hasCustomList)) this.prepare();
        // Making or filling a texture unbinds another, so that cannot wait until the material is bound.
        if (this.isShown) this.texture.update(this.styles);
        if (!isAdded || !this.isShown) return;
        const others = blended && own.material.needAlphaBlendingForMesh(mesh) ? blended.distancesBeside(mesh) : null;
        if (!blended || !others?.length) return pass.insert(own.subMesh);
        for (const part of this.bands.split(this.heads, blended.eye, others)) pass.insert(part);
    }

    /** Whether the camera has a shader to draw it with, or never will. */
    isCompiled(): boolean {
        if (this.prepare()) return AreVariantsReady(this.mesh);
        return this.own.hasNoShaderLeft;
    }

    beforeDraw(draw: Draw): boolean {
        const { scene, segments, buffer, texture } = this;
        const viewer = SceneRuntime.Of(scene)?.viewers.current();
        if (StateOfPatch(draw, TrailPatch) !== "applied" || !this.isShown || !viewer || !texture.texture) return false;

        buffer.update(segments);
        if (this.lacksInstanceData(draw)) return false;
        draw.effect.setTexture(STYLE_SAMPLER, texture.texture);
        this.bindUniforms(draw, viewer);
        this.own.drawInstances(draw, segments.count, buffer.attributes);
        return true;
    }

    /** Gives back the GPU's memory, until the ribbons are next drawn. */
    release(): void {
        this.isShown = false;
        this.buffer.dispose();
        this.texture.dispose();
    }

    dispose(): void {
        this.release();
        this.contextWatch.stop();
        this.own.dispose();
    }

    /** @returns whether its material has a shader for the pass that is under way */
    private prepare(): boolean {
        this.own.takeSceneLights();
        return this.own.prepare("");
    }

    /** A pass may give the mesh a buffer with room for its one thin instance. Read for every segment, that costs WebGPU the frame. */
    private lacksInstanceData({ effect }: Draw): boolean {
        const { mesh, buffer } = this;
        const isLacking = (name: string) => !(name in buffer.attributes) && mesh.getVertexBuffer(name)?.getIsInstanced();
        const name = effect.getAttributesNames().find(isLacking);
        if (name) Logger.Warn(`Trail: "${mesh.name}" is left out of a pass, which reads ${name} for each instance.`, 1);
        return name !== undefined;
    }

    private bindUniforms({ effect, material }: Draw, viewer: Viewer): void {
        const engine = this.scene.getEngine();
        const origin = this.mesh.position;
        const { position, back, up, camera } = viewer;
        const eye = [position.x - origin.x, position.y - origin.y, position.z - origin.z];
        // A shadow cannot be fainter for being wider, and a probe's pixels are not the camera's.
        const pixel = viewer.castsShadows || viewer.omnidirectional ? 0 : camera.pixelHeight;
        const eyeDepth = back.x * eye[0] + back.y * eye[1] + back.z * eye[2];
        const sortedFrom = this.scene.activeCamera?.globalPosition ?? origin;
        Uniforms.set(effect, {
            trailNow: this.segments.now,
            trailStyleRows: this.texture.rows,
            trailOrigin: [origin.x, origin.y, origin.z],
            trailViewer: viewer.parallel ? [back.x, back.y, back.z, 0] : [...eye, 1],
            trailViewerUp: [up.x, up.y, up.z],
            trailPixel: viewer.parallel
                ? [0, 0, 0, pixel]
                : [-pixel * back.x, -pixel * back.y, -pixel * back.z, pixel * eyeDepth],
            trailCoarseness: CoarsenessOf(engine, camera),
            trailIsShaded: material !== undefined,
            trailSortOrigin: [sortedFrom.x - origin.x, sortedFrom.y - origin.y, sortedFrom.z - origin.z],
            trailBand: this.bands.current,
        });
    }

    private measure(): BoundingInfo {
        const frame = this.scene.getFrameId();
        if (this.measuredFrame === frame) return this.bounds;
        // Until the scene draws, the trails have not moved for this frame.
        if (SceneRuntime.Of(this.scene)?.viewers.isFixed) this.measuredFrame = frame;
        if (!this.isShown) {
            const place = PlaceAmongCasters(this.mesh, IsIdle) ?? this.center;
            this.bounds.reConstruct(place, place);
        } else if (MeasureSegments(this.segments, this.styles, min, max)) {
            this.bounds.reConstruct(min, max);
        } else {
            this.bounds.reConstruct(this.center, this.center);
        }
        return this.bounds;
    }
}

function CreateUnlitMaterial(scene: Scene): Material {
    const material = new StandardMaterial("trails", scene);
    material.disableLighting = true;
    material.emissiveColor.setAll(1);
    return material;
}
