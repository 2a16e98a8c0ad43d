// The root of the code that bakes and draws impostors, which an app fetches with its first one. Import it through `ImpostorCode`.

export { ReadAtlas } from "./atlas/atlasFile.js";
export { MostTexelsOf } from "./atlas/device.js";
export { SavedAtlasAt } from "./atlas/savedAtlases.js";
export { Bake } from "./baking/bake.js";
export { ReadModel } from "./model/model.js";
export { Impostor } from "./runtime/impostor.js";
