import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../babylon/drawLayer.js";
import { SetViewMatrix } from "../../babylon/privateObjects.js";
import { ReadWithoutStalling } from "../../babylon/readback.js";
import { SetShaderPatch, StateOfPatch } from "../../babylon/shaderVariants.js";
import { IMAGES, type AtlasHeader } from "../atlas/atlas.js";
import { BAKE_UNIFORM, BakePatch, TOWARD_UNIFORM } from "./bakeShader.js";
import { BasisOf } from "../atlas/grid.js";

const ALPHA_DISABLE = 0;

/** Takes pictures of stand-ins with their own materials, through a camera and a render target that the scene does not list. */
export class Studio implements DrawStep {
    readonly order = 0;
    private readonly camera: Camera;
    private readonly target: RenderTargetTexture;
    private readonly drawn = new Set<SubMesh | null>();
    private image = 0;
    private toward = Vector3.Up();
    private refused: string | null = null;

    /** @param perShot how many views lie side by side in one shot. Each has its four images one above the other. */
    constructor(
        private readonly scene: Scene,
        private readonly meshes: readonly Mesh[],
        private readonly header: AtlasHeader,
        private readonly tile: number,
        readonly perShot: number
    ) {
        this.camera = new Camera("impostor bake", Vector3.Zero(), scene, false);
        scene.removeCamera(this.camera);
        Object.assign(this.camera, { mode: Camera.ORTHOGRAPHIC_CAMERA, minZ: header.radius, maxZ: 3 * header.radius });
        this.target = new RenderTargetTexture("impostor bake", { width: perShot * tile, height: IMAGES.length * tile }, scene);
        Object.assign(this.target, {
            activeCamera: this.camera,
            renderParticles: false,
            noPrePassRenderer: true,
            clearColor: new Color4(0, 0, 0, 0),
        });
        this.target.getCustomRenderList = () => meshes as Mesh[];
        for (const mesh of meshes) {
            SetDrawStep(mesh, this, true);
            SetShaderPatch(mesh, BakePatch, true);
        }
    }

    /**
     * Draws the views from `first` on. In a right-handed scene each is mirrored.
     * @returns their bytes, or the name of a mesh whose shader or textures are not ready
     */
    shoot(first: number, count: number): Promise<Uint8Array> | string {
        for (let column = 0; column < count; column++) {
            this.aim(first + column);
            for (this.image = 0; this.image < IMAGES.length; this.image++) {
                this.drawn.clear();
                this.drawCell(column, this.image);
                if (this.refused) throw new Error(`the material of "${this.refused}" has no shader that can be baked.`);
                const waiting = this.meshes.find((mesh) =>
                    mesh.subMeshes.some((each) => each.getMaterial() && !this.drawn.has(each))
                );
                if (waiting) return waiting.name;
            }
        }
        return ReadWithoutStalling(this.target);
    }

    beforeDraw(draw: Draw): boolean {
        const { effect, material, subMesh, mesh } = draw;
        const engine = this.scene.getEngine();
        const state = StateOfPatch(draw, BakePatch);
        if (state === "refused") this.refused = mesh.name;
        if (state !== "applied") return false;
        const isLit = !(material as { disableLighting?: boolean } | undefined)?.disableLighting;
        effect.setFloat4(
            BAKE_UNIFORM,
            this.image,
            Number(this.header.shading === "pbr"),
            Number(isLit),
            Number(engine.useReverseDepthBuffer)
        );
        effect.setFloat4(TOWARD_UNIFORM, this.toward.x, this.toward.y, this.toward.z, this.tile);
        engine.setAlphaMode(ALPHA_DISABLE);
        engine.setDepthWrite(true);
        this.drawn.add(subMesh);
        return true;
    }

    dispose(): void {
        this.target.dispose();
        this.camera.dispose();
    }

    private aim(view: number): void {
        const { header, camera } = this;
        const { toward, up } = BasisOf(header, view);
        const center = Vector3.FromArray(header.center);
        camera.position = center.add(toward.scale(2 * header.radius));
        const lookAt = this.scene.useRightHandedSystem ? "LookAtRH" : "LookAtLH";
        SetViewMatrix(camera, Matrix[lookAt](camera.position, center, up));
        this.toward = toward;
    }

    /** The model fits in its sphere, so widening the camera's view moves it to a cell and draws in no other. */
    private drawCell(column: number, row: number): void {
        const { camera, target } = this;
        const side = 2 * this.header.radius;
        camera.orthoLeft = -(column + 0.5) * side;
        camera.orthoRight = camera.orthoLeft + this.perShot * side;
        camera.orthoBottom = -(row + 0.5) * side;
        camera.orthoTop = camera.orthoBottom + IMAGES.length * side;
        target.skipInitialClear = column + row > 0;
        target.render();
    }
}
