import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DefineOverrides, type OverrideSet } from "../overrideSet.js";

/** By how much a shader widens a mesh's X and Z where a ray in the model's space meets it, and about which point. */
export type WideningAt = (mesh: AbstractMesh, ray: Ray) => { factor: number; center: { x: number; z: number } } | undefined;

/** Overrides that have a mesh picked as wide as it is drawn. */
export function DefineWidenedPick(name: string, wideningAt: WideningAt): OverrideSet<AbstractMesh> {
    return DefineOverrides<Mesh, AbstractMesh>(
        name,
        (Base) =>
            class extends Base {
                override intersects(...args: Parameters<AbstractMesh["intersects"]>): PickingInfo {
                    const [ray, , , , world] = args;
                    const { factor = 1, center } = wideningAt(this, ray) ?? {};
                    if (!center || !(factor > 1 && factor < Infinity)) return super.intersects(...args);
                    const widening = Matrix.Scaling(factor, 1, factor);
                    widening.setTranslationFromFloats(center.x * (1 - factor), 0, center.z * (1 - factor));
                    const narrowing = Matrix.Invert(widening);
                    const narrowed = ray.clone();
                    narrowed.origin = Vector3.TransformCoordinates(ray.origin, narrowing);
                    narrowed.direction = Vector3.TransformNormal(ray.direction, narrowing);
                    narrowed.length *= narrowed.direction.length();
                    narrowed.direction.normalize();
                    args[0] = narrowed;
                    args[4] = widening.multiply(world ?? this.getWorldMatrix());
                    return super.intersects(...args);
                }
            }
    );
}
