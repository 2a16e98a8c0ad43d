import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { FieldsOf, type Field } from "../../core/editing/fields.js";
import { Script } from "../../core/editing/script.js";
import { LoadSpriteSheetAsync } from "./functions.js";
import { SpriteHints } from "./hints.js";
import { MaterialOf } from "./material.js";
import { SourceOf } from "../../babylon/nodes.js";
import type { SpriteSheet } from "./sheet/sheet.js";
import { SpriteBehavior } from "./spriteBehavior.js";

const SHEET_FIELDS: Field[] = [
    {
        label: "Sheet",
        propertyKey: "sheetUrl",
        configuration: { description: "The URL of the sheet's JSON or XML.", type: "string" },
    },
    {
        label: "Pixel art",
        propertyKey: "pixelArt",
        configuration: { description: "Hard texels that do not shimmer.", type: "boolean" },
    },
];

/** The scripts of a scene that name one sheet share it. */
const sheets = new WeakMap<object, Map<string, Promise<SpriteSheet>>>();

/**
 * A `SpriteBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a plane. It loads
 * its sheet when the game starts, and gives the plane the material that `CreateSprite` would.
 */
export class SpriteScript extends Script<SpriteBehavior> {
    /** @internal */
    static _VisibleInInspector = [...SHEET_FIELDS, ...FieldsOf(SpriteBehavior._schema, SpriteHints)];
    sheetUrl = "";
    pixelArt = false;

    constructor(node: TransformNode) {
        super(node, SpriteBehavior);
    }

    override onStart(): void {
        super.onStart();
        const { behavior } = this;
        const node = behavior?.attachedNode;
        if (!behavior || !node || this.sheetUrl.trim() === "") return;
        const scene = node.getScene();
        const check = { isReady: () => false };
        scene.addIsReadyCheck(check);
        this.show(behavior, node)
            .catch((error: Error) => Logger.Error(`The script on "${node.name}" shows no sheet. ${error.message}`))
            .finally(() => scene.removeIsReadyCheck(check));
    }

    private async show(behavior: SpriteBehavior, node: TransformNode): Promise<void> {
        const scene = node.getScene();
        const { pixelArt } = this;
        const url = this.sheetUrl.trim();
        const key = `${pixelArt} ${url}`;
        const known = sheets.get(scene) ?? new Map<string, Promise<SpriteSheet>>();
        const loading = known.get(key) ?? LoadSpriteSheetAsync(url, scene, { pixelArt });
        sheets.set(scene, known.set(key, loading));
        const sheet = await loading;
        const source = SourceOf(node);
        if (!behavior.attachedNode) return;
        behavior.set({ sheet });
        if (source) source.material = MaterialOf(sheet, scene);
    }
}
