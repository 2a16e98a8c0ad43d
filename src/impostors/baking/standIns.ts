import type { Material } from "@babylonjs/core/Materials/material.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { Unlist } from "../../babylon/privateObjects.js";
import type { AtlasHeader } from "../atlas/atlas.js";
import type { Part } from "../model/model.js";

/** A copy of a part as it stands now, in the model's space, that the scene does not list. It shares the part's material. */
export function StandInFor({ mesh, source, matrix }: Part): Mesh {
    const standIn = new Mesh(mesh.name, source.getScene());
    source.skeleton?.prepare(true);
    for (const kind of source.getVerticesDataKinds()) {
        const buffer = source.getVertexBuffer(kind);
        if (!buffer || buffer.getIsInstanced() || kind.startsWith("matrices")) continue;
        const posed =
            kind === "position"
                ? source.getPositionData(true, true)
                : kind === "normal"
                  ? source.getNormalsData(true, true)
                  : null;
        standIn.setVerticesData(kind, posed ?? source.getVerticesData(kind) ?? [], false, posed ? 3 : buffer.getSize());
    }
    if (!source.isUnIndexed) standIn.setIndices(source.getIndices() ?? []);
    standIn.isUnIndexed = source.isUnIndexed;
    standIn.releaseSubMeshes();
    for (const each of source.subMeshes)
        new SubMesh(each.materialIndex, each.verticesStart, each.verticesCount, each.indexStart, each.indexCount, standIn);
    const { material, sideOrientation, useVertexColors, hasVertexAlpha } = source;
    Object.assign(standIn, { material, sideOrientation, useVertexColors, hasVertexAlpha, applyFog: false });
    // Babylon corrects normals for a stretched matrix only if it finds the stretch in `scaling`.
    matrix.decompose(standIn.scaling);
    standIn.computeWorldMatrix(true);
    standIn.freezeWorldMatrix(matrix.clone());
    Unlist(standIn);
    return standIn;
}

/** The box round the vertices, and the sphere and the upright cylinder about its centre. */
export function Measure(standIns: readonly Mesh[]): Pick<AtlasHeader, "center" | "halfSize" | "radius" | "levelRadius"> {
    const point = new Vector3();
    const forEachPoint = (visit: () => void) => {
        for (const mesh of standIns) {
            const [positions, matrix] = [mesh.getVerticesData("position") ?? [], mesh.getWorldMatrix()];
            for (let at = 0; at < positions.length; at += 3) {
                Vector3.TransformCoordinatesFromFloatsToRef(positions[at], positions[at + 1], positions[at + 2], matrix, point);
                visit();
            }
        }
    };
    const [minimum, maximum] = [new Vector3().setAll(Infinity), new Vector3().setAll(-Infinity)];
    forEachPoint(() => Vector3.CheckExtends(point, minimum, maximum));
    const center = Vector3.Center(minimum, maximum);
    let [radius, levelRadius] = [0, 0];
    forEachPoint(() => {
        radius = Math.max(radius, Vector3.Distance(point, center));
        levelRadius = Math.max(levelRadius, Math.hypot(point.x - center.x, point.z - center.z));
    });
    return { center: center.asArray(), halfSize: maximum.subtract(center).asArray(), radius, levelRadius };
}

/** The material that is to light the impostor, and notes on those of the model that it cannot match. */
export function ChooseShading(standIns: readonly Mesh[]): Pick<AtlasHeader, "shading" | "notes"> {
    const materials = new Set(standIns.flatMap((mesh) => mesh.subMeshes.flatMap((each) => each.getMaterial() ?? [])));
    const kindOf = (material: Material) => ("specularPower" in material ? "standard" : "_albedoColor" in material ? "pbr" : null);
    const shading = [...materials].some((material) => kindOf(material) === "pbr") ? "pbr" : "standard";
    const notes = [...materials].flatMap((material) => {
        const name = `${material.getClassName()} "${material.name}"`;
        if (kindOf(material) === null) return `${name} is baked with its lit colour, which will not follow the lights.`;
        return kindOf(material) === shading ? [] : `${name} is lit as a PBR material, like the rest of the model.`;
    });
    return { shading, notes };
}
