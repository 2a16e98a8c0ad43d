import {
    AbstractMesh,
    Camera,
    Color3,
    Constants,
    InstancedMesh,
    Light,
    SceneSerializer,
    StandardMaterial,
    TransformNode,
    type Material,
    type Node,
    type Scene,
} from "@babylonjs/core";
import { GLTFExporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";
import type { IGLTFExporterExtensionV2 } from "@babylonjs/serializers/glTF/2.0/glTFExporterExtension.js";
import { GLTF_SLOTS, LOOK, MESH_PROPERTIES, NODE_PROPERTIES } from "./look.js";
import type { MaterialLook, NodeLook, SceneLook, TextureLook, WithExtras } from "./look.js";
import { StateOf } from "./sceneState.js";

type GltfNode = GLTFExporter["_nodes"][number];
type GltfMaterial = GLTFExporter["_materials"][number];

/** Whether only the backdrop has this node. A sky would wrap the model in other viewers, and glTF has no hemispheric light. */
export function IsOnlyInBackdrop(node: Node): boolean {
    if (node.parent || node.getChildren().length > 0) return false;
    return IsSky(node) || node.getClassName() === "HemisphericLight";
}

const IsSky = (node: Node) => node.name === "sky" && node instanceof AbstractMesh && node.behaviors.length === 0;

/** Has the glTF exports of `work` carry the scene's look. The Inspector's own exports stay as Babylon makes them. */
export async function WithLook<T>(scene: Scene, work: () => Promise<T>): Promise<T> {
    // Before the lights extension, which ends the chain for a light that it folds into its parent.
    GLTFExporter.RegisterExtension(LOOK, (exporter) => new LookWriter(exporter, scene), 50);
    try {
        return await work();
    } finally {
        GLTFExporter.UnregisterExtension(LOOK);
    }
}

class LookWriter implements IGLTFExporterExtensionV2 {
    readonly name = LOOK;
    readonly enabled = true;
    readonly required = false;
    /** It writes only extras, so the file does not list it. */
    readonly wasUsed = false;
    private readonly cameraNodes = new Map<Camera, GltfNode>();

    constructor(
        private readonly exporter: GLTFExporter,
        private readonly scene: Scene
    ) {}

    dispose(): void {}

    postExportNodeAsync(_pointer: string, output: GltfNode, node: Node, _nodes: unknown, flipsX: boolean): Promise<GltfNode> {
        Attach(output, NodeLookOf(node, flipsX));
        if (node instanceof Camera) this.cameraNodes.set(node, output);
        return Promise.resolve(output);
    }

    postExportMaterialAsync(_pointer: string, output: GltfMaterial, material: Material): Promise<GltfMaterial> {
        if (material instanceof StandardMaterial) {
            Attach(output, MaterialLookOf(material));
            MendColours(output, material);
        }
        return Promise.resolve(output);
    }

    preGenerateBinaryAsync(): Promise<void> {
        const { exporter, scene } = this;
        Attach(exporter._glTF.asset, { version: 1, backdrop: BackdropOf(scene), state: StateOf(scene) } satisfies SceneLook);
        for (const [camera, node] of this.cameraNodes) {
            const perspective = node.camera === undefined ? undefined : exporter._cameras[node.camera].perspective;
            // The exporter multiplies a horizontal field of view by the aspect ratio.
            if (perspective && camera.fovMode === Camera.FOVMODE_HORIZONTAL_FIXED)
                perspective.yfov = 2 * Math.atan(Math.tan(camera.fov / 2) / scene.getEngine().getAspectRatio(camera));
        }
        return Promise.resolve();
    }
}

function Attach(owner: WithExtras, look: object): void {
    owner.extras = { ...(owner.extras as object | undefined), [LOOK]: look };
}

function IsInBackdrop(node: Node): boolean {
    return !node.parent && (node instanceof Light || node === node.getScene().activeCamera);
}

function BackdropOf(scene: Scene): object {
    const lights = scene.lights.filter(IsInBackdrop);
    const cameras = scene.cameras.filter(IsInBackdrop);
    const skies = scene.meshes.filter((mesh) => IsSky(mesh) && IsOnlyInBackdrop(mesh));
    const { fogMode, fogStart, fogEnd, fogDensity, useRightHandedSystem } = scene;
    return {
        ...(SceneSerializer.SerializeMesh([...skies, ...lights, ...cameras]) as object),
        activeCameraID: cameras.at(0)?.id,
        shadowGenerators: lights.flatMap((light) => (light.getShadowGenerator()?.serialize() as object | undefined) ?? []),
        clearColor: scene.clearColor.asArray(),
        ambientColor: scene.ambientColor.asArray(),
        fogColor: scene.fogColor.asArray(),
        ...{ fogMode, fogStart, fogEnd, fogDensity, useRightHandedSystem },
    };
}

function NodeLookOf(node: Node, flipsX: boolean): NodeLook {
    const look: NodeLook = { id: node.id, isEnabled: node.isEnabled(false), properties: {} };
    if (IsInBackdrop(node)) look.isInBackdrop = true;
    if (!(node instanceof TransformNode)) return look;

    if (flipsX && node.billboardMode !== TransformNode.BILLBOARDMODE_NONE) look.isFlippedBillboard = true;
    const { x, y, z } = node.getPivotPoint();
    if (x !== 0 || y !== 0 || z !== 0) look.pivot = [flipsX ? -x : x, y, z];
    for (const name of NODE_PROPERTIES) look.properties[name] = Reflect.get(node, name);
    const source = node instanceof InstancedMesh ? node.sourceMesh : node;
    if (source instanceof AbstractMesh) for (const name of MESH_PROPERTIES) look.properties[name] = source[name];
    return look;
}

function MaterialLookOf(material: StandardMaterial): MaterialLook {
    const saved = material.serialize() as Partial<Record<string, TextureLook>>;
    const textures: MaterialLook["textures"] = {};
    for (const slot of GLTF_SLOTS) {
        if (!saved[slot]) continue;
        const { name, hasAlpha, level, anisotropicFilteringLevel, metadata } = saved[slot];
        textures[slot] = { name, hasAlpha, level, anisotropicFilteringLevel, metadata };
        saved[slot] = undefined;
    }
    // Sprites that show different frames each get a copy of the material, and the copies need their own ids.
    return { material: { ...saved, id: undefined, uniqueId: undefined }, textures };
}

/** For other viewers. The exporter halves a StandardMaterial's colour, and has an unlit one glow white over its texture. */
function MendColours(output: GltfMaterial, material: StandardMaterial): void {
    const { disableLighting, emissiveColor, emissiveTexture, diffuseColor, alpha } = material;
    const showsEmissiveColour = disableLighting && !emissiveTexture;
    const colour = showsEmissiveColour ? emissiveColor : diffuseColor;
    const baseColorFactor = [...colour.clampToRef(0, 1, new Color3()).toLinearSpace().asArray(), alpha];
    output.pbrMetallicRoughness = { ...output.pbrMetallicRoughness, baseColorFactor };
    if (showsEmissiveColour) delete output.emissiveFactor;
}

/** What the scene has that only the extras hold, in a user's words. */
export function ListLook(scene: Scene): string[] {
    const materials = scene.materials.filter((material) => material instanceof StandardMaterial);
    const present = {
        "the sky": scene.meshes.some((mesh) => IsSky(mesh) && IsOnlyInBackdrop(mesh)),
        fog: scene.fogMode !== Constants.FOGMODE_NONE,
        "ambient light": scene.lights.some(IsOnlyInBackdrop),
        shadows: scene.lights.some((light) => light.getShadowGenerator()),
        reflections: materials.some((material) => material.reflectionTexture),
        "additive blending": materials.some((material) => material.alphaMode !== Constants.ALPHA_COMBINE),
        "which meshes are hidden": scene.meshes.some((mesh) => !mesh.isVisible || !mesh.isEnabled()),
        pivots: scene.meshes.some((mesh) => mesh.getPivotPoint().length() > 0),
        "exposure and contrast":
            scene.imageProcessingConfiguration.exposure !== 1 || scene.imageProcessingConfiguration.contrast !== 1,
        outlines: StateOf(scene).highlights?.length,
        billboardMode: scene.meshes.some((mesh) => mesh.billboardMode !== 0),
    };
    return Object.entries(present).flatMap(([name, isPresent]) => (isPresent ? name : []));
}
