import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

type Factor = (mesh: AbstractMesh) => number;

const scaled = new WeakMap<AbstractMesh, { value: number; factors: Factor[] }>();

/**
 * Multiplies the visibility that Babylon reads by a factor, and keeps the user's value. It steps in behind the public
 * property, which the Inspector redefines at will.
 */
export function ScaleVisibility(mesh: AbstractMesh, factor: Factor, on: boolean): void {
    const data = mesh._internalAbstractMeshDataInfo;
    const state = scaled.get(mesh) ?? { value: data._visibility, factors: [] };
    state.factors = on ? [...state.factors, factor] : state.factors.filter((other) => other !== factor);
    if (state.factors.length === 0) {
        scaled.delete(mesh);
        Object.defineProperty(data, "_visibility", { value: state.value, writable: true });
    } else if (!scaled.has(mesh)) {
        scaled.set(mesh, state);
        Object.defineProperty(data, "_visibility", {
            get: () => state.factors.reduce((value, each) => value * each(mesh), state.value),
            set: (value: number) => (state.value = value),
        });
    }
}
