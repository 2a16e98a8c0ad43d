import type { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { ShadowDepthWrapper } from "@babylonjs/core/Materials/shadowDepthWrapper.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { SWAPPER, SwapperOf, type Draw, type EffectSwapper } from "../overrides/draw.js";
import { WrapperOfEdges } from "../overrides/edges.js";
import { RequestFrame } from "../frames.js";
import { DefineOverrides, SetHidden, SetOverrides } from "../overrideSet.js";
import { WithMembers } from "../withMembers.js";
import { SideTable, Unproxied } from "../state.js";
import type { ShaderPatch } from "./source.js";
import { NameOf, Variant, VariantOf } from "./variant.js";

// A material plugin reaches three classes of material, and none of the shaders of the shadow, depth, glow, outline or
// picking passes. So, as Babylon's ShadowDepthWrapper does, this compiles a variant from whichever shader a pass chose
// for a mesh, and hands it to the pass in place of the original. Materials, and meshes that share them, are untouched.

/** What has been put in one draw wrapper. */
class Swap extends Unproxied {
    /** The effect that Babylon last chose, and the one that is there in its stead. */
    original: Effect | null = null;
    shown: Effect | null = null;
    lastGood: Variant | null = null;
    /** The patches for which `shown` is the last word. */
    settledFor: MeshPatches | null = null;
}

const SWAP = Symbol.for("billboardKit.swap");
const SwapOf = (wrapper: DrawWrapper) => (wrapper as { [SWAP]?: Swap })[SWAP];
const PatchesOf = (mesh: Mesh) => SwapperOf(mesh) as MeshPatches | undefined;
/** For each mesh, by the name of a shader: the patches with which that shader has been compiled for it, in any pass. */
const proven = new SideTable<Mesh, Map<unknown, string>>("provenPatches");
const ProvenOn = (mesh: Mesh) => proven.get(mesh) ?? proven.set(mesh, new Map<unknown, string>());
const byName = new Map<string, MeshPatches>();

/** The patches of a mesh. Meshes with the same patches share one object. */
class MeshPatches extends Unproxied implements EffectSwapper {
    readonly name: string;

    constructor(readonly list: readonly ShaderPatch[]) {
        super();
        this.name = NameOf(list);
    }

    /** Gives a pass the variant of its shader once that is compiled. @returns false while it is still to come */
    update(wrapper: DrawWrapper, mesh: Mesh): boolean {
        const { effect } = wrapper;
        const swap = SwapOf(wrapper) ?? new Swap();
        if (!effect || (swap.settledFor === this && effect === swap.shown)) return true;
        SetHidden(wrapper, SWAP, swap);
        const original = effect === swap.shown ? (swap.original ?? effect) : (VariantOf(effect)?.original ?? effect);
        const variant = this.list.length > 0 && original.isReady() ? this.variantOf(original, mesh, swap.lastGood) : null;
        const isSettled = variant ? variant.settle() : this.list.length === 0;
        if (isSettled && variant) ProvenOn(mesh).set(original.name, this.name);
        if (isSettled) swap.lastGood = variant;
        else if (variant) RequestFrame(mesh.getScene());

        const standIn = swap.lastGood && (isSettled || this.mayStandIn(swap.lastGood, original)) ? swap.lastGood.effect : null;
        swap.original = original;
        swap.shown = standIn ?? original;
        swap.settledFor = isSettled ? this : null;
        if (swap.shown !== effect) {
            wrapper.setEffect(swap.shown);
            wrapper._forceRebindOnNextCall = true;
        }
        return isSettled;
    }

    private variantOf(original: Effect, mesh: Mesh, earlier: Variant | null): Variant {
        const isUrgent = proven.get(mesh)?.get(original.name) === this.name && !(earlier && this.mayStandIn(earlier, original));
        return Variant.Of(original, this.list, this.name, isUrgent, (patch, reason) => WarnOfLoss(mesh, patch, reason));
    }

    /** Whether an earlier variant gets all that it reads from a pass that has chosen `original`. */
    private mayStandIn(earlier: Variant, original: Effect): boolean {
        const before = earlier.original;
        if (earlier.effect?.isDisposed || !original.isReady()) return false;
        if (before === original) return earlier.patches.every((patch) => this.list.some(({ name }) => name === patch.name));
        const lightsOf = ({ defines }: Effect) => defines.match(/#define LIGHT\d/g)?.length ?? 0;
        return (
            earlier.name === this.name &&
            lightsOf(before) <= lightsOf(original) &&
            before._multiTarget === original._multiTarget &&
            before.getAttributesNames().join() === original.getAttributesNames().join() &&
            before.getSamplers().every((name) => original.getSamplers().includes(name))
        );
    }
}

const warned = new SideTable<Mesh, Set<string>>("lostPatches");

/** Once for a mesh, however many passes have shaders for it. */
function WarnOfLoss(mesh: Mesh, { loss }: ShaderPatch, reason: string): void {
    const losses = warned.get(mesh) ?? warned.set(mesh, new Set<string>());
    if (loss === null || losses.has(loss)) return;
    losses.add(loss);
    Logger.Warn(`Billboard kit on "${mesh.name}": ${loss}, because its shader ${reason}.`);
}

/** Every pass asks a submesh for its draw wrapper, and draws with the effect that is in it. */
const SubMeshOverrides = DefineOverrides<SubMesh>(
    "variants",
    (Base) =>
        class extends Base {
            override _getDrawWrapper(passId?: number, create?: boolean): DrawWrapper | undefined {
                const wrapper = super._getDrawWrapper(passId, create);
                const mesh = this.getRenderingMesh();
                if (wrapper) PatchesOf(mesh)?.update(wrapper, mesh);
                return wrapper;
            }
        }
);

/** A material may keep one effect for all its meshes, as GPUPicker's do. That is swapped for as long as the mesh draws. */
const SharedEffectOverrides = DefineOverrides<Mesh>(
    "sharedVariants",
    (Base) =>
        class extends Base {
            override render(...args: Parameters<Mesh["render"]>): Mesh {
                const material = args[0].getMaterial();
                if (!material || material._storeEffectOnSubMeshes) return super.render(...args);
                const wrapper = material._getDrawWrapper();
                const _getDrawWrapper = () => {
                    PatchesOf(this)?.update(wrapper, this);
                    return wrapper;
                };
                // Such a material binds its uniforms again only if another has been bound since.
                this.getScene().resetCachedMaterial();
                try {
                    return WithMembers(material, { _getDrawWrapper }, () => super.render(...args));
                } finally {
                    SharedPatches([]).update(wrapper, this);
                    this.getScene().resetCachedMaterial();
                }
            }
        }
);

/** A material's `ShadowDepthWrapper` keeps draw wrappers of its own, one for each submesh. */
const DepthWrapperOverrides = DefineOverrides<ShadowDepthWrapper>(
    "depthVariants",
    (Base) =>
        class extends Base {
            override getEffect(...args: Parameters<ShadowDepthWrapper["getEffect"]>): DrawWrapper | null {
                const wrapper = super.getEffect(...args);
                const mesh = args[0]?.getRenderingMesh();
                if (wrapper && mesh) (PatchesOf(mesh) ?? SharedPatches([])).update(wrapper, mesh);
                return wrapper;
            }
        }
);

function SharedPatches(list: readonly ShaderPatch[]): MeshPatches {
    const patches = byName.get(NameOf(list)) ?? new MeshPatches(list);
    byName.set(patches.name, patches);
    return patches;
}

export function SetShaderPatch(mesh: Mesh, patch: ShaderPatch, on: boolean): void {
    const others = PatchesOf(mesh)?.list.filter(({ name }) => name !== patch.name) ?? [];
    const list = on ? [...others, patch].sort((a, b) => a.order - b.order) : others;
    const patches = SharedPatches(list);
    SetHidden(mesh, SWAPPER, patches);
    SetOverrides(mesh, SharedEffectOverrides, list.length > 0);
    if (list.length > 0) {
        for (const subMesh of mesh.subMeshes ?? []) SetOverrides(subMesh, SubMeshOverrides, true);
        // Patches come and go several at a time, and only the last set is worth compiling.
        queueMicrotask(() => PatchesOf(mesh) === patches && AreVariantsReady(mesh));
        return;
    }
    for (const each of [mesh, ...mesh.instances]) {
        for (const subMesh of each.subMeshes ?? []) {
            for (const wrapper of subMesh._drawWrappers) if (wrapper) patches.update(wrapper, mesh);
            SetOverrides(subMesh, SubMeshOverrides, false);
        }
        const edges = each.edgesRenderer && WrapperOfEdges(each.edgesRenderer);
        if (edges) patches.update(edges, mesh);
    }
    SetHidden(mesh, SWAPPER, undefined);
}

/** Whether every pass that has a shader for the mesh has its variant. */
export function AreVariantsReady(mesh: Mesh): boolean {
    const patches = PatchesOf(mesh);
    let areReady = true;
    for (const subMesh of mesh.subMeshes ?? []) {
        SetOverrides(subMesh, SubMeshOverrides, patches !== undefined);
        for (const wrapper of subMesh._drawWrappers) if (wrapper && patches?.update(wrapper, mesh) === false) areReady = false;
    }
    return areReady;
}

export type PatchState = "applied" | "compiling" | "refused";

/** Whether a draw's shader has a patch, will have it in a later frame, or cannot take it. */
export function StateOfPatch(
    { mesh, subMesh, effect }: Pick<Draw, "mesh" | "subMesh" | "effect">,
    patch: ShaderPatch
): PatchState {
    const variant = VariantOf(effect);
    if (variant?.has(patch)) return "applied";
    // Submeshes are made anew without notice, and a mirrored instance draws with its own.
    if (subMesh && SetOverrides(subMesh, SubMeshOverrides, true)) return "compiling";
    const depthWrapper = subMesh?.getMaterial()?.shadowDepthWrapper;
    if (depthWrapper && SetOverrides(depthWrapper, DepthWrapperOverrides, true)) return "compiling";
    const coming = Variant.Find(variant?.original ?? effect, PatchesOf(mesh)?.name ?? "");
    return coming?.has(patch) ? "compiling" : "refused";
}
