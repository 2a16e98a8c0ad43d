import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SourceOf } from "../../../babylon/nodes.js";
import { DefineWidenedPick } from "../../../babylon/overrides/widenedPick.js";
import { SetOverrides } from "../../../babylon/overrideSet.js";
import { Unproxied } from "../../../babylon/state.js";
import type { CardBox } from "../../../facing/card.js";
import { MODEL_Y } from "../../../facing/poseFields.js";
import type { Billboard } from "../../../facing/runtime/billboard.js";
import type { Feature } from "../../../facing/runtime/feature.js";
import { RequestPlayback } from "../../../facing/runtime/playback.js";
import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";
import { CoarsenessOf } from "../../../rendering/coarseness.js";
import type { BeamValues } from "../types.js";
import { BEAM, BEAM_SIZE, PLAIN_BEAM } from "./beamFields.js";
import { BeamView } from "./beamView.js";
import { BeamShading, drawnBeams, HoldBeamSource, type DrawnBeam } from "./step.js";

/** The repeats of a texture after which its phase starts again, to stay exact. */
const TILES_A_LAP = 240;
/** An end is coming level with the camera once its depth is below this share of its distance: 75° off the view direction. */
const NEARLY_LEVEL = 0.25;

const view = new BeamView();
const numbers = new Float32Array(BEAM_SIZE);
const toCenter = new Vec();
const front = new Vec();

const PickOverrides = DefineWidenedPick("beamPick", (mesh, ray) =>
    (drawnBeams.get(mesh) as BeamDrawing | undefined)?.wideningAt(ray)
);

/** What a beam does to its own mesh and not to its children: widening, tiling, and its place among blended meshes. */
export class BeamDrawing extends Unproxied implements Feature, DrawnBeam {
    private readonly mesh: AbstractMesh;
    private readonly source: Mesh;
    private usesShader = false;
    /** The phase is `rate` times the scene's time, plus what keeps it from jumping when the rate changes. */
    private rate = NaN;
    private phaseOffset = 0;

    constructor(private readonly billboard: Billboard<BeamValues>) {
        super();
        this.mesh = billboard.node as AbstractMesh;
        this.source = SourceOf(billboard.node) as Mesh;
        drawnBeams.set(this.mesh, this);
        SetOverrides(this.mesh, PickOverrides, true);
        HoldBeamSource(this.source, true);
    }

    get isTiled(): boolean {
        const { tileLength, scrollSpeed } = this.billboard.poser.values;
        return tileLength !== null || scrollSpeed !== 0;
    }

    configure(): void {
        const { minPixels, sizing } = this.billboard.poser.values;
        this.useShader(minPixels > 0 || sizing === "pixels" || this.isTiled);
    }

    forgetHistory(): void {
        this.rate = NaN;
        this.phaseOffset = 0;
    }

    write(viewer: Viewer, data: Float32Array, at: number): void {
        data.set(PLAIN_BEAM, at);
        const card = this.readView(viewer);
        if (!card) return;
        this.writeWidening(viewer, card, data, at);
        if (this.isTiled) this.writeTiling(card, data, at);
    }

    distanceOfVisiblePart(camera: Viewer): number {
        return this.readView(camera) ? view.distanceOfVisiblePart(camera) : Infinity;
    }

    /** How much the beam is widened where a ray in the model's space meets the card, and about which point. */
    wideningAt({ origin, direction }: Ray): { factor: number; center: CardBox["center"] } | undefined {
        const { runtime, poser } = this.billboard;
        const viewer = runtime.viewers.current();
        const card = viewer && this.readView(viewer);
        if (!card) return undefined;
        numbers.set(PLAIN_BEAM);
        this.writeWidening(viewer, card, numbers, 0);
        front.copyDirection(poser.values.front);
        const { center } = card;
        const toPlane = toCenter.set(center.x - origin.x, center.y - origin.y, center.z - origin.z).dot(front);
        const y = origin.y + (direction.y * toPlane) / toCenter.set(direction.x, direction.y, direction.z).dot(front);
        return { factor: numbers[BEAM.widening] + numbers[BEAM.wideningPerY] * y, center };
    }

    dispose(): void {
        this.useShader(false);
        HoldBeamSource(this.source, false);
        SetOverrides(this.mesh, PickOverrides, false);
        drawnBeams.set(this.mesh, undefined);
    }

    private useShader(on: boolean): void {
        if (on !== this.usesShader) BeamShading.hold(this.source, on);
        this.usesShader = on;
    }

    /** Fills in `view`. @returns null if the beam is not drawn as one */
    private readView(viewer: Viewer): CardBox | null {
        const world = this.mesh.getWorldMatrix();
        const { card, isPosed } = this.billboard.poser;
        return card && isPosed && view.read(world, card, viewer).width > 0 ? card : null;
    }

    private writeWidening(viewer: Viewer, { center, extendSize }: CardBox, data: Float32Array, at: number): void {
        // A shadow cannot be fainter for being wider, a probe's pixels are not the camera's, and thin instances have a Y of their own.
        if (viewer.castsShadows || viewer.omnidirectional || this.mesh.hasThinInstances) return;
        const { minPixels } = this.billboard.poser.values;
        const solidPixels = this.solidPixels(viewer);
        const pixels = Math.max(
            solidPixels,
            minPixels,
            Math.min(minPixels, 1) * CoarsenessOf(this.mesh.getEngine(), viewer.camera)
        );
        if (pixels === 0) return;
        const perDepth = (pixels * viewer.camera.pixelHeight) / view.width;
        const atStart = perDepth * (viewer.parallel ? 1 : view.startDepth);
        const atEnd = perDepth * (viewer.parallel ? 1 : view.endDepth);
        const perY = (atEnd - atStart) / (2 * extendSize.y);
        data[at + BEAM.widening] = (atStart + atEnd) / 2 - perY * center.y;
        data[at + BEAM.wideningPerY] = perY;
        data[at + BEAM.leastOpacity] = solidPixels / pixels;
    }

    /**
     * A beam sized in pixels has that size at its point nearest to the camera, and narrows from there. Once an end is level with the
     * camera, that point has no depth to take a size at, so the beam is kept this wide all along.
     */
    private solidPixels(viewer: Viewer): number {
        const { sizing, width, pixelsPerUnit, maxScale } = this.billboard.poser.values;
        if (sizing !== "pixels" || viewer.parallel) return 0;
        const { start, end, startDepth, endDepth } = view;
        const { near, pixelHeight } = viewer.camera;
        const cosine = Math.min(startDepth / start.length(), endDepth / end.length());
        const share = Math.min(startDepth, endDepth) <= near ? 1 : Math.max(1 - cosine / NEARLY_LEVEL, 0);
        const mostPixelsPerUnit = maxScale / (pixelHeight * Math.max(startDepth, endDepth, near));
        return share * width * Math.min(pixelsPerUnit, mostPixelsPerUnit);
    }

    private writeTiling({ extendSize }: CardBox, data: Float32Array, at: number): void {
        const { runtime, poser } = this.billboard;
        const { tileLength, scrollSpeed } = poser.values;
        // A rounded beam is shown shorter than it is.
        const length = 2 * extendSize.y * toCenter.read(poser.poses, poser.base + MODEL_Y).length();
        const period = tileLength ?? length;
        if (!(period > 0)) return;
        const now = runtime.clock.playedSeconds;
        const rate = scrollSpeed / period;
        if (rate !== this.rate && !Number.isNaN(this.rate)) this.phaseOffset += (this.rate - rate) * now;
        this.rate = rate;
        data[at + BEAM.repeats] = length / period;
        data[at + BEAM.phase] = (this.phaseOffset + rate * now) % TILES_A_LAP;
        if (scrollSpeed !== 0) RequestPlayback(runtime.scene);
    }
}
