/** Some of a behaviour's rows, under a title that folds them away. A name that the behaviour lacks is passed over. */
export interface Group {
    readonly title: string;
    readonly names: readonly string[];
    /** It starts unfolded. */
    readonly isOpen?: boolean;
}

/** The groups of the settings that several behaviours have. */
export const Groups = {
    facing: {
        title: "Facing",
        names: ["facing", "front", "up", "axis", "target", "endOn", "endOnAngle", "rollWithCamera", "roll"],
    },
    size: { title: "Size", names: ["sizing", "referenceDistance", "pixelsPerUnit", "minScale", "maxScale", "inheritScale"] },
    offsets: { title: "Offsets", names: ["worldOffset", "screenOffset", "depthOffset", "depthBias"] },
    range: { title: "Range", names: ["minDistance", "maxDistance", "fadeDistance"] },
    drawing: { title: "Drawing", names: ["overlay", "shadowFacing", "uprightDepth", "normalBend", "thinInstances"] },
    motion: { title: "Motion", names: ["stretch", "space", "maxTilt", "maxTurn", "weight", "halfLife", "deadZone"] },
} satisfies Record<string, Group>;

/** All the groups of a behaviour that turns its node. */
export const FacingGroups: readonly Group[] = Object.values(Groups);
