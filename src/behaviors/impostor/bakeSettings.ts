// Apart from types.ts, which imports the atlas that these describe.

/** How an impostor's views are baked. */
export interface BakeSettings {
    /** Views from above the horizon (`"hemisphere"`, default), from all round (`"sphere"`), or from a level `"ring"`. */
    layout: "hemisphere" | "sphere" | "ring";
    /** How many lie along one side of the octahedral grid, or round the ring. 2 to 64, default `12`. */
    views: number;
    /** The most texels along a side of the atlas. Default `2048`. */
    size: number;
}
