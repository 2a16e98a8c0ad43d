import type { FileChooser } from "../../core/editing/behaviorDefinition.js";
import { BehaviorOf } from "../../core/saving/savedBehavior.js";
import type { ImpostorAtlas } from "./atlas/atlas.js";
import { LoadImpostorAsync } from "./files.js";
import { ImpostorCode, type ImpostorBehavior } from "./impostorBehavior.js";

export const AtlasChooser: FileChooser<ImpostorBehavior> = {
    label: "Open an atlas",
    help: "A file that Download atlas gave. You can also drop it here.",
    accept: ".impostor",
    open: ([file], scene) => LoadImpostorAsync(file, scene),
    openSaved: async (saved, scene) => (await ImpostorCode.loadAsync()).SavedAtlasAt(saved, scene).loadAsync(),

    /** An atlas has no name, so it goes by that of the first node that has it. */
    list(scene) {
        const labels = new Map<ImpostorAtlas | null, string>([[null, "Bake its own"]]);
        for (const node of [...scene.transformNodes, ...scene.meshes]) {
            const atlas = (BehaviorOf(node) as Partial<ImpostorBehavior> | undefined)?.activeAtlas;
            if (atlas && !labels.has(atlas)) labels.set(atlas, `Atlas of ${node.name}`);
        }
        return [...labels].map(([value, label]) => ({ label, value }));
    },
};
