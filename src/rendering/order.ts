// The order of everything that several features do to one pass, draw, shader or pick. Lower numbers go first.

/** Steps of a pass. An earlier step is around the later steps. */
export const PassOrder = {
    /** Each adds its own meshes to the queues. */
    trails: 0,
    impostors: 1,
    /** Takes overlays out of the queues, whoever put them there. */
    overlays: 2,
} as const;

/** Steps of one draw of a mesh. */
export const DrawOrder = {
    /** Gives a mesh of the kit's own its instances. */
    ownMesh: 0,
    /** These three drop instances: hidden ones and those of another overlay pass, far copies, and those of another level. */
    appearance: 1,
    nearCopies: 2,
    level: 3,
    /** Gives each instance that is left its opacity. */
    fade: 4,
    thinInstances: 5,
    sprite: 6,
    surface: 7,
    beam: 8,
} as const;

/** Patches of one shader. A later patch sees the edits of the earlier patches. */
export const PatchOrder = {
    spriteFrame: 0,
    spriteTint: 1,
    pixelArt: 2,
    bake: 3,
    fade: 4,
    thinFade: 5,
    impostor: 6,
    pose: 7,
    surface: 8,
    surfaceShadow: 9,
    trail: 10,
    beam: 11,
} as const;

/** Steps of a pick. An earlier step is around the later steps. */
export const PickOrder = {
    clearTexels: 0,
    impostors: 1,
    thinInstances: 2,
    overlays: 3,
    uprightDepth: 4,
    labelRange: 5,
} as const;

/** What is drawn after a camera's post-processes. */
export const FinishOrder = {
    overlays: 0,
    text: 0.1,
} as const;
