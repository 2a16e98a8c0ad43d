import { Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

/** What adding a behaviour may change on the node itself. Converting `billboardMode` moves and turns it. Each is plain JSON. */
export interface Traits {
    billboardMode?: number;
    position?: number[];
    rotationQuaternion?: number[] | null;
    rotation?: number[];
    scaling?: number[];
}

export function ReadTraits({ billboardMode, position, rotationQuaternion, rotation, scaling }: TransformNode): Traits {
    return {
        billboardMode,
        position: position.asArray(),
        rotationQuaternion: rotationQuaternion?.asArray() ?? null,
        rotation: rotation.asArray(),
        scaling: scaling.asArray(),
    };
}

export function WriteTraits(
    node: TransformNode,
    { billboardMode, position, rotationQuaternion, rotation, scaling }: Traits
): void {
    if (billboardMode !== undefined) node.billboardMode = billboardMode;
    if (position) node.position.fromArray(position);
    if (rotationQuaternion !== undefined)
        node.rotationQuaternion = rotationQuaternion && Quaternion.FromArray(rotationQuaternion);
    if (rotation) node.rotation.fromArray(rotation);
    if (scaling) node.scaling.fromArray(scaling);
}

/** Those of `traits` whose names pass a test. */
export function FilterTraits(traits: Traits, test: (name: keyof Traits) => boolean): Traits {
    return Object.fromEntries(Object.entries(traits).filter(([name]) => test(name as keyof Traits)));
}

export function SameTrait(name: keyof Traits, a: Traits, b: Traits): boolean {
    return String(a[name]) === String(b[name]);
}

/** Those of `traits` that `others` has otherwise. */
export function DifferingTraits(traits: Traits, others: Traits): Traits {
    return FilterTraits(traits, (name) => !SameTrait(name, traits, others));
}
