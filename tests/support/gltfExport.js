import { expect } from "@jest/globals";
import validator from "gltf-validator";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/glTFSerializer.js";

export async function expectValid(bytes) {
    const { issues } = await validator.validateBytes(bytes);
    expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([]);
}

/** Exports a .glb, checks it with the Khronos validator, and gives it as a self-contained .gltf. */
export async function exported(scene) {
    const { files } = await GLTF2Export.GLBAsync(scene, "scene", {
        exportWithoutWaitingForScene: true,
        shouldExportNode: (node) => node.name !== "camera",
    });
    const bytes = Buffer.from(await files["scene.glb"].arrayBuffer());
    await expectValid(new Uint8Array(bytes));
    const end = 20 + bytes.readUInt32LE(12);
    const json = JSON.parse(bytes.subarray(20, end).toString());
    if (json.buffers) json.buffers[0].uri = `data:application/octet-stream;base64,${bytes.subarray(end + 8).toString("base64")}`;
    return json;
}
