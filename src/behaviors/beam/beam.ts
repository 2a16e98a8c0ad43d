import { IsAbstractMesh, IsMirrored, LocalBoundsOf } from "../../babylon/nodes.js";
import { KEEPS_LENGTH } from "../../facing/poseFields.js";
import type { Poser } from "../../facing/poser.js";
import { Authored } from "../../facing/prepare.js";
import type { Billboard } from "../../facing/runtime/billboard.js";
import type { Feature } from "../../facing/runtime/feature.js";
import type { Viewer } from "../../facing/viewer.js";
import { Span, StretchBeam, UNIT_SQUARE } from "./stretch.js";
import type { BeamValues } from "./types.js";

const authored = new Authored();

/** Gives a billboard its transform from a beam's two ends, in place of the node's own. */
export class Beam implements Feature {
    private hasLength = false;
    // Each beam has its own scratch vectors, because finding one end may solve another beam.
    private readonly span = new Span();

    constructor(private readonly billboard: Billboard<BeamValues>) {
        billboard.poser.steps |= KEEPS_LENGTH;
    }

    beforeSolve(poser: Poser, viewer: Viewer, force: boolean): void {
        const { span, billboard } = this;
        const { node } = billboard;
        const hasFrom = billboard.poser.locate("from", force, span.from);
        const hasTo = billboard.poser.locate("to", force, span.to);
        if (!hasFrom) span.from.set(0, 0, 0);
        if (!hasFrom || !hasTo) span.to.copy(span.from);

        const box = IsAbstractMesh(node) ? LocalBoundsOf(node)?.boundingBox : null;
        span.card = box && box.extendSize.y > 0 ? box : UNIT_SQUARE;
        poser.card = span.card;
        span.width = billboard.poser.values.width;
        const mirrored = (node.parent !== null && IsMirrored(node.parent)) !== node.scalingDeterminant < 0;
        this.hasLength = StretchBeam(span, viewer.camera.position, authored);
        authored.mirrored = mirrored;
        poser.prepare(0, authored);
    }

    opacity(): number {
        return Number(this.hasLength);
    }
}
