import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { DefineWrapper, SetHidden, SetOverrides } from "../overrideSet.js";
import { SideTable, Unproxied } from "../state.js";
import { Mismatch, ShaderSource, type ShaderPatch } from "./source.js";
import { FitToDevice } from "./webGpuLimits.js";

/** Tells of a patch that a shader cannot take. The reason completes "because its shader …". */
export type OnRefused = (patch: ShaderPatch, reason: string) => void;

const VARIANT = Symbol.for("billboardKit.variant");
const ofOriginals = new SideTable<Effect, Map<string, Variant>>("variants");

export function VariantOf(effect: Effect): Variant | undefined {
    return (effect as { [VARIANT]?: Variant })[VARIANT];
}

export function NameOf(patches: readonly ShaderPatch[]): string {
    return patches.map(({ name }) => name).join();
}

/** A variant lives as long as its original, and whoever would release the variant holds the original. */
const LifetimeOverrides = DefineWrapper<Effect>("variantLifetime", ["dispose"], (effect, dispose, [force]) => {
    const variant = VariantOf(effect);
    if (variant && !force) return variant.original.dispose();
    dispose();
    if (effect.isDisposed) ofOriginals.get(effect)?.forEach((each) => each.discard());
});

/** An effect with patches. If they do not all match, compile and fit the device, it has as many as do. */
export class Variant extends Unproxied {
    /** The patches that it has, or is being compiled with. */
    patches: readonly ShaderPatch[];
    /** Null if it could take none. */
    effect: Effect | null = null;
    /** Asking the effect would ask the driver, whose answer may change in the middle of a draw. */
    private isCompiled = false;
    /** WebGPU has still to say whether the code is valid. */
    private isBeingChecked = false;
    /** The sets of patches to try if this one fails, and why the first did. */
    private fallbacks: ShaderPatch[][] | null = null;
    private failure = "";

    static Find(original: Effect, name: string): Variant | undefined {
        return ofOriginals.get(original)?.get(name);
    }

    /** @param isUrgent something that was drawn would vanish until it is compiled, so the frame waits for that */
    static Of(original: Effect, wanted: readonly ShaderPatch[], name: string, isUrgent: boolean, onRefused: OnRefused): Variant {
        const known = Variant.Find(original, name);
        if (known && !known.effect?.isDisposed) return known;
        const variant = new Variant(original, wanted, name, isUrgent, onRefused);
        const variants = ofOriginals.get(original) ?? ofOriginals.set(original, new Map<string, Variant>());
        variants.set(name, variant);
        SetOverrides(original, LifetimeOverrides, true);
        return variant;
    }

    private constructor(
        readonly original: Effect,
        private readonly wanted: readonly ShaderPatch[],
        readonly name: string,
        private readonly isUrgent: boolean,
        private onRefused: OnRefused | null
    ) {
        super();
        this.patches = wanted;
        this.compile();
    }

    has({ name }: ShaderPatch): boolean {
        return this.patches.some((patch) => patch.name === name);
    }

    /** @returns whether it is ready to draw with, or is known to have no effect */
    settle(): boolean {
        const { effect, onRefused } = this;
        if (effect && (this.isBeingChecked || !this.isCompiled || !effect.isReady())) return false;
        // It refers to a mesh, which the variant may outlive.
        this.onRefused = null;
        for (const patch of this.wanted) if (!this.has(patch)) onRefused?.(patch, this.failure);
        return true;
    }

    /** An effect that is never ready would keep every scene of the engine from being ready. */
    discard(): void {
        this.effect?.dispose(true);
    }

    private compile(): void {
        this.effect = null;
        this.isCompiled = false;
        if (this.patches.length === 0) return;
        try {
            const source = new ShaderSource(this.original, this.patches);
            for (const patch of this.patches) patch.apply(source);
            this.create(source);
        } catch (error) {
            if (!(error instanceof Mismatch)) throw error;
            this.fallBack(error.message);
        }
    }

    private fallBack(reason: string): void {
        const { wanted } = this;
        this.discard();
        this.failure ||= reason;
        this.fallbacks ??= wanted.map((left) => wanted.filter((patch) => patch !== left));
        this.patches = this.fallbacks.shift() ?? [];
        this.compile();
    }

    private create(source: ShaderSource): void {
        const { original, patches } = this;
        const engine = original.getEngine();
        const written = { vertex: source.vertex.toString(), fragment: source.fragment.toString() };
        const { vertex, fragment } = engine.isWebGPU ? FitToDevice(written, source.isWgsl, engine) : written;
        const token = `billboardKit ${original.uniqueId} ${this.name} with ${NameOf(patches)}`;
        const fail = () => {
            if (this.patches === patches && !original.isDisposed) this.fallBack("did not compile with it");
        };

        // WebGPU accepts any code at once, and later drops each frame that draws with code that was not valid.
        const device = engine.isWebGPU ? ((engine as WebGPUEngine)._device as ErrorScopes) : null;
        device?.pushErrorScope("validation");
        this.effect = engine.createEffect(
            { vertexSource: vertex, fragmentSource: fragment, vertexToken: token, fragmentToken: token },
            {
                attributes: source.attributes,
                uniformsNames: source.uniforms,
                uniformBuffersNames: original.getUniformBuffersNames(),
                samplers: source.samplers,
                defines: source.definesText,
                indexParameters: original.getIndexParameters() as unknown,
                shaderLanguage: original.shaderLanguage,
                multiTarget: original._multiTarget,
                processFinalCode: original["_processFinalCode"] as null,
                fallbacks: null,
                disableParallelShaderCompilation: this.isUrgent,
                onCompiled: () => (this.isCompiled = true),
                onError: () => queueMicrotask(fail),
            },
            engine
        );
        SetHidden(this.effect, VARIANT, this);
        SetOverrides(this.effect, LifetimeOverrides, true);
        if (device) void this.awaitVerdict(device, fail);
    }

    private async awaitVerdict(device: ErrorScopes, fail: () => void): Promise<void> {
        const { effect } = this;
        // The same patches have passed on a sibling of this shader, so an urgent variant draws meanwhile.
        this.isBeingChecked = !this.isUrgent || this.fallbacks !== null;
        const error = await device.popErrorScope().catch(() => null);
        if (this.effect !== effect) return;
        this.isBeingChecked = false;
        if (error) fail();
    }
}

/** The part of `GPUDevice` that catches errors. */
interface ErrorScopes {
    pushErrorScope(filter: "validation"): void;
    popErrorScope(): Promise<unknown>;
}
