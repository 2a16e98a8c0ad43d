import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { ModelBoxOf } from "../../../babylon/nodes.js";
import { AddBuffers, DrawnBy, type Draw, type DrawStep } from "../../../babylon/overrides/draw.js";
import { DefineSortDistance } from "../../../babylon/overrides/sorting.js";
import { SetOverrides } from "../../../babylon/overrideSet.js";
import { AreVariantsReady, StateOfPatch } from "../../../babylon/shaders/meshPatches.js";
import { SideTable } from "../../../babylon/state.js";
import { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import type { Viewer } from "../../../facing/viewer.js";
import { StyleOf } from "../../../rendering/fade/step.js";
import { HeldStep } from "../../../rendering/heldStep.js";
import { HoldCounts } from "../../../rendering/holdCounts.js";
import { DrawOrder } from "../../../rendering/order.js";
import { BEAM, BEAM_SIZE, PLAIN_BEAM } from "./beamFields.js";
import { BEAM_ATTRIBUTE, BeamPatch, BeamUniforms } from "./shader.js";

/** What a draw needs of each beam in it. */
export interface DrawnBeam {
    readonly isTiled: boolean;
    /** Writes the numbers of `beamFields.ts`. */
    write(viewer: Viewer, data: Float32Array, at: number): void;
    distanceOfVisiblePart(camera: Viewer): number;
}

export const drawnBeams = new SideTable<AbstractMesh, DrawnBeam>("drawnBeam");

const sourceHolds = new HoldCounts<Mesh>("beamSourceHolds");
const sortDistances = new SideTable<Mesh, { renderId: number; stamp: number; nearest: number }>("beamSortDistance");
const warned = new SideTable<Mesh, true>("beamWarned");

/** Babylon sorts a mesh and its instances as one, so they stand where the nearest beam among them does. */
const SortOverrides = DefineSortDistance("beamSort", (subMesh, usual) => {
    const source = subMesh.getRenderingMesh();
    const camera = SceneRuntime.Of(source.getScene())?.viewers.current()?.camera;
    const nearest = camera ? DistanceOfNearestBeam(source, camera) : Infinity;
    return nearest < Infinity ? nearest : usual;
});

/** Overlays may have one mesh sorted very often in a pass, so the answer is kept. */
function DistanceOfNearestBeam(source: Mesh, camera: Viewer): number {
    const renderId = source.getScene().getRenderId();
    const known = sortDistances.get(source);
    if (known?.renderId === renderId && known.stamp === camera.stamp) return known.nearest;
    let nearest = Infinity;
    for (const mesh of [source, ...source.instances]) {
        const beam = mesh.isEnabled() && mesh.isVisible ? drawnBeams.get(mesh) : undefined;
        if (beam) nearest = Math.min(nearest, beam.distanceOfVisiblePart(camera));
    }
    sortDistances.set(source, { renderId, stamp: camera.stamp, nearest });
    return nearest;
}

/**
 * Hands a mesh's shaders the numbers of each beam that they draw. The parts of beams that are wide enough are drawn as they are,
 * and those that need widening in a draw of their own, because a plane has no vertices where the one turns into the other.
 */
const BeamStep: DrawStep = {
    order: DrawOrder.beam,
    isReady: AreVariantsReady,
    beforeDraw(draw) {
        const { effect, mesh, subMesh } = draw;
        // Submeshes are made anew without notice.
        if (subMesh) SetOverrides(subMesh, SortOverrides, true);
        const drawn = DrawnBy(draw);
        const state = StateOfPatch(draw, BeamPatch);
        if (state === "refused" && draw.material) WarnOfTiling(mesh, drawn);
        if (state !== "applied") return true;

        const viewer = SceneRuntime.Of(mesh.getScene())?.viewers.current();
        const buffer = BeamShading.bufferOf(mesh, BEAM_ATTRIBUTE, BEAM_SIZE);
        const count = Math.max(drawn.length, mesh.forcedInstanceCount);
        const data = buffer.room(count);
        for (let index = 0; index < count; index++) {
            const beam = index < drawn.length ? drawnBeams.get(drawn[index]) : undefined;
            if (beam && viewer) beam.write(viewer, data, index * BEAM_SIZE);
            else data.set(PLAIN_BEAM, index * BEAM_SIZE);
        }
        const hasOwn = effect.getAttributesNames().includes(`${BEAM_ATTRIBUTE}0`) && !mesh.hasThinInstances;
        if (hasOwn) {
            buffer.upload(data, count);
            AddBuffers(draw, () => buffer.as(BEAM_ATTRIBUTE));
        }
        BeamUniforms.set(effect, {
            billboardBeam0: data,
            billboardBeam1: data.subarray(4),
            billboardHasOwnBeams: hasOwn,
            billboardBeamStyle: StyleOf(draw),
        });
        ChooseParts(draw, data, drawn.length);
        return true;
    },
};

function ChooseParts(draw: Draw, data: Float32Array, count: number): void {
    const { effect, mesh } = draw;
    const box = ModelBoxOf(mesh);
    if (!box) return;
    const { center, extendSize } = box;
    let hasWidePart = false;
    let hasThinPart = false;
    for (let at = 0; at < count * BEAM_SIZE; at += BEAM_SIZE) {
        const atCenter = data[at + BEAM.widening] + data[at + BEAM.wideningPerY] * center.y;
        const change = Math.abs(data[at + BEAM.wideningPerY] * extendSize.y);
        hasWidePart ||= atCenter - change <= 1;
        hasThinPart ||= atCenter + change > 1;
    }
    const isAlongX = extendSize.x > 0;
    BeamUniforms.set(effect, {
        billboardBeamCenter: [center.x, center.y, center.z],
        billboardBeamAcross: isAlongX ? [1 / extendSize.x, 0, 0] : [0, 0, 1 / (extendSize.z || 1)],
        billboardDrawsThinPart: !hasWidePart,
    });
    if (!hasWidePart || !hasThinPart) return;
    draw.submitter = (submit) => {
        submit();
        BeamUniforms.set(effect, { billboardDrawsThinPart: true });
        submit();
    };
}

/** A beam that cannot be widened is drawn as it is, and that needs no word. */
function WarnOfTiling(mesh: Mesh, drawn: readonly AbstractMesh[]): void {
    if (warned.get(mesh) || !drawn.some((each) => drawnBeams.get(each)?.isTiled)) return;
    warned.set(mesh, true);
    Logger.Warn(`Beam on "${mesh.name}": its texture is not tiled, because its shader cannot take the kit's changes.`);
}

/** Has a mesh sorted by the beams that are drawn with it. Calls with `on` and without pair up. */
export function HoldBeamSource(mesh: Mesh, on: boolean): void {
    if (sourceHolds.change(mesh, on)) for (const subMesh of mesh.subMeshes ?? []) SetOverrides(subMesh, SortOverrides, on);
}

/** Lets beams widen and tile a mesh. */
export const BeamShading = new HeldStep("beam", BeamStep, [BeamPatch]);
