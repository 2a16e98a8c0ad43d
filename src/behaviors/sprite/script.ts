import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SourceOf } from "../../babylon/nodes.js";
import { SideTable } from "../../babylon/state.js";
import { FieldsOf } from "../../core/editing/fields.js";
import { UrlOf, type Field } from "../../core/editing/pickers.js";
import { PROJECT_FOLDER, ProjectUrl, Script } from "../../core/editing/script.js";
import { SpriteHints } from "./hints.js";
import { MaterialOf } from "./material.js";
import { OpenSheet, type SpriteSheet } from "./sheet/sheet.js";
import type { SpriteSheetOptions } from "./sheetOptions.js";
import { SpriteBehavior } from "./spriteBehavior.js";

const SHEET_FIELDS: Field[] = [
    {
        label: "Sheet",
        propertyKey: "sheetAsset",
        configuration: { description: "The sheet's JSON. Give its image too.", assetType: "json", type: "asset" },
    },
    {
        label: "Sheet image",
        propertyKey: "sheetImage",
        configuration: { description: "The image of that JSON, or an image to cut by the grid.", type: "texture" },
    },
    {
        label: "Grid",
        propertyKey: "sheetGrid",
        configuration: {
            description: "Cuts an image with no JSON into cells of this many pixels. 0 leaves it whole.",
            type: "vector2",
        },
    },
    {
        label: "Sheet as text",
        propertyKey: "sheetUrl",
        configuration: { description: "The address of a sheet, such as assets/hero.json. It wins over Sheet.", type: "string" },
    },
    {
        label: "Pixel art",
        propertyKey: "pixelArt",
        configuration: { description: "Hard texels that do not shimmer.", type: "boolean" },
    },
];

/** The scripts of a scene that name one sheet share it. */
const sheets = new SideTable<Scene, Map<string, Promise<SpriteSheet>>>("scriptSheets");

/**
 * A `SpriteBehavior` for the Babylon.js Editor. Re-export it as the default of a script file, and drop that on a plane. It loads
 * its sheet when the game starts, and gives the plane the material that `CreateSprite` would.
 */
export class SpriteScript extends Script<SpriteBehavior> {
    /** @internal */
    static _VisibleInInspector = [...SHEET_FIELDS, ...FieldsOf(SpriteBehavior._schema, SpriteHints)];
    sheetAsset: object | null = null;
    sheetImage: Texture | null = null;
    sheetGrid = Vector2.Zero();
    sheetUrl = "";
    pixelArt = false;

    constructor(node: TransformNode) {
        super(node, SpriteBehavior, SpriteHints);
    }

    override onStart(): void {
        super.onStart();
        const { behavior } = this;
        const node = behavior?.attachedNode;
        if (!behavior || !node || !(this.sheetUrl.trim() || this.sheetAsset || this.sheetImage)) return;
        const scene = node.getScene();
        const check = { isReady: () => false };
        scene.addIsReadyCheck(check);
        this.show(behavior, node)
            .catch((error: Error) => Logger.Error(`The script on "${node.name}" shows no sheet. ${error.message}`))
            .finally(() => scene.removeIsReadyCheck(check));
    }

    private async show(behavior: SpriteBehavior, node: TransformNode): Promise<void> {
        const scene = node.getScene();
        const sheet = await this.open(scene);
        const source = SourceOf(node);
        if (!behavior.attachedNode) return;
        behavior.set({ sheet });
        if (source) source.material = MaterialOf(sheet, scene);
    }

    private open(scene: Scene): Promise<SpriteSheet> {
        const url = ProjectUrl(this.sheetUrl.trim());
        const image = this.sheetImage ? UrlOf(this.sheetImage) : undefined;
        const json = url === "" && this.sheetAsset ? JSON.stringify(this.sheetAsset) : null;
        if (json && !image) throw new Error("Sheet needs its image; drop that on Sheet image.");
        const { x, y } = this.sheetGrid;
        const grid = x > 0 || y > 0 ? { width: x || y, height: y || x } : undefined;
        const options: SpriteSheetOptions = { pixelArt: this.pixelArt, ...(json ? { image } : { grid }) };
        const address = url || (image as string);

        const key = JSON.stringify([json ?? address, options]);
        const known = sheets.get(scene) ?? sheets.set(scene, new Map<string, Promise<SpriteSheet>>());
        const loading =
            known.get(key) ?? OpenSheet(json ? new File([json], "sheet.json") : address, scene, options, PROJECT_FOLDER);
        known.set(key, loading);
        // The next script that starts tries again.
        loading.catch(() => known.delete(key));
        return loading;
    }
}
