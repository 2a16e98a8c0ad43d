import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { FinalColours, TakesPlugin } from "./materials.js";
import { Glsl } from "./pose.glsl.js";
import { Wgsl } from "./pose.wgsl.js";
import { MATRICES, VECTORS } from "./uniforms.js";

const NAME = "BillboardKit";
const DEFINE = "BILLBOARD_INSTANCES";
const WGSL: number = 1;

/**
 * Replaces each instance's matrix at the start of the vertex shader, so normals, tangents, bones, fog and clip planes
 * follow without more ado. It has no state: each mesh sets its own uniforms as it is drawn, and meshes that are not
 * turning instances compile without it.
 */
class BillboardPlugin extends MaterialPluginBase {
    constructor(
        material: Material,
        private readonly turnsInstances: (mesh: AbstractMesh) => unknown
    ) {
        super(material, NAME, 1, { [DEFINE]: false }, true, true);
        // A saved or cloned material must not need the kit.
        this.doNotSerialize = true;
    }

    override getClassName(): string {
        return "BillboardPlugin";
    }

    override isCompatible(): boolean {
        return true;
    }

    override prepareDefines(defines: MaterialDefines, _scene: Scene, mesh: AbstractMesh): void {
        (defines as MaterialDefines & Record<typeof DEFINE, boolean>)[DEFINE] = Boolean(this.turnsInstances(mesh));
    }

    override getUniforms() {
        return { externalUniforms: [...MATRICES, ...VECTORS] };
    }

    override getCustomCode(shaderType: string, language?: number): Record<string, string> {
        const code = language === WGSL ? Wgsl : Glsl;
        const when = (text: string) => `#if defined(${DEFINE}) && defined(THIN_INSTANCES)\n${text}\n#endif`;
        if (shaderType === "vertex")
            return { CUSTOM_VERTEX_DEFINITIONS: when(code.definitions), CUSTOM_VERTEX_MAIN_BEGIN: when(code.main) };
        const colour = FinalColours[this._material.getClassName()] as string;
        return {
            CUSTOM_FRAGMENT_DEFINITIONS: when(code.fadeDefinition),
            CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR: when(code.fade(colour)),
        };
    }
}

/** Babylon cannot remove a plugin again. It stays on the material, and does nothing for other meshes. */
export function AddPlugin(material: Material, turnsInstances: (mesh: AbstractMesh) => unknown): void {
    if (TakesPlugin(material) && !material.pluginManager?.getPlugin(NAME)) new BillboardPlugin(material, turnsInstances);
}

const effects = new WeakMap<Effect, boolean>();

export function HasPlugin(effect: Effect): boolean {
    if (!effects.has(effect)) effects.set(effect, effect.defines.includes(`#define ${DEFINE}\n`));
    return effects.get(effect) === true;
}
