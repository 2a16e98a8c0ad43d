import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ForOneTask } from "../../../core/forOneTask.js";
import { IsPlainObject } from "../../../settings/check.js";

// `trail.mesh` is in no list of the scene's, so Babylon does not save it. Each of its trails saves what the app has done to it.

const DEFAULTS = {
    renderingGroupId: 0,
    alphaIndex: Number.MAX_VALUE,
    layerMask: 0x0fffffff,
    applyFog: true,
    receiveShadows: false,
    isVisible: true,
};
const NAMES = Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[];

const RenderTargetsAmong = ForOneTask((textures: readonly BaseTexture[]) =>
    textures.filter((texture): texture is RenderTargetTexture => "renderList" in texture)
);
const SetOf = ForOneTask((meshes: readonly AbstractMesh[]) => new Set(meshes));

/** @returns undefined if the mesh is as it was made. `lists` has the names of the shadow maps, mirrors and probes that list it. */
export function SaveMesh(mesh: Mesh): object | undefined {
    const changed = NAMES.filter((name) => mesh[name] !== DEFAULTS[name]).map((name) => [name, mesh[name]]);
    const lists = RenderTargetsAmong(mesh.getScene().textures).filter(
        ({ renderList }) => renderList && SetOf(renderList).has(mesh)
    );
    if (changed.length + lists.length === 0) return undefined;
    return { ...(Object.fromEntries(changed) as object), ...(lists.length > 0 && { lists: lists.map(NameOf) }) };
}

export function RestoreMesh(mesh: Mesh, saved: unknown): void {
    if (!IsPlainObject(saved)) return;
    for (const name of NAMES) if (typeof saved[name] === typeof DEFAULTS[name]) Object.assign(mesh, { [name]: saved[name] });
    const { lists } = saved;
    if (!Array.isArray(lists)) return;
    for (const target of RenderTargetsAmong(mesh.getScene().textures))
        if (lists.includes(NameOf(target))) AddToList(target, mesh);
}

/** A shadow map is named after its light as that was called when the map was made. */
function NameOf(target: RenderTargetTexture): string {
    const hasMap = (light: Scene["lights"][number]) =>
        [...(light.getShadowGenerators()?.values() ?? [])].some((generator) => generator.getShadowMap() === target);
    const light = target.getScene()?.lights.find(hasMap);
    return light ? `shadows of ${light.id}` : target.name;
}

/** A loaded mirror fills its list when it is first drawn, with the scene's meshes alone. */
function AddToList(target: RenderTargetTexture, mesh: Mesh): void {
    // An earlier trail of the same material has put the mesh at the end.
    if (target.renderList?.lastIndexOf(mesh) !== -1) return;
    target.renderList.push(mesh);
    const list = target.renderList;
    target.onAfterUnbindObservable.addOnce(() => {
        if (target.renderList !== list && !mesh.isDisposed()) AddToList(target, mesh);
    });
}
