import type { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { SWAPPER, SwapperOf, type Draw, type EffectSwapper } from "./drawLayer.js";
import { WrapperOfEdges } from "./edgesLayer.js";
import { DefineLayer, SetHidden, SetLayer } from "./layers.js";
import { SideTable, Unproxied } from "./state.js";

// A material plugin reaches three classes of material, and none of the shaders of the shadow, depth, glow, outline or
// picking passes. So, as Babylon's ShadowDepthWrapper does, this compiles a variant from whichever shader a pass chose
// for a mesh, and hands it to the pass in place of the original. Materials, and meshes that share them, are untouched.

export interface ShaderSource {
    vertex: string;
    fragment: string;
    readonly isWgsl: boolean;
    readonly attributes: string[];
    readonly uniforms: string[];
    readonly samplers: string[];
}

export interface ShaderPatch {
    /** Patches are applied in the order of their names. */
    readonly name: string;
    /** @returns false, having changed nothing, for a shader that it cannot work in */
    apply(source: ShaderSource, original: Effect): boolean;
}

interface Variant {
    readonly effect: Effect;
    readonly original: Effect;
    /** The names of the patches that were asked for, and of those that applied. */
    readonly wanted: string;
    readonly applied: readonly string[];
}

const variantsOf = new SideTable<Effect, Map<string, Variant>>("variants");
const VARIANT = Symbol.for("billboardKit.variant");
const VariantOf = (effect: Effect) => (effect as { [VARIANT]?: Variant })[VARIANT];
const PatchesOf = (mesh: Mesh) => SwapperOf(mesh) as MeshPatches | undefined;

const NameOf = (list: readonly ShaderPatch[]) => list.map(({ name }) => name).join();
const byName = new Map<string, MeshPatches>();

/** The patches of a mesh. Meshes with the same patches share one. */
class MeshPatches extends Unproxied implements EffectSwapper {
    readonly wanted: string;

    constructor(readonly list: readonly ShaderPatch[]) {
        super();
        this.wanted = NameOf(list);
    }

    /** Gives a pass the variant of its shader once that is compiled. @returns false while it is still to come */
    update(wrapper: DrawWrapper): boolean {
        const { effect } = wrapper;
        const current = effect && VariantOf(effect);
        if (!effect || (current?.wanted ?? "") === this.wanted) return true;
        const original = current?.original ?? effect;
        if (!original.isReady()) return false;

        let next = this.list.length > 0 ? this.variantFor(original) : original;
        const isReady = next.isReady();
        const hasFailed = !isReady && next.allFallbacksProcessed();
        if (!isReady) next = current?.applied.every((name) => this.wanted.includes(name)) ? effect : original;
        if (next !== effect) {
            // A wrapper disposes of its effect. The reference that it had is not given back: both stay with the engine.
            next._refCount++;
            wrapper.setEffect(next);
            wrapper._forceRebindOnNextCall = true;
        }
        return isReady || hasFailed;
    }

    private variantFor(original: Effect): Effect {
        const known = variantsOf.get(original) ?? variantsOf.set(original, new Map<string, Variant>());
        let variant = known.get(this.wanted);
        if (!variant || variant.effect.isDisposed) known.set(this.wanted, (variant = Compile(original, this.list, this.wanted)));
        return variant.effect;
    }
}

function Compile(original: Effect, patches: readonly ShaderPatch[], wanted: string): Variant {
    const samplers = [...original.getSamplers()];
    const source: ShaderSource = {
        vertex: original.vertexSourceCodeBeforeMigration,
        fragment: original.fragmentSourceCodeBeforeMigration,
        isWgsl: Number(original.shaderLanguage) === 1,
        attributes: [...original.getAttributesNames()],
        uniforms: original.getUniformNames().filter((name) => !samplers.includes(name)),
        samplers,
    };
    const applied = patches.filter((patch) => source.vertex && patch.apply(source, original)).map(({ name }) => name);
    if (applied.length === 0) return { effect: original, original, wanted, applied };

    const engine = original.getEngine();
    const token = `billboardKit ${original.uniqueId} ${wanted}`;
    const effect = engine.createEffect(
        { vertexSource: source.vertex, fragmentSource: source.fragment, vertexToken: token, fragmentToken: token },
        {
            attributes: source.attributes,
            uniformsNames: source.uniforms,
            uniformBuffersNames: original.getUniformBuffersNames(),
            samplers,
            defines: original.defines,
            indexParameters: original.getIndexParameters() as unknown,
            shaderLanguage: original.shaderLanguage,
            multiTarget: original._multiTarget,
            processFinalCode: original["_processFinalCode"] as null,
            fallbacks: null,
            onCompiled: null,
            onError: null,
        },
        engine
    );
    const variant = { effect, original, wanted, applied };
    SetHidden(effect, VARIANT, variant);
    return variant;
}

/** Every pass asks a submesh for its draw wrapper, and draws with the effect that is in it. */
const SubMeshLayer = DefineLayer<SubMesh>(
    "variants",
    (Base) =>
        class extends Base {
            override _getDrawWrapper(passId?: number, create?: boolean): DrawWrapper | undefined {
                const wrapper = super._getDrawWrapper(passId, create);
                if (wrapper) PatchesOf(this.getRenderingMesh())?.update(wrapper);
                return wrapper;
            }
        }
);

export function SetShaderPatch(mesh: Mesh, patch: ShaderPatch, on: boolean): void {
    const others = PatchesOf(mesh)?.list.filter(({ name }) => name !== patch.name) ?? [];
    const list = on ? [...others, patch].sort((a, b) => (a.name < b.name ? -1 : 1)) : others;
    const patches = byName.get(NameOf(list)) ?? new MeshPatches(list);
    byName.set(patches.wanted, patches);
    SetHidden(mesh, SWAPPER, patches);
    if (on) return void AreVariantsReady(mesh);
    for (const subMesh of [mesh, ...mesh.instances].flatMap((each) => each.subMeshes ?? [])) {
        for (const wrapper of subMesh._drawWrappers) if (wrapper) patches.update(wrapper);
        if (others.length === 0) SetLayer(subMesh, SubMeshLayer, false);
    }
    for (const each of [mesh, ...mesh.instances]) {
        const wrapper = each.edgesRenderer && WrapperOfEdges(each.edgesRenderer);
        if (wrapper) patches.update(wrapper);
    }
    if (others.length === 0) SetHidden(mesh, SWAPPER, undefined);
}

/** Whether every pass that has a shader for the mesh has its variant. */
export function AreVariantsReady(mesh: Mesh): boolean {
    const patches = PatchesOf(mesh);
    let areReady = true;
    for (const subMesh of mesh.subMeshes ?? []) {
        SetLayer(subMesh, SubMeshLayer, patches !== undefined);
        for (const wrapper of subMesh._drawWrappers) if (wrapper && patches?.update(wrapper) === false) areReady = false;
    }
    return areReady;
}

/** Whether a draw's shader has a patch, will have it in a later frame, or cannot take it. */
export function StateOfPatch({ mesh, subMesh, effect }: Draw, { name }: ShaderPatch): "applied" | "compiling" | "refused" {
    const variant = VariantOf(effect);
    if (variant?.applied.includes(name)) return "applied";
    // Submeshes are made anew without notice, and a mirrored instance draws with its own.
    if (subMesh && SetLayer(subMesh, SubMeshLayer, true)) return "compiling";
    const coming = variantsOf.get(variant?.original ?? effect)?.get(PatchesOf(mesh)?.wanted ?? "");
    return coming?.applied.includes(name) && !coming.effect.isReady() && !coming.effect.allFallbacksProcessed()
        ? "compiling"
        : "refused";
}

const ENTRY_POINTS = { glsl: /void\s+main\s*\([^)]*\)\s*\{/g, wgsl: /@(?:vertex|fragment)[^{]*\{/g };

const END_OF_PATCHES = "#define BILLBOARD_PATCHED";

/** The code with definitions put before its entry point, and statements at the start of it, after those of earlier patches. */
export function AroundEntryPoint(code: string, isWgsl: boolean, definitions: string, statements: string): string {
    const mark = code.includes(END_OF_PATCHES) ? "" : `\n${END_OF_PATCHES}\n`;
    return code
        .replace(ENTRY_POINTS[isWgsl ? "wgsl" : "glsl"], (head) => `\n${definitions}\n${head}${mark}`)
        .replaceAll(END_OF_PATCHES, () => `${statements}\n${END_OF_PATCHES}`);
}

/** The code before the entry point, or null if it has none. */
export function BeforeEntryPoint(code: string, isWgsl: boolean): string | null {
    const at = code.search(ENTRY_POINTS[isWgsl ? "wgsl" : "glsl"]);
    return at === -1 ? null : code.slice(0, at);
}

/** Fragment code with statements that run when its entry point is done. */
export function AfterEntryPoint(code: string, isWgsl: boolean, statements: string): string {
    if (isWgsl) return code.replace(/\}\s*$/, `\n${statements}\n}`);
    // Babylon declares the outputs just before `main`, so that stays in front.
    return code.replace(
        ENTRY_POINTS.glsl,
        `void billboardMain();\nvoid main() {\nbillboardMain();\n${statements}\n}\nvoid billboardMain() {`
    );
}
