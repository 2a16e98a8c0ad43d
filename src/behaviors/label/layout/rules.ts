import { Fnv } from "../../../core/saving/hash.js";
import type { FacingSettings } from "../../../settings/facingTypes.js";
import { Placements } from "../settings.js";
import type { LayoutSettings } from "../types.js";

/** The settings that say how a label is placed and faded. Any number of labels may share them. */
export class Rules {
    /** Its places, as indices in `Placements`. */
    readonly choices: readonly number[];
    readonly gap: number;
    readonly padding: number;
    readonly group: string | null;
    /** Where the group's cells start in a grid, so that a search seldom meets labels of other groups. */
    readonly firstCell: number;
    /** The room to keep from the edges of the view, or -1 for a label that may leave it. */
    readonly margin: number;
    /** `screenOffset`, right and down. */
    readonly offsetX: number;
    readonly offsetY: number;
    readonly fadeTime: number;
    readonly occludedOpacity: number;
    readonly snapToPixels: boolean;

    /**
     * @param iconSize the side of a square on the anchor that belongs to the label, or 0
     * @param keepsIcon whether that square stays where the rectangle has no room
     */
    constructor(
        values: LayoutSettings & Pick<FacingSettings, "screenOffset">,
        readonly iconSize = 0,
        readonly keepsIcon = false
    ) {
        this.choices = values.placements.map((place) => Placements.indexOf(place));
        this.gap = values.gap;
        this.padding = values.padding;
        this.group = values.group;
        this.firstCell = Fnv(values.group ?? "") & 0xffffff;
        this.margin = values.keepOnScreen ? values.edgeMargin : -1;
        this.offsetX = values.screenOffset.x;
        this.offsetY = -values.screenOffset.y;
        this.fadeTime = values.fadeTime;
        this.occludedOpacity = values.occludedOpacity;
        this.snapToPixels = values.snapToPixels;
    }
}
