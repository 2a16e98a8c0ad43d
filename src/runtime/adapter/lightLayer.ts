import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { IShadowLight, ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { DriverOf } from "../drivers.js";
import { DefineLayer } from "./layers.js";

const fitted = new WeakSet<Matrix>();

/**
 * A directional light fits its frustum to the casters' boxes when the shadow map draws, and again when the map is
 * read, by which time billboards face the camera. This keeps the first fit, so that the map is read as it was drawn.
 */
export const LightLayer = DefineLayer<DirectionalLight, ShadowLight>(
    (Base) =>
        class extends Base {
            override setShadowProjectionMatrix(...args: Parameters<ShadowLight["setShadowProjectionMatrix"]>): IShadowLight {
                const isDrawing = DriverOf(this.getScene())?.shadows.drawing;
                if (isDrawing) fitted.add(args[0]);
                return isDrawing !== false || !fitted.has(args[0]) ? super.setShadowProjectionMatrix(...args) : this;
            }
        }
);
