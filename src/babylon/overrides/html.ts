import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { DefineOverrides } from "../overrideSet.js";

/**
 * The renderer of an `HtmlMesh` places its element by `getAbsolutePosition`, which must therefore be the shown position.
 * A drag that is moving the mesh reads the same method, and still gets the authored position.
 */
export const HtmlOverrides = DefineOverrides<TransformNode>(
    "html",
    (Base) =>
        class extends Base {
            override getAbsolutePosition(): Vector3 {
                const authored = super.getAbsolutePosition();
                return this.behaviors.some((each) => Reflect.get(each, "_moving"))
                    ? authored
                    : this._worldMatrix.getTranslation();
            }
        }
);
