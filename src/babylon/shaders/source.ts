import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { RecognizeAcrossCopies } from "../state.js";
import { ParseDefines, ResolveConditionals, type Defines } from "./conditionals.js";
import { Translate, type Language } from "./dialect.js";

/** A shader is not what a patch was written for. The message completes "because its shader …". */
export class Mismatch extends Error {
    static {
        RecognizeAcrossCopies(this, "Mismatch");
    }
}

/** A change to whichever shader a pass has chosen for a mesh. */
export interface ShaderPatch {
    /** Two patches that have one name must do the same. */
    readonly name: string;
    /** Patches with lower numbers are applied first. */
    readonly order: number;
    /** What is lost without it, for a warning. Null if its feature has another way. */
    readonly loss: string | null;
    /** The defines to compile without. */
    readonly dropsDefines?: RegExp;
    /** @throws {Mismatch} */
    apply(source: ShaderSource): void;
}

const GLSL_ENTRY = /void\s+main\s*\([^)]*\)\s*\{/;
const WGSL_ENTRY = /@(?:vertex|fragment)[^{]*\{/;

/** Finds an attribute's declaration in either language. In GLSL it takes in the semicolon. */
export function DeclarationOf(attribute: string): RegExp {
    return new RegExp(`\\b(?:attribute|in)\\s+(?:\\w+\\s+)*${attribute}\\s*[;:]`);
}

/** The branches in use of a vertex or fragment shader. Edits are written in the dialect, and throw if they find no place. */
export class ShaderStage {
    private readonly definitions: string[] = [];
    private readonly first: string[] = [];
    private readonly last: string[] = [];
    private readonly entryPoint: RegExp;

    constructor(
        public code: string,
        private readonly language: Language,
        private readonly isFragment: boolean
    ) {
        this.entryPoint = language === "wgsl" ? WGSL_ENTRY : GLSL_ENTRY;
        this.require(this.entryPoint, "main function");
    }

    translate(code: string): string {
        return Translate(code, this.language, this.isFragment);
    }

    /** The shader's own code before its entry point. */
    get beforeEntryPoint(): string {
        return this.code.slice(0, this.code.search(this.entryPoint));
    }

    /** Whether the shader's own code has an attribute. */
    declares(attribute: string): boolean {
        return DeclarationOf(attribute).test(this.beforeEntryPoint);
    }

    /** The same, if the attribute has this type in GLSL's words. */
    declaresAs(type: string, name: string): boolean {
        return new RegExp(`\\b(?:attribute|in)\\s+(?:(?:\\w+p\\s+)?${type}\\s+${name}\\s*;|${name}\\s*:\\s*${type})`).test(
            this.code
        );
    }

    /** Adds declarations and functions before the entry point, unless an earlier patch has added the same. */
    define(code: string): void {
        const translated = this.translate(code);
        if (!this.definitions.includes(translated)) this.definitions.push(translated);
    }

    /** Adds statements at the start of the entry point, after those of earlier patches. */
    atStart(statements: string): void {
        this.first.push(this.translate(statements));
    }

    /** Adds statements that run when the entry point is done. In GLSL they cannot see its variables. */
    atEnd(statements: string): void {
        this.last.push(this.translate(statements));
    }

    hasMark(mark: string): boolean {
        return this.code.includes(`#define CUSTOM_FRAGMENT_${mark}`);
    }

    /** Adds code at one of the marks that Babylon's materials leave for plugins. */
    atMark(mark: string, code: string): void {
        const name = `CUSTOM_FRAGMENT_${mark}`;
        this.replace(new RegExp(`#define ${name}\\b`), name, (found) => `\n${this.translate(code)}\n${found}`);
    }

    /** @param what names the text that the pattern stands for */
    replace(pattern: RegExp, what: string, by: (found: string) => string): void {
        this.require(pattern, what);
        this.code = this.code.replace(pattern, by);
    }

    /** The code with all that has been added. */
    toString(): string {
        const [definitions, first, last] = [this.definitions, this.first, this.last].map((list) => `\n${list.join("\n")}\n`);
        const around = (head: string) => definitions + head + first;
        if (this.last.length === 0) return this.code.replace(this.entryPoint, around);
        if (this.language === "wgsl") return this.code.replace(this.entryPoint, around).replace(/\}\s*$/, () => `${last}}`);
        // Babylon declares the outputs just before `main`, so that stays in front.
        const wrapper = `void billboardMain();\nvoid main() {\nbillboardMain();${last}}\nvoid billboardMain() {`;
        return this.code.replace(this.entryPoint, () => around(wrapper));
    }

    private require(pattern: RegExp, what: string): void {
        if (this.code.search(pattern) === -1) throw new Mismatch(`has no ${what}`);
    }
}

/** A copy of an effect's code and inputs, for patches to edit. */
export class ShaderSource {
    readonly language: Language;
    readonly defines: Defines;
    readonly vertex: ShaderStage;
    readonly fragment: ShaderStage;
    readonly attributes: string[];
    readonly uniforms: string[];
    readonly samplers: string[];
    /** The defines to compile with, as Babylon takes them. */
    readonly definesText: string;

    constructor(
        readonly original: Effect,
        readonly patches: readonly ShaderPatch[]
    ) {
        const { vertexSourceCodeBeforeMigration: vertex, fragmentSourceCodeBeforeMigration: fragment } = original;
        const isKept = (line: string) => !patches.some(({ dropsDefines }) => dropsDefines?.test(line));
        this.definesText = original.defines.split("\n").filter(isKept).join("\n");
        this.defines = ParseDefines(`${this.definesText}\n${EngineDefines(original)}`);
        this.language = LanguageOf(original, fragment);
        this.vertex = this.readStage(vertex, LanguageOf(original, vertex), false);
        this.fragment = this.readStage(fragment, this.language, true);
        this.attributes = [...original.getAttributesNames()];
        this.samplers = [...original.getSamplers()];
        this.uniforms = original.getUniformNames().filter((name) => !this.samplers.includes(name));
    }

    get isWgsl(): boolean {
        return this.language === "wgsl";
    }

    get isInstanced(): boolean {
        return this.attributes.includes("world0");
    }

    /** Whether the vertex shader takes each instance's matrix of the frame before. */
    get hasPreviousWorld(): boolean {
        return /\bpreviousWorld0\b/.test(this.vertex.code);
    }

    /** Which of Babylon's two lit materials the shader belongs to, if either. */
    get shading(): "standard" | "pbr" | null {
        const { fragment } = this;
        if (!fragment.hasMark("BEFORE_LIGHTS")) return null;
        if (fragment.code.includes("albedoOpacityOut.surfaceAlbedo")) return "pbr";
        return fragment.code.includes("baseAmbientColor") ? "standard" : null;
    }

    /** The name of the colour that the fragment shader writes, or null if it writes several or none. */
    get output(): string | null {
        const { code } = this.fragment;
        if (this.defines.has("PREPASS") || /gl_?FragData|fragmentOutputs\.fragData|oitDepthSampler/.test(code)) return null;
        const own = [...code.matchAll(/(?<![(,]\s*)\bout\s+(?:\w+p\s+)?vec4\s+(\w+)\s*;/g)];
        if (own.length > 0) return own.length === 1 ? own[0][1] : null;
        return code.includes(this.fragment.translate("gl_FragColor")) ? "gl_FragColor" : null;
    }

    /** Adds an attribute for each instance. WebGPU can take it from the matrices' buffer only if it is listed next to them. */
    addInstanceAttribute(name: string): void {
        this.attributes.splice(this.attributes.indexOf("world3") + 1, 0, name);
    }

    private readStage(code: string, language: Language, isFragment: boolean): ShaderStage {
        if (!code) throw new Mismatch("has had its text cleared by Effect.AutomaticallyClearCodeCache");
        return new ShaderStage(language === "glsl3" ? code : ResolveConditionals(code, this.defines), language, isFragment);
    }
}

function LanguageOf(effect: Effect, code: string): Language {
    if (Number(effect.shaderLanguage) === 1) return "wgsl";
    return code.includes("#version 3") ? "glsl3" : "glsl";
}

/** What Babylon defines for every shader. */
function EngineDefines(effect: Effect): string {
    const engine = effect.getEngine();
    const defines = {
        [engine.shaderPlatformName]: true,
        [`__VERSION__ ${engine.version * 100}`]: true,
        GL_ES: Number(effect.shaderLanguage) === 0,
        GL_FRAGMENT_PRECISION_HIGH: engine.getCaps().highPrecisionShaderSupported,
        IS_NDC_HALF_ZRANGE: engine.isNDCHalfZRange,
        USE_REVERSE_DEPTHBUFFER: engine.useReverseDepthBuffer,
        USE_EXACT_SRGB_CONVERSIONS: engine.useExactSrgbConversions,
    };
    return Object.keys(defines)
        .filter((name) => defines[name])
        .map((name) => `#define ${name}`)
        .join("\n");
}
