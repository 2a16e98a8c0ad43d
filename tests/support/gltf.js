// glTF files written by hand, so that reading them owes nothing to the exporter.

function base64(bytes) {
    return btoa(String.fromCharCode(...bytes));
}

/**
 * A file with these nodes. Mesh 0 is a 2×2 quad that faces +Z, and mesh 1 is the same as two primitives. Accessors 3
 * and 4 hold the times 0 and 1 and the points (0, 0, 0) and (4, 0, 0), for animations and instancing.
 */
export function gltfWith(nodes, more = {}) {
    const positions = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0];
    const uvs = [0, 1, 1, 1, 1, 0, 0, 0];
    const times = [0, 1];
    const points = [0, 0, 0, 4, 0, 0];
    const normals = Array(4).fill([0, 0, 1]).flat();
    const floats = new Float32Array([...positions, ...uvs, ...times, ...points, ...normals]);
    const bytes = [...new Uint8Array(floats.buffer), ...new Uint8Array(new Uint16Array([0, 1, 2, 0, 2, 3]).buffer)];
    const spans = [
        [0, 48],
        [48, 32],
        [160, 12],
        [80, 8],
        [88, 24],
        [112, 48],
    ];
    const quad = { attributes: { POSITION: 0, TEXCOORD_0: 1, NORMAL: 5 }, indices: 2, ...(more.materials && { material: 0 }) };
    const children = nodes.flatMap((node) => node.children ?? []);
    return {
        asset: { version: "2.0" },
        extensionsUsed: ["KHR_billboard", "EXT_mesh_gpu_instancing", "KHR_materials_unlit"],
        scenes: [{ nodes: nodes.map((_, index) => index).filter((index) => !children.includes(index)) }],
        nodes: nodes.map(({ billboard, ...node }) =>
            billboard === undefined ? node : { ...node, extensions: { ...node.extensions, KHR_billboard: billboard } }
        ),
        meshes: [{ primitives: [quad] }, { primitives: [quad, quad] }],
        accessors: [
            { type: "VEC3", count: 4, min: [-1, -1, 0], max: [1, 1, 0] },
            { type: "VEC2", count: 4 },
            { type: "SCALAR", count: 6, componentType: 5123 },
            { type: "SCALAR", count: 2, min: [0], max: [1] },
            { type: "VEC3", count: 2 },
            { type: "VEC3", count: 4 },
        ].map((accessor, bufferView) => ({ componentType: 5126, ...accessor, bufferView })),
        bufferViews: spans.map(([byteOffset, byteLength]) => ({ buffer: 0, byteOffset, byteLength })),
        buffers: [{ byteLength: bytes.length, uri: `data:application/octet-stream;base64,${base64(bytes)}` }],
        ...more,
    };
}
