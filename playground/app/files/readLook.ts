import { AbstractMesh, Color3, Material, Mesh, StandardMaterial, TransformNode, Vector3, type Node } from "@babylonjs/core";
import { registerGLTFExtension, unregisterGLTFExtension } from "@babylonjs/loaders/glTF/2.0/index.js";
import type { GLTFLoader, IGLTFLoaderExtension, IMaterial, INode, ITextureInfo } from "@babylonjs/loaders/glTF/2.0/index.js";
import { GLTF_SLOTS, LOOK, LookOf, MESH_PROPERTIES, NODE_PROPERTIES } from "./look.js";
import type { MaterialLook, NodeLook, Slot, WithExtras } from "./look.js";

/** Has the glTF loads of `work` give nodes and materials the look that an export of the playground carries. */
export async function WithLookRead<T>(work: () => Promise<T>): Promise<T> {
    registerGLTFExtension(LOOK, false, (loader) => new LookReader(loader));
    try {
        return await work();
    } finally {
        unregisterGLTFExtension(LOOK);
    }
}

class LookReader implements IGLTFLoaderExtension {
    readonly name = LOOK;
    /** Before the extensions of materials, which take a material to be a PBR one. */
    readonly order = 10;
    enabled = true;
    private readonly nodeLooks = new Map<INode, NodeLook>();
    private readonly materialLooks = new Map<IMaterial, MaterialLook>();
    private readonly unmirroredParents = new Map<Node | null, TransformNode>();

    constructor(private readonly loader: GLTFLoader) {}

    dispose(): void {}

    onLoading(): void {
        const { nodes = [], materials = [], scenes = [] } = this.loader.gltf;
        for (const node of nodes) TakeLook(node, this.nodeLooks);
        for (const material of materials) TakeLook(material, this.materialLooks);

        const unused = new Set<number>();
        for (const [node, { isInBackdrop }] of this.nodeLooks) {
            if (!isInBackdrop) continue;
            delete node.camera;
            delete node.extensions?.KHR_lights_punctual;
            if (!node.children && !node.extras) unused.add(node.index);
        }
        for (const scene of scenes) scene.nodes = scene.nodes.filter((index) => !unused.has(index));
    }

    loadNodeAsync(pointer: string, node: INode, assign: (made: TransformNode) => void): Promise<TransformNode> | null {
        const look = this.nodeLooks.get(node);
        if (!look || look.isInBackdrop) return null;
        return this.loader.loadNodeAsync(pointer, node, assign).then((made) => {
            ApplyNodeLook(made, look);
            if (look.isFlippedBillboard) this.unmirror(made);
            return made;
        });
    }

    createMaterial(_pointer: string, material: IMaterial): Material | null {
        const look = this.materialLooks.get(material);
        return look ? StandardMaterial.Parse(look.material, this.loader.babylonScene, "") : null;
    }

    loadMaterialPropertiesAsync(pointer: string, material: IMaterial, made: Material): Promise<void> | null {
        const look = this.materialLooks.get(material);
        if (!look) return null;
        const infos: Record<Slot, ITextureInfo | undefined> = {
            diffuseTexture: material.pbrMetallicRoughness?.baseColorTexture,
            bumpTexture: material.normalTexture,
            emissiveTexture: material.emissiveTexture,
            ambientTexture: material.occlusionTexture,
        };
        const loads = GLTF_SLOTS.map(async (slot) => {
            const info = infos[slot];
            if (!info) return;
            // A StandardMaterial reads its textures as they are, so the GPU must not convert them from sRGB.
            info.nonColorData = true;
            await this.loader.loadTextureInfoAsync(`${pointer}/${slot}`, info, (texture) => {
                const {
                    name = texture.name,
                    hasAlpha,
                    level = 1,
                    anisotropicFilteringLevel,
                    metadata,
                } = look.textures[slot] ?? {};
                Object.assign(texture, { name, hasAlpha, level, anisotropicFilteringLevel, metadata });
                (made as StandardMaterial)[slot] = texture;
            });
        });
        return Promise.all(loads).then(() => {});
    }

    onReady(): void {
        const meshes = this.loader.babylonScene.meshes.filter((mesh) => mesh instanceof Mesh);
        for (const mesh of meshes) if (mesh.material instanceof StandardMaterial) ColoursToGammaSpace(mesh);
    }

    /** `billboardMode` stands a node upside down under the mirrored root. So the node mirrors itself, under a parent that does not. */
    private unmirror(node: TransformNode): void {
        let parent = this.unmirroredParents.get(node.parent);
        if (!parent) {
            parent = Object.assign(new TransformNode("unmirrored", node.getScene()), { parent: node.parent });
            parent.scaling.x = -1;
            this.unmirroredParents.set(node.parent, parent);
        }
        node.parent = parent;
        node.position.x *= -1;
        node.scaling.x *= -1;
        const turn = node.rotationQuaternion;
        turn?.set(turn.x, -turn.y, -turn.z, turn.w);
    }
}

/** Takes the look out of the extras, which the loader would copy to the object's metadata. */
function TakeLook<Owner extends WithExtras, Look>(owner: Owner, looks: Map<Owner, Look>): void {
    const look = LookOf<Look>(owner);
    if (!look) return;
    looks.set(owner, look);
    const others = Object.entries(owner.extras as object).filter(([key]) => key !== LOOK);
    owner.extras = others.length > 0 ? Object.fromEntries(others) : undefined;
}

function ApplyNodeLook(node: TransformNode, { id, isEnabled, pivot, properties }: NodeLook): void {
    node.setEnabled(isEnabled);
    if (pivot) node.setPivotPoint(Vector3.FromArray(pivot));
    // A mesh with several materials is loaded as a node with a mesh for each.
    const primitives = node instanceof AbstractMesh ? [] : node.getChildMeshes(true, ({ name }) => /_primitive\d+$/.test(name));
    for (const part of [node, ...primitives]) {
        part.id = id;
        const names = part instanceof Mesh ? [...NODE_PROPERTIES, ...MESH_PROPERTIES] : NODE_PROPERTIES;
        for (const name of names) if (properties[name] !== undefined) Reflect.set(part, name, properties[name]);
    }
    for (const part of primitives) part.billboardMode = Mesh.BILLBOARDMODE_NONE;
}

/** The exporter has made the vertex colours of a StandardMaterial's mesh linear. */
function ColoursToGammaSpace(mesh: Mesh): void {
    const colours = mesh.getVerticesData("color", true, true);
    if (!colours) return;
    const stride = colours.length / mesh.getTotalVertices();
    const colour = new Color3();
    for (let at = 0; at < colours.length; at += stride)
        colour.fromArray(colours, at).toGammaSpaceToRef(colour).toArray(colours, at);
    mesh.setVerticesData("color", colours, false, stride);
}
