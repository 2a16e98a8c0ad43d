// glTF has no place for much of what makes a scene look as it does: fog, shadows, mirrors, a StandardMaterial, the point
// that a camera orbits. An export carries those in `extras`, in the form of a .babylon file, so that it opens here as the same view.
import type { SceneState } from "./sceneState.js";

/** The key in the `extras` of the asset, of a node and of a material. A .babylon file has it too, for its `SceneState`. */
export const LOOK = "billboardKitPlayground";

export interface SceneLook {
    version: 1;
    /** A .babylon scene with the fog, the sky, the camera, the lights and their shadows. */
    backdrop: object;
    state?: SceneState;
}

export const NODE_PROPERTIES = ["billboardMode", "isVisible", "isPickable"] as const;
/** An instance shares these with its source. */
export const MESH_PROPERTIES = ["visibility", "receiveShadows", "applyFog", "renderingGroupId", "alphaIndex"] as const;

export interface NodeLook {
    /** The lists of shadows and mirrors name the node by this. */
    id: string;
    isEnabled: boolean;
    /** Whether it is a camera or a light that the backdrop has too. */
    isInBackdrop?: boolean;
    /** Whether it has a `billboardMode`, and the export negated its X. */
    isFlippedBillboard?: boolean;
    /** In glTF's space. */
    pivot?: number[];
    properties: Partial<Record<(typeof NODE_PROPERTIES | typeof MESH_PROPERTIES)[number], unknown>>;
}

/** The textures of a StandardMaterial that glTF holds itself. */
export const GLTF_SLOTS = ["diffuseTexture", "bumpTexture", "emissiveTexture", "ambientTexture"] as const;
export type Slot = (typeof GLTF_SLOTS)[number];

export interface TextureLook {
    name: string;
    hasAlpha: boolean;
    level: number;
    anisotropicFilteringLevel: number;
    /** The kit finds a sprite sheet's place in a material by this. */
    metadata?: unknown;
}

export interface MaterialLook {
    /** A saved StandardMaterial, without the textures below. */
    material: object;
    textures: Partial<Record<Slot, TextureLook>>;
}

export interface WithExtras {
    extras?: unknown;
}

export function LookOf<Look>(owner: WithExtras | undefined): Look | undefined {
    return (owner?.extras as Partial<Record<string, Look>> | null | undefined)?.[LOOK];
}
