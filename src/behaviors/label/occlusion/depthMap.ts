import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { ISize } from "@babylonjs/core/Maths/math.size.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { DepthRenderer } from "@babylonjs/core/Rendering/depthRenderer.js";
import "@babylonjs/core/Rendering/depthRendererSceneComponent.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Unlisted, UnlistedTextures } from "../../../babylon/own/unlisted.js";
import type { Screen } from "../views/screen.js";
import { IsSolid } from "./occluders.js";

/** Over this ratio of far to near, a depth buffer of 24 bits still tells a thousandth of a distance. */
const WIDEST_RANGE = 16_000;
const MOST_RANGES = 3;

/** The depth of a view's occluders, drawn by Babylon's depth renderer. A texel of 0 has none. */
export class DepthMap {
    /** A texel times the first, plus the second, is a view depth. */
    toDepth: [scale: number, offset: number] = [1, 0];
    private readonly renderer: DepthRenderer;
    private view = new Matrix();
    private projection = new Matrix();
    private keepsColour = false;
    private isComplete = true;

    /** @param isForSplats Babylon draws those only among blended meshes, and with another measure of depth */
    constructor(
        private readonly scene: Scene,
        private readonly camera: Camera,
        private readonly isForSplats: boolean
    ) {
        const { TEXTURETYPE_FLOAT, TEXTURE_NEAREST_SAMPLINGMODE: NEAREST } = Constants;
        const renderer = UnlistedTextures(
            scene,
            () => new DepthRenderer(scene, TEXTURETYPE_FLOAT, camera, false, NEAREST, true, "label occlusion")
        );
        this.renderer = renderer;
        renderer.forceDepthWriteTransparentMeshes = isForSplats;
        const isReady = renderer.isReady.bind(renderer);
        renderer.isReady = (subMesh, useInstances) => {
            if (!isForSplats && !IsSolid(subMesh.getMaterial(), subMesh.getMesh())) return false;
            const answer = Unlisted(scene, () => isReady(subMesh, useInstances));
            if (!answer) this.isComplete = false;
            return answer;
        };
        const { texture } = this;
        texture.onClearObservable.clear();
        texture.onClearObservable.add((engine) => engine.clear(renderer.clearColor, !this.keepsColour, true, true));
        texture.onBeforeRenderObservable.add(() => scene.setTransformMatrix(this.view, this.projection));
    }

    get texture(): RenderTargetTexture {
        return this.renderer.getDepthMap();
    }

    /**
     * @param far nothing beyond this view depth matters
     * @returns false if an occluder is left out, because its shader is still compiling
     */
    draw(occluders: AbstractMesh[], screen: Screen, size: ISize, far: number): boolean {
        const { scene, texture } = this;
        const { near, parallel } = screen.viewer;
        if (texture.getRenderWidth() !== size.width || texture.getRenderHeight() !== size.height) texture.resize(size);
        const [view, projection] = [scene.getViewMatrix(), scene.getProjectionMatrix()];
        this.view = ViewOf(screen);
        this.isComplete = true;
        texture.getCustomRenderList = () => occluders;
        // A scene with logarithmic depth may span more than this depth buffer can order, so it is drawn in ranges, far first.
        const needed = Math.ceil(Math.log(far / near) / Math.log(WIDEST_RANGE));
        const ranges = parallel || this.isForSplats ? 1 : Math.min(Math.max(needed, 1), MOST_RANGES);
        const endOf = (range: number) => (ranges === 1 ? [near, far][range] : near * (far / near) ** (range / ranges));
        try {
            for (let range = ranges - 1; range >= 0; range--) {
                this.projection = ProjectionOf(screen, scene, endOf(range), endOf(range + 1));
                this.keepsColour = range < ranges - 1;
                scene.incrementRenderId();
                texture.render();
            }
        } finally {
            texture.getCustomRenderList = null;
            if (view && projection) scene.setTransformMatrix(view, projection);
        }
        const forward = scene.useRightHandedSystem ? -1 : 1;
        this.toDepth = this.isForSplats ? this.splatScale(forward) : [forward, 0];
        return this.isComplete;
    }

    dispose(): void {
        UnlistedTextures(this.scene, () => this.texture.dispose());
    }

    /** A splat writes `(±z + low) / (low + high)` of its clip position, with the ends that its material takes from the camera. */
    private splatScale(forward: number): [number, number] {
        const { camera } = this;
        const { useReverseDepthBuffer: isReversed, isNDCHalfZRange: isHalf } = this.scene.getEngine();
        const isParallel = camera.mode === 1;
        const low = isHalf && !isReversed ? 0 : isParallel ? 1 : camera.minZ;
        const high = isHalf && isReversed ? 0 : isParallel ? 1 : camera.maxZ;
        const sign = isReversed ? -1 : 1;
        const { m } = this.projection;
        const perDepth = m[10] * forward;
        return [(sign * (low + high)) / perDepth, (-sign * low - m[14]) / perDepth];
    }
}

/** It has no scale, whatever carries the camera, so that depths are in the world's units. */
function ViewOf({ viewer: { right, up, back, position, rightHanded } }: Screen): Matrix {
    const z = rightHanded ? 1 : -1;
    // prettier-ignore
    return Matrix.FromValues(
        right.x, up.x, z * back.x, 0,
        right.y, up.y, z * back.y, 0,
        right.z, up.z, z * back.z, 0,
        -right.dot(position), -up.dot(position), -z * back.dot(position), 1
    );
}

/** The projection that labels are laid out by, between two view depths. */
function ProjectionOf({ viewer, centreX, centreY }: Screen, scene: Scene, near: number, far: number): Matrix {
    const { useReverseDepthBuffer, isNDCHalfZRange } = scene.getEngine();
    const lowest = isNDCHalfZRange ? 0 : -1;
    const [atNear, atFar] = useReverseDepthBuffer ? [1, lowest] : [lowest, 1];
    const forward = viewer.rightHanded ? -1 : 1;
    const scaleX = 2 / (viewer.width * viewer.pixelWidth);
    const scaleY = 2 / (viewer.height * viewer.pixelHeight);
    const leanX = (2 * centreX) / viewer.width - 1;
    const leanY = 1 - (2 * centreY) / viewer.height;
    const projection = Matrix.Scaling(scaleX, scaleY, 0);
    if (viewer.parallel) {
        const slope = (atFar - atNear) / (far - near);
        return projection
            .setRowFromFloats(2, 0, 0, slope * forward, 0)
            .setRowFromFloats(3, leanX, leanY, atNear - slope * near, 1);
    }
    const slope = (atFar * far - atNear * near) / (far - near);
    projection.setRowFromFloats(2, leanX * forward, leanY * forward, slope * forward, forward);
    return projection.setRowFromFloats(3, 0, 0, (atNear - slope) * near, 0);
}
