import "@babylonjs/core/Engines/Extensions/engine.multiRender.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { RenderTargetWrapper } from "@babylonjs/core/Engines/renderTargetWrapper.js";
import { MultiRenderTarget } from "@babylonjs/core/Materials/Textures/multiRenderTarget.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { ISize } from "@babylonjs/core/Maths/math.size.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { SetDrawStep, type Draw, type DrawStep } from "../../../babylon/overrides/draw.js";
import { ShadingOf } from "../../../babylon/materials.js";
import { ReadWithoutStalling } from "../../../babylon/readback.js";
import { SetShaderPatch, StateOfPatch, type PatchState } from "../../../babylon/shaders/meshPatches.js";
import type { ShaderPatch } from "../../../babylon/shaders/source.js";
import { DrawOrder } from "../../../rendering/order.js";
import type { AtlasHeader } from "../atlas/header.js";
import type { Pace } from "../atlas/pace.js";
import { BakedShadingOf, Glows, HasOwnCode } from "../model/materials.js";
import type { ModelPart } from "../model/model.js";
import { ATTACHMENTS, BakeUniforms, LitColourPatch, SurfacePatch } from "./bakeShader.js";
import type { Piece } from "./standIn.js";
import type { Studio } from "./studio.js";
import type { Viewpoint } from "./viewpoints.js";

/** Milliseconds between looks at a material that is not ready, and how many of those there may be. */
const RETRY_DELAY = 10;
const MOST_RETRIES = 6000;
const MOST_WAITS = 20;
/** What the device is given between two frames of the user's. */
const TRIANGLES_A_STEP = 1e6;

function TrianglesOf({ subMesh }: Piece): number {
    return Math.ceil((subMesh.indexCount || subMesh.verticesCount) / 3) * (subMesh.getRenderingMesh().thinInstanceCount || 1);
}

/** A target, and the pieces that go on it. */
export interface Sheet {
    readonly target: MultiRenderTarget;
    readonly pieces: readonly Piece[];
}

export function CreateSheet({ scene }: Studio, size: ISize, pieces: readonly Piece[]): Sheet {
    return { target: new MultiRenderTarget("impostor bake", size, ATTACHMENTS.length, scene), pieces };
}

/** What the draw step is to do with the piece that is being drawn. */
interface Shot {
    readonly piece: Piece;
    readonly sheet: number;
    /** The views to draw. The material is bound for the first. */
    readonly viewpoints: readonly Viewpoint[];
}

/**
 * Draws pieces from every side onto sheets. A material that the kit knows is bound once for many views, so whatever its plugins
 * read from a clock is of one moment. Any other may look where the camera is, and is bound for each view, all in one task.
 */
export class Shoot implements DrawStep {
    readonly order = DrawOrder.ownMesh;
    private readonly tinted: ModelPart[];
    /** A patch is for a whole mesh. A shader that is neither Standard nor PBR gives its lit colour under either. */
    private readonly litParts: Set<ModelPart>;
    private shot: Shot | null = null;

    constructor(
        private readonly studio: Studio,
        private readonly pieces: readonly Piece[],
        private readonly header: AtlasHeader
    ) {
        this.tinted = [...new Set(pieces.map(({ part }) => part))].filter(({ isTinted }) => isTinted);
        const hidesSurface = ({ material }: Piece) => BakedShadingOf(material) !== ShadingOf(material);
        this.litParts = new Set(pieces.filter(hidesSurface).map(({ part }) => part));
    }

    /** @throws if a material never becomes ready, or cannot be baked */
    async compile(pace: Pace): Promise<void> {
        // Each shader takes Babylon a while to put together, so the material's own and its variant get a step each.
        await this.waitForEach(pace, (piece) => this.prepare(piece));
        await this.waitForEach(pace, (piece) => {
            const { subMesh, part } = piece;
            const mesh = subMesh.getRenderingMesh();
            SetDrawStep(mesh, this, true);
            SetShaderPatch(mesh, this.patchFor(part), true);
            const state = this.prepare(piece);
            const { effect } = subMesh;
            return state === "applied" && effect ? StateOfPatch({ mesh, subMesh, effect }, this.patchFor(part)) : state;
        });
    }

    /** Blended pieces go last, as in any frame. */
    async draw(sheets: Sheet[], all: Viewpoint[], pace: Pace, onProgress?: (share: number) => void): Promise<void> {
        const orderOf = ({ isBlended, part }: Piece) => (isBlended ? Math.min(part.mesh.alphaIndex, 1e30) : -1e31);
        const engine = this.studio.scene.getEngine();
        const total = this.pieces.reduce((sum, piece) => sum + TrianglesOf(piece), 0) * all.length;
        let drawn = 0;
        let awaited = 0;
        this.onEachSheet(sheets, () => engine.clear(new Color4(0, 0, 0, 0), true, true, false));
        for (const piece of this.pieces.toSorted((a, b) => orderOf(a) - orderOf(b))) {
            for (const viewpoints of StepsFor(piece, all)) {
                this.onEachSheet(sheets, (sheet) => {
                    if (sheets[sheet].pieces.includes(piece)) this.drawPiece(piece, sheet, viewpoints);
                });
                drawn += TrianglesOf(piece) * viewpoints.length;
                if (drawn - awaited > TRIANGLES_A_STEP / 2) {
                    await WaitForDevice(sheets[0], pace);
                    awaited = drawn;
                    onProgress?.(drawn / total);
                }
                await pace.breathe();
            }
        }
    }

    beforeDraw(draw: Draw): boolean {
        const { effect, mesh } = draw;
        if (!this.shot || StateOfPatch(draw, this.patchFor(this.shot.piece.part)) !== "applied") return false;
        const { piece, sheet, viewpoints } = this.shot;
        const { material, isBlended } = piece;
        const engine = mesh.getEngine();
        const tint = this.tinted.length > 0 ? this.tinted.indexOf(piece.part) : 0;
        BakeUniforms.set(effect, {
            bakeWorld: mesh.getWorldMatrix(),
            bakeTints: [Number(tint < 0), Number(tint > 0)],
            bakeIsSecondSheet: sheet,
            bakeIsPbr: this.header.shading === "pbr",
            bakeIsLit: !(material as { disableLighting?: boolean }).disableLighting,
            bakeIsBlended: isBlended,
            bakeGlows: Glows(material),
        });
        this.setBlending(isBlended);
        engine.setDepthWrite(!isBlended || material.forceDepthWrite || material.needDepthPrePass);

        const fromBound = Matrix.Invert(viewpoints[0].view.multiply(viewpoints[0].projection));
        draw.submitter = (submit) => {
            for (const { toSheet, toward } of viewpoints) {
                BakeUniforms.set(effect, { bakeReprojection: fromBound.multiply(toSheet), bakeToward: toward.asArray() });
                submit();
            }
        };
        return true;
    }

    private patchFor(part: ModelPart): ShaderPatch {
        return this.litParts.has(part) ? LitColourPatch : SurfacePatch;
    }

    private async waitForEach(pace: Pace, stateOf: (piece: Piece) => PatchState): Promise<void> {
        let waiting = this.pieces;
        for (let retries = 0; waiting.length > 0; retries++) {
            if (retries > MOST_RETRIES) throw new Error(`the material of "${waiting[0].part.mesh.name}" never became ready.`);
            await pace.pause(retries > 0 ? RETRY_DELAY : 0);
            const states = new Map<Piece, PatchState>();
            for (const piece of waiting) {
                this.studio.frame(() => states.set(piece, stateOf(piece)));
                if (states.get(piece) === "refused")
                    throw new Error(`the material of "${piece.part.mesh.name}" has no shader that can be baked.`);
                await pace.breathe();
            }
            waiting = waiting.filter((piece) => states.get(piece) !== "applied");
        }
    }

    private prepare(piece: Piece): PatchState {
        const { subMesh, material } = piece;
        const mesh = subMesh.getRenderingMesh();
        if (this.studio.with(piece, () => material.isReadyForSubMesh(mesh, subMesh, mesh.hasThinInstances))) return "applied";
        return subMesh.effect?.allFallbacksProcessed() ? "refused" : "compiling";
    }

    private drawPiece(piece: Piece, sheet: number, all: Viewpoint[]): void {
        const { studio } = this;
        const bindings = BakedShadingOf(piece.material) ? [all] : all.map((viewpoint) => [viewpoint]);
        studio.with(piece, () => {
            for (const viewpoints of bindings) {
                this.shot = { piece, sheet, viewpoints };
                studio.lookFrom(viewpoints[0]);
                piece.subMesh.render(false);
            }
        });
        this.shot = null;
    }

    private onEachSheet(sheets: Sheet[], action: (sheet: number) => void): void {
        const { studio } = this;
        const engine = studio.scene.getEngine();
        const viewport = engine.currentViewport;
        sheets.forEach(({ target }, sheet) => {
            studio.light.intensity = 1 - sheet;
            studio.frame(() => {
                const wrapper = target.renderTarget as RenderTargetWrapper;
                engine.bindFramebuffer(wrapper, 0, undefined, undefined, true);
                engine.bindAttachments(engine.buildTextureLayout(ATTACHMENTS.map(() => true)));
                engine.setDepthBuffer(true);
                engine.setDepthWrite(true);
                try {
                    action(sheet);
                } finally {
                    this.setBlending(false);
                    engine.setDepthWrite(true);
                    engine.unBindFramebuffer(wrapper, true);
                }
            });
        });
        if (viewport) engine.setViewport(viewport);
    }

    private setBlending(isBlended: boolean): void {
        const mode = isBlended ? Constants.ALPHA_PREMULTIPLIED_PORTERDUFF : Constants.ALPHA_DISABLE;
        for (const attachment of ATTACHMENTS) this.studio.scene.getEngine().setAlphaMode(mode, true, attachment);
    }
}

/** Code of the user's may read a clock, so its views are not spread over time. */
function StepsFor(piece: Piece, viewpoints: Viewpoint[]): Viewpoint[][] {
    const size = HasOwnCode(piece.material) ? viewpoints.length : Math.ceil(TRIANGLES_A_STEP / TrianglesOf(piece));
    return Array.from({ length: Math.ceil(viewpoints.length / size) }, (_, step) =>
        viewpoints.slice(step * size, (step + 1) * size)
    );
}

/** A read ends once all before it is drawn. Babylon gives one up after half a minute, which a slow device may need. */
async function WaitForDevice({ target }: Sheet, pace: Pace): Promise<void> {
    for (let tries = 0; tries < MOST_WAITS; tries++) {
        const [read] = await Promise.allSettled([ReadWithoutStalling(target, { attachment: 0, firstRow: 0, rows: 1 })]);
        await pace.pause();
        if (read.status === "fulfilled") return;
    }
}
