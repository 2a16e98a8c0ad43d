import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { MasterOf } from "../babylon/nodes.js";
import { HasRange } from "../facing/place.js";
import { TurnsEach } from "../rendering/thinInstances/path.js";
import { FeatureLoader } from "./featureLoader.js";

/** What changes how a turned node is drawn. Apps which only turn nodes never fetch it. */
export const OptionalFeatures = new FeatureLoader({
    loss: "Billboard: ranges, overlays, surfaces, levels of detail and thin instances are off",
    load: async () => (await import("./optionalFeatures.js")).ChooseOptionalFeatures,
    isNeededBy(billboard) {
        const { values, node } = billboard.poser;
        const mesh = node as AbstractMesh;
        // A mesh that receives shadows is likely to cast them, and the scene can then wait for the code.
        const hasSurface = values.uprightDepth || values.normalBend > 0 || billboard.isInOwnShadow || mesh.receiveShadows;
        return hasSurface || values.overlay || HasRange(values) || TurnsEach(billboard) || Boolean(MasterOf(mesh));
    },
    withholds: TurnsEach,
});
