import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ThinMatricesOf } from "../../../babylon/nodes.js";
import type { Extent } from "../atlas/header.js";
import type { Pace } from "../atlas/pace.js";

const POINTS_A_STEP = 50_000;
/** A thin instance with more vertices than this is measured by the corners of its box. */
const MOST_POINTS_OF_INSTANCE = 64;

/** The box round the meshes' vertices, and the sphere and the upright cylinder about its centre. */
export async function Measure(meshes: readonly Mesh[], pace: Pace): Promise<Extent> {
    const minimum = new Vector3().setAll(Infinity);
    const maximum = new Vector3().setAll(-Infinity);
    await ForEachPoint(meshes, pace, (point) => Vector3.CheckExtends(point, minimum, maximum));
    const center = Vector3.Center(minimum, maximum);
    let squaredRadius = 0;
    let squaredLevelRadius = 0;
    await ForEachPoint(meshes, pace, ({ x, y, z }) => {
        const level = (x - center.x) ** 2 + (z - center.z) ** 2;
        squaredLevelRadius = Math.max(squaredLevelRadius, level);
        squaredRadius = Math.max(squaredRadius, level + (y - center.y) ** 2);
    });
    return {
        center: center.asArray(),
        halfSize: maximum.subtract(center).asArray(),
        radius: Math.sqrt(squaredRadius),
        levelRadius: Math.sqrt(squaredLevelRadius),
    };
}

async function ForEachPoint(meshes: readonly Mesh[], pace: Pace, visit: (point: Vector3) => void): Promise<void> {
    const point = new Vector3();
    const matrix = new Matrix();
    let visited = 0;
    for (const mesh of meshes) {
        const instances = ThinMatricesOf(mesh) ?? Matrix.IdentityReadOnly.m;
        const positions = PointsOf(mesh);
        for (let instance = 0; instance < instances.length; instance += 16) {
            Matrix.FromArrayToRef(instances, instance, matrix).multiplyToRef(mesh.getWorldMatrix(), matrix);
            for (let at = 0; at < positions.length; at += 3) {
                Vector3.TransformCoordinatesFromFloatsToRef(positions[at], positions[at + 1], positions[at + 2], matrix, point);
                visit(point);
                visited++;
                if (visited % POINTS_A_STEP === 0) await pace.breathe();
            }
        }
    }
}

function PointsOf(mesh: Mesh): ArrayLike<number> {
    const { geometry } = mesh;
    if (!geometry || !mesh.hasThinInstances || mesh.getTotalVertices() <= MOST_POINTS_OF_INSTANCE)
        return mesh.getVerticesData("position") ?? [];
    const ends = [geometry.extend.minimum, geometry.extend.maximum];
    return ends.flatMap(({ x }) => ends.flatMap(({ y }) => ends.flatMap(({ z }) => [x, y, z])));
}
