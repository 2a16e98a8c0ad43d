// A generated tree for the impostor examples: a trunk with boughs, and a crown of cut-out sprays. About 5,000 triangles.
import { Color3, Mesh, MeshBuilder, TransformNode, Vector3, VertexData, type Scene } from "@babylonjs/core";
import { paint, picture, seededRandom } from "./props.js";

export function growTree(scene: Scene, colour: string, seed = 3): TransformNode {
    const random = seededRandom(seed * 7919);
    const anyWay = () => new Vector3(random() - 0.5, random() - 0.5, random() - 0.5).normalize();
    const limb = (path: Vector3[], radius: number) =>
        MeshBuilder.CreateTube("limb", { path, tessellation: 6, radiusFunction: (step) => radius * (1 - 0.3 * step) }, scene);

    const limbs = [limb([Vector3.Zero(), new Vector3(0.1, 2.5, 0), new Vector3(0, 6, 0.1)], 0.3)];
    const crown = {
        positions: [] as number[],
        normals: [] as number[],
        uvs: [] as number[],
        colors: [] as number[],
        indices: [] as number[],
    };
    for (let bough = 0; bough < 12; bough++) {
        const [turn, reach] = [bough * 2.4, 2.3 - bough * 0.17];
        const foot = new Vector3(0.05, 2.2 + bough * 0.3, 0);
        const tip = foot.add(new Vector3(Math.sin(turn) * reach, 1.2, Math.cos(turn) * reach));
        limbs.push(limb([foot, Vector3.Center(foot, tip).addInPlaceFromFloats(0, -0.15, 0), tip], 0.1));
        for (let spray = 0; spray < 195; spray++) {
            const out = anyWay();
            const centre = tip.add(out.multiplyByFloats(1.2, 0.8, 1.2).scale(Math.cbrt(random())));
            const along = anyWay();
            const across = along.cross(anyWay()).normalize();
            const shade = 0.75 + 0.25 * random();
            crown.indices.push(...[0, 1, 2, 0, 2, 3].map((corner) => crown.uvs.length / 2 + corner));
            for (const [x, y] of [
                [-1, -1],
                [1, -1],
                [1, 1],
                [-1, 1],
            ]) {
                crown.positions.push(
                    ...centre
                        .add(along.scale(x * 0.2))
                        .add(across.scale(y * 0.2))
                        .asArray()
                );
                crown.normals.push(...out.asArray());
                crown.uvs.push((x + 1) / 2, (y + 1) / 2);
                crown.colors.push(shade, shade, shade, 1);
            }
        }
    }

    const tree = new TransformNode("tree", scene);
    Object.assign(Mesh.MergeMeshes(limbs) as Mesh, { name: "trunk", parent: tree, material: paint(scene, "#7a5a40") });
    const leaves = new Mesh("crown", scene, tree);
    Object.assign(new VertexData(), crown).applyToMesh(leaves);
    const material = picture(scene, "leaves", [64, 64], "cut", (pen) => {
        Object.assign(pen, { fillStyle: colour }).fill(new Path2D("M2 32Q32 -10 62 32Q32 74 2 32z"));
    });
    leaves.material = Object.assign(material, {
        disableLighting: false,
        backFaceCulling: false,
        emissiveColor: Color3.Black(),
        specularColor: Color3.Black(),
    });
    return tree;
}
