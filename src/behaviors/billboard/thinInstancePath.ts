import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { CAPTURES, EASED, TRAVELS } from "../../facing/poseFields.js";
import { TurnsEach, type Billboard } from "../../facing/runtime/billboard.js";
import type { ThinInstancePath } from "../../settings/valueTypes.js";

export function PathOf(billboard: Billboard): ThinInstancePath | null {
    if (!TurnsEach(billboard) || !(billboard.node as Mesh).hasThinInstances) return null;
    const { steps } = billboard.poser;
    const cpu = (reason: string): ThinInstancePath => ({ path: "cpu", reason });
    if (steps & TRAVELS) return cpu('Mode "velocity" remembers where each instance was.');
    if (steps & EASED) return cpu("halfLife and deadZone remember how each instance was turned.");
    if (steps & CAPTURES) return cpu("An unset referenceDistance is remembered for each instance; give it a value.");
    const refusal = (billboard.features as { refusal?: string | null }[]).find((feature) => feature.refusal)?.refusal;
    return refusal ? cpu(refusal) : { path: "shader", reason: "No setting needs memory, and the shaders take the pose." };
}
