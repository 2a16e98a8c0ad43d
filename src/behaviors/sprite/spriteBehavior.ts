import { Publish } from "../../core/kitBehavior.js";
import { ChooseSpriteFeatures } from "./features.js";
import { SpriteBase, SpriteCode } from "./spriteBase.js";

/**
 * A billboard that plays a sheet's clips in its mesh's UV square, in whatever material the mesh has. The node's rotation is
 * the character's heading, and each viewer gets the drawing of the side that it sees. Every option is also a live property.
 *
 * @example
 * material.diffuseTexture = sheet.texture;
 * plane.addBehavior(new SpriteBehavior({ sheet, clip: "walk" }));
 */
export class SpriteBehavior extends SpriteBase {
    static {
        SpriteCode.provide(ChooseSpriteFeatures);
        Publish(this);
    }
}
