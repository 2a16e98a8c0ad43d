import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { CardBox } from "../../../facing/card.js";
import { Vec } from "../../../facing/vec.js";
import type { Viewer } from "../../../facing/viewer.js";

const step = new Vec();
const normal = new Vec();

/** A beam's line as one viewer sees it. */
export class BeamView {
    /** From the viewer to each end. */
    readonly start = new Vec();
    readonly end = new Vec();
    /** The view depth of each end. */
    startDepth = NaN;
    endDepth = NaN;
    /** In the world. */
    width = NaN;
    /** The shares of the way from start to end between which the line is in view. */
    private first = NaN;
    private last = NaN;

    read({ m }: Matrix, { center, extendSize }: CardBox, viewer: Viewer): this {
        const { start, end } = this;
        start.set(center.x, center.y - extendSize.y, center.z).moveBy(m);
        end.set(center.x, center.y + extendSize.y, center.z).moveBy(m);
        this.startDepth = -start.difference(start, viewer.position).dot(viewer.back);
        this.endDepth = -end.difference(end, viewer.position).dot(viewer.back);
        this.width =
            2 * (extendSize.x > 0 ? extendSize.x * step.readRow(m, 0).length() : extendSize.z * step.readRow(m, 2).length());
        return this;
    }

    /** The distance to the point that is half way across the screen between the ends of the part in view. Infinity if no part is. */
    distanceOfVisiblePart(camera: Viewer): number {
        this.first = 0;
        this.last = 1;
        this.keepInside(camera.back, -camera.near);
        this.keepBetweenEdges(camera.right, (camera.width * camera.pixelWidth) / 2, camera);
        this.keepBetweenEdges(camera.up, (camera.height * camera.pixelHeight) / 2, camera);
        const { first, last, start, startDepth, endDepth } = this;
        if (!(first <= last)) return Infinity;
        const firstDepth = startDepth + first * (endDepth - startDepth);
        const lastDepth = startDepth + last * (endDepth - startDepth);
        const middle = first + (last - first) * (camera.parallel ? 0.5 : firstDepth / (firstDepth + lastDepth));
        return step.difference(this.end, start).scale(middle).add(start).length();
    }

    /** @param reach half the size of the picture in the world, at depth 1 if there is perspective */
    private keepBetweenEdges(direction: Vec, reach: number, camera: Viewer): void {
        for (let sign = -1; sign <= 1; sign += 2) {
            normal.copy(direction).scale(sign);
            if (camera.parallel) this.keepInside(normal, reach);
            else this.keepInside(normal.addScaled(camera.back, reach), 0);
        }
    }

    /** Cuts off the part of the line that reaches further than `limit` along `outward`. */
    private keepInside(outward: Vec, limit: number): void {
        const atStart = this.start.dot(outward) - limit;
        const atEnd = this.end.dot(outward) - limit;
        const crossing = atStart / (atStart - atEnd);
        if (atStart > 0 && atEnd > 0) this.last = -1;
        else if (atStart > 0) this.first = Math.max(this.first, crossing);
        else if (atEnd > 0) this.last = Math.min(this.last, crossing);
    }
}
