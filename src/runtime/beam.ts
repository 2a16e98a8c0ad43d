import { Span, StretchBeam } from "../pose/beam.js";
import { Authored } from "../pose/prepare.js";
import type { Viewer } from "../pose/viewer.js";
import { LocalBoundsOf } from "./adapter/cullLayer.js";
import { IsAbstractMesh } from "./adapter/nodes.js";
import type { Billboard } from "./billboard.js";

const authored = new Authored();

/** Gives a beam's billboard its transform from the two ends, in place of the node's own. */
export class Beam {
    hasLength = false;
    mirrored = false;
    // Its own, because finding one end may solve another beam.
    private readonly span = new Span();

    prepare(billboard: Billboard, viewer: Viewer, force: boolean): void {
        const { span } = this;
        const { node, poser } = billboard;
        const hasFrom = billboard.locate("from", force, span.from);
        const hasTo = billboard.locate("to", force, span.to);
        if (!hasFrom) span.from.set(0, 0, 0);
        if (!hasFrom || !hasTo) span.to.copy(span.from);

        const box = IsAbstractMesh(node) ? LocalBoundsOf(node)?.boundingBox : null;
        if (box && box.maximum.y > box.minimum.y) {
            span.minimum.set(box.minimum.x, box.minimum.y, box.minimum.z);
            span.maximum.set(box.maximum.x, box.maximum.y, box.maximum.z);
        } else {
            span.minimum.set(-0.5, -0.5, 0);
            span.maximum.set(0.5, 0.5, 0);
        }
        span.width = poser.values.width;
        this.hasLength = StretchBeam(span, viewer.lens.position, authored);
        authored.mirrored = this.mirrored;
        poser.prepare(0, authored);
    }
}
