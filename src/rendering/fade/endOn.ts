import type { Billboard } from "../../facing/runtime/billboard.js";
import type { Feature } from "../../facing/runtime/feature.js";
import type { NodePoser } from "../../facing/runtime/nodePoser.js";
import { Component, Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";

const axis = new Vec();
const row = new Vec();
const toViewer = new Vec();

/**
 * `endOn: "fade"`. The angle is taken at the point of the card's axis that is nearest to the viewer, so a long shaft stays bright
 * for a viewer who stands beside it. The shader of thin instances does the same.
 */
export class EndOnFade implements Feature {
    readonly fades = true;
    private readonly poser: NodePoser;

    constructor(billboard: Billboard) {
        this.poser = billboard.poser;
    }

    opacity(given: Viewer): number {
        const { node, values, steps, card } = this.poser;
        const viewer = given.facedBy(steps);
        const { m } = node.worldMatrixFromCache;
        if (
            !axis
                .copyDirection(values.mode === "axial" ? values.axis : values.up)
                .turnBy(m)
                .normalize()
        )
            return 1;

        let halfLength = 0;
        if (viewer.facesAlongView(steps)) {
            toViewer.copy(viewer.back);
        } else {
            row.set(0, 0, 0);
            if (card) row.add(card.center);
            toViewer.difference(viewer.position, row.moveBy(m));
            for (let index = 0; card && index < 3; index++)
                halfLength += Math.abs(row.readRow(m, index).dot(axis)) * Component(card.extendSize, index);
        }
        const beyondEnd = Math.max(Math.abs(toViewer.dot(axis)) - halfLength, 0);
        const angle = Math.atan2(row.cross(toViewer, axis).length(), beyondEnd);
        return angle < values.endOnAngle ? angle / values.endOnAngle : 1;
    }
}
