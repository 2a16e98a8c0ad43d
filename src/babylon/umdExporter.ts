import type { GLTFExporter as Exporter } from "@babylonjs/serializers/glTF/2.0/glTFExporter.js";

// Stands in for the module of that name in the UMD build. Babylon's own UMD build does not expose the class with which
// export extensions are registered, but it hands an instance to each of its extensions. So this starts an export, takes
// the class from the first such hand-over and stops there. The trap is gone again before the call returns.

interface Globals {
    GLTF2?: { Exporter?: { GLTFExporter?: typeof Exporter; Extensions: { KHR_lights_punctual: { prototype: object } } } };
    GLTF2Export: { GLTFAsync(scene: object, name: string, options: object): Promise<unknown> };
}

let found: typeof Exporter | undefined;

function Find(): typeof Exporter {
    const babylon = (globalThis as object as { BABYLON?: Globals }).BABYLON;
    const namespace = babylon?.GLTF2?.Exporter;
    if (!namespace) throw new Error("BillboardKit needs babylonjs-serializers for this; load it first.");
    found ??= namespace.GLTFExporter;
    if (found) return found;

    const { prototype } = namespace.Extensions.KHR_lights_punctual;
    Object.defineProperty(prototype, "_exporter", {
        configurable: true,
        set(exporter: Exporter) {
            found = exporter.constructor as typeof Exporter;
            throw new Error("Found.");
        },
    });
    try {
        // Another copy of the kit may have registered its extension, which is made first and reads these lists.
        const emptyScene = { rootNodes: [], skeletons: [], lights: [], cameras: [] };
        babylon.GLTF2Export.GLTFAsync(emptyScene, "", { exportWithoutWaitingForScene: true }).catch(() => {});
    } finally {
        Reflect.deleteProperty(prototype, "_exporter");
    }
    if (!found)
        throw new Error(
            "BillboardKit cannot reach the glTF exporter in this version of babylonjs-serializers; use the ES modules."
        );
    return found;
}

export const GLTFExporter: Pick<typeof Exporter, "RegisterExtension" | "UnregisterExtension"> = {
    RegisterExtension: (...args) => Find().RegisterExtension(...args),
    UnregisterExtension: (name) => Find().UnregisterExtension(name),
};
