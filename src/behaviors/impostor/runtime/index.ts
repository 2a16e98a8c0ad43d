// All that the behaviour needs of the code that draws impostors, which an app fetches with its first one.

export { ReadAtlas } from "../atlas/atlasFile.js";
export { Bake } from "../baking/bake.js";
export { MostTexelsOf } from "../atlas/device.js";
export { Impostor } from "./impostor.js";
export { ReadModel } from "../model/model.js";
