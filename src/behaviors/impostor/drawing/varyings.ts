import { Mismatch, type ShaderSource } from "../../../babylon/shaders/source.js";

// A vertex shader hands on what it knows of the quad. These are the varyings that follow position, moved to the surface.

interface Varying {
    name: string;
    type: string;
    /** Whether it is an array, with an element for each cascade. */
    isArray: boolean;
}

const GLSL_VARYING = /\bvarying\s+(?:\w+p\s+)?(?<type>\w+)\s+(?<name>\w+)\s*(?<size>\[\w+\])?\s*;/g;
const WGSL_VARYING = /\bvarying\s+(?<name>\w+)\s*:\s*(?<type>[\w<>]+)\s*;/g;
const IN_VIEW = "(uniforms.impostorView * vec4(impostorOffset, 0.))";

/** Shadows are looked up a little off the surface, whose depth is only as exact as the atlas. */
export const SHADOW_PLACE = `
vec4 impostorShadowPlace = vec4(fragmentInputs.vPositionW + impostorOffset + impostorNormal * length(fragmentInputs.vImpostorY.xyz) * 3. * exp2(impostorLevel) / uniforms.impostorTile, 1.);`;

/**
 * Has the shader's own code read a copy of each such varying.
 * @returns the statements that set the copies
 * @throws {Mismatch} if a light's shadow would be looked up at the quad
 */
export function MoveVaryings(source: ShaderSource): string {
    const { fragment, isWgsl, defines } = source;
    const statements: string[] = [];
    const moved = new Set<string>();
    const declared = fragment.code.replace(isWgsl ? WGSL_VARYING : GLSL_VARYING, (declaration, ...match: unknown[]) => {
        const { name, type, size = "" } = match.at(-1) as { name: string; type: string; size?: string };
        const moves = MovesOf(source, { name, type, isArray: size !== "" });
        if (moves.length === 0) return declaration;
        statements.push(...moves);
        moved.add(name);
        return `${declaration}\n${isWgsl ? `var<private> ${name}Moved: ${type};` : `highp ${type} ${name}Moved${size};`}\n`;
    });
    const names = [...moved].join("|") || "$^";
    const uses = isWgsl ? `\\b(?:fragmentInputs|input)\\.(${names})\\b` : `\\b(${names})\\b(?<!varying\\s[\\w ]+)`;
    fragment.code = declared.replace(new RegExp(uses, "g"), "$1Moved");

    for (const define of source.shading ? defines.keys() : []) {
        const [, light] = /^SHADOW(\d+)$/.exec(define) ?? [];
        const isMoved = moved.has(`vPositionFromLight${light}`) || moved.has(`vPositionFromLight${light}_0`);
        if (light && !isMoved && !defines.has(`SHADOWCUBE${light}`)) throw new Mismatch(`has no vPositionFromLight${light}`);
    }
    return statements.join("\n");
}

function MovesOf(source: ShaderSource, varying: Varying): string[] {
    const { name } = varying;
    const [, stem, light, cascade] = /^(\D+)(?:(\d+)(?:_(\d))?)?$/.exec(name) ?? [];
    if (light && (stem === "vPositionFromLight" || stem === "vDepthMetric")) return ShadowMoves(source, varying, light, cascade);
    const gain = stem === "vPositionFromCamera" ? IN_VIEW : GainOf(source, varying);
    return gain ? [`${name}Moved = fragmentInputs.${name} + ${gain};`] : [];
}

/** These are worked out afresh, so that their varyings are not read, and need no room. */
function ShadowMoves({ defines }: ShaderSource, { name, isArray }: Varying, light: string, cascade?: string): string[] {
    const cascadeCount = Number(defines.get(`SHADOWCSMNUM_CASCADES${light}`));
    // Some versions of Babylon keep the matrices of cascades in a block.
    const matrices = defines.has(`SHADOWCSMUBO${light}`) ? `cascades${light}.lightMatrix` : `uniforms.lightMatrix${light}`;
    const valueAt = (index: string) => {
        const place = `(${matrices}${index} * impostorShadowPlace)`;
        if (name.startsWith("vPositionFromLight")) return place;
        return `(${DepthSign(defines)}${place}.z + light${light}.depthValues.x) / light${light}.depthValues.y`;
    };
    if (isArray) return Array.from({ length: cascadeCount }, (_, index) => `${name}Moved[${index}] = ${valueAt(`[${index}]`)};`);
    if (cascade === undefined) return [`${name}Moved = ${valueAt("")};`];
    // WGSL declares four cascades however many there are.
    return [`${name}Moved = ${valueAt(`[${Math.min(Number(cascade), cascadeCount - 1)}]`)};`];
}

const DepthSign = (defines: ShaderSource["defines"]) => (defines.has("USE_REVERSE_DEPTHBUFFER") ? "-" : "");

/** What a varying gains from the quad to the surface, or null if it does not follow position. */
function GainOf({ defines, fragment }: ShaderSource, { name, type }: Varying): string | null {
    // Babylon declares some uniforms for the vertex shader alone.
    const uniform = (uniformType: string, uniformName: string) => {
        if (!new RegExp(`\\b${uniformName}\\b`).test(fragment.code)) fragment.define(`uniform ${uniformType} ${uniformName};`);
        return `uniforms.${uniformName}`;
    };
    if (name.startsWith("fClipDistance"))
        return `dot(${uniform("vec4", name.replace("fClipDistance", "vClipPlane"))}.xyz, impostorOffset)`;
    switch (name) {
        case "vPositionW":
        case "vPositionWSM":
            return type.startsWith("vec4") ? "vec4(impostorOffset, 0.)" : "impostorOffset";
        case "vViewPos":
        case "vFogDistance":
            return type.startsWith("vec4") ? IN_VIEW : `${IN_VIEW}.xyz`;
        case "vDepthMetric":
            return `${DepthSign(defines)}impostorClip.z / ${uniform("vec2", "depthValues")}.y`;
        case "vDepthMetricSM":
            return `${DepthSign(defines)}impostorClip.z / ${uniform("vec2", "depthValuesSM")}.y`;
        case "zSM":
            return "impostorClip.z";
        case "vFragmentDepth":
            return "impostorClip.w";
        default:
            return null;
    }
}
