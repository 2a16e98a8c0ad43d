import type { Material } from "@babylonjs/core/Materials/material.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Node } from "@babylonjs/core/node.js";
import type { GLTFExporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";
import { SubstituteTextures, type TextureInfo } from "../../babylon/textureExport.js";
import { IsStillSource, type StillSource } from "../../rendering/stills.js";

export type GltfMaterial = GLTFExporter["_materials"][number];

/** Exports a still in place of each texture that only the kit can show, and gives each node that shows another its own. */
export class Stills {
    private readonly sources = new Map<number, BaseTexture & StillSource>();
    private readonly exported = new Map<string, Promise<TextureInfo>>();
    /** The copies of meshes with other stills. */
    private readonly meshes = new Map<string, number>();
    private readonly exportTexture: (texture: BaseTexture) => Promise<TextureInfo>;

    constructor(private readonly exporter: GLTFExporter) {
        this.exportTexture = SubstituteTextures(exporter, (texture) =>
            IsStillSource(texture) ? this.exportSource(texture) : undefined
        );
    }

    /** @returns the index of a mesh like the given one, with the node's own stills */
    async meshFor(node: Node, index: number): Promise<number> {
        const { _meshes: meshes, _materials: materials } = this.exporter;
        if (this.sources.size === 0) return index;
        const mesh = meshes[index];
        const own: (GltfMaterial | null)[] = [];
        for (const { material } of mesh.primitives)
            own.push(material === undefined ? null : await this.materialFor(node, materials[material]));
        if (own.every((material) => material === null)) return index;

        const key = JSON.stringify([index, own]);
        if (!this.meshes.has(key)) {
            const primitives = mesh.primitives.map((primitive, at) => {
                const material = own[at];
                return material ? { ...primitive, material: materials.push(material) - 1 } : primitive;
            });
            this.meshes.set(key, meshes.push({ ...mesh, primitives }) - 1);
        }
        return this.meshes.get(key) as number;
    }

    /** @returns null if the material has the node's stills already */
    private async materialFor(node: Node, material: GltfMaterial): Promise<GltfMaterial | null> {
        const copy = JSON.parse(JSON.stringify(material)) as GltfMaterial;
        let differs = false;
        for (const info of TextureInfosIn(copy)) {
            const source = this.sources.get(info.index);
            const { index } = source ? await this.exportStill(source, node) : info;
            differs ||= index !== info.index;
            info.index = index;
        }
        return differs ? copy : null;
    }

    private async exportSource(source: BaseTexture & StillSource): Promise<TextureInfo> {
        const info = await this.exportStill(source, null);
        this.sources.set(info.index, source);
        return info;
    }

    private exportStill(source: BaseTexture & StillSource, node: Node | null): Promise<TextureInfo> {
        const still = source._stillFor(node);
        const key = `${source.uniqueId} ${still.key}`;
        const info = this.exported.get(key) ?? this.exportOnce(still.create());
        this.exported.set(key, info);
        return info;
    }

    private async exportOnce(texture: BaseTexture): Promise<TextureInfo> {
        try {
            return await this.exportTexture(texture);
        } finally {
            texture.dispose();
        }
    }
}

/** Babylon exports every `StandardMaterial` at half its colour and glossy, which washes out the picture of a matt one. */
export function KeepStillMatt({ pbrMetallicRoughness: look }: GltfMaterial, material: Material): void {
    const { diffuseTexture, diffuseColor, specularColor } = material as object as Partial<StandardMaterial>;
    if (!look || !diffuseColor || !diffuseTexture || !IsStillSource(diffuseTexture)) return;
    if (!specularColor?.equalsFloats(0, 0, 0)) return;
    const color = diffuseColor.toLinearSpace(material.getScene().getEngine().useExactSrgbConversions);
    look.baseColorFactor = [...color.clampToRef(0, 1, color).asArray(), material.alpha];
    look.roughnessFactor = 1;
}

function TextureInfosIn(json: object): TextureInfo[] {
    return Object.entries(json).flatMap(([key, value]: [string, unknown]) => {
        if (typeof value !== "object" || value === null || key === "extras") return [];
        return key.endsWith("Texture") ? [value as TextureInfo] : TextureInfosIn(value);
    });
}
