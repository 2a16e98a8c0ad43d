import { Translate } from "../../babylon/dialect.js";
import { AroundEntryPoint, BeforeEntryPoint, type ShaderPatch } from "../../babylon/shaderVariants.js";
import type { AtlasHeader } from "../atlas/atlas.js";
import { AtMark, ShadingOf } from "./litShaders.js";
import { FragmentFor, MATRICES, SAMPLERS, VECTORS, VERTEX } from "./drawShader.js";

const IDENTITY = ["1., 0., 0., 0.", "0., 1., 0., 0.", "0., 0., 1., 0.", "0., 0., 0., 1."];

/** The quad's corner is given in the world, under an identity matrix, so the rest of any vertex shader works as it is. */
function PlaceCorner(isWgsl: boolean, hasPrevious: boolean): string {
    const set = (type: string, name: string, value: string) => `${isWgsl ? "vertexInputs." : `${type} `}${name} = ${value};`;
    const rows = IDENTITY.map((_, row) => `vertexInputs.world${row}`).join(", ");
    return [
        `vec3 impostorPlace = impostorCorner(mat4(${rows}), vertexInputs.position.xy);`,
        set("vec3", "position", "impostorPlace"),
        ...(hasPrevious ? ["world", "previousWorld"] : ["world"]).flatMap((name) =>
            IDENTITY.map((numbers, row) => set("vec4", name + row, `vec4(${numbers})`))
        ),
    ].join("\n");
}

const HasVelocity = (defines: string) => /#define (?:PREPASS_)?VELOCITY(?:_LINEAR)?\s/.test(defines);

const FIND = `
if (impostorFindSurface() == 0.) { discard; }
vec4 impostorClip = uniforms.impostorViewProjection * vec4(impostorOffset, 0.);
gl_FragDepth = clamp((gl_FragCoord.z / gl_FragCoord.w + dot(impostorClip.zw, vec2(uniforms.impostorPass.x, 1. - uniforms.impostorPass.x))) / (1. / gl_FragCoord.w + impostorClip.w), 0., 1.);`;

/** Shadows are looked up a little off the surface, whose depth is only as exact as the atlas. */
const READ = `
impostorReadSurface();
vec3 impostorShadowOffset = impostorOffset + impostorNormal * length(fragmentInputs.vImpostorY.xyz) * 3. * exp2(impostorLevel) / uniforms.impostorTexels.x;`;

/** `bakeShader.ts` says what the cap and the gain are. */
const STANDARD = `
normalW = impostorNormal;
vec3 impostorTint = baseColor.rgb;
vec3 impostorCap = mix(impostorAlbedo.rgb, vec3(max(impostorAlbedo.r, max(impostorAlbedo.g, impostorAlbedo.b))), impostorSurfaceValues.w);
baseColor = vec4(impostorTint * impostorCap, 1.);
diffuseColor = impostorAlbedo.rgb / (impostorCap + 1e-6) * impostorSurfaceValues.z / max(1. - impostorSurfaceValues.z, .01);
vec4 impostorSpecular = vec4(vec3(impostorSurfaceValues.x), exp2(11. * impostorSurfaceValues.y));`;

const PBR = `
normalW = impostorNormal;
geometricNormalW = impostorNormal;
surfaceAlbedo *= pow(impostorAlbedo.rgb, vec3(2.2));`;

const GLOW = `
impostorReadSurface();
vec4 impostorGlow = vec4(uniforms.impostorPass.y * pow(impostorEmissionColour, vec3(uniforms.impostorPass.z)), 0.);`;

const GEOMETRY_NORMAL = `
impostorReadSurface();
#ifdef NORMAL_WORLDSPACE
normalOutput = impostorNormal;
#else
normalOutput = (uniforms.impostorView * vec4(impostorNormal, 0.)).xyz;
#endif
`;

/** Makes any pass's shader for an instanced quad draw impostors: their outline and depth, and where it lights, their surface. */
export const DrawPatchFor = (header: AtlasHeader): ShaderPatch => ({
    name: ["impostor", header.layout, ...Object.keys(header.constants)].join(" "),
    apply(source, original) {
        const { isWgsl, vertex, attributes } = source;
        if (
            BeforeEntryPoint(vertex, isWgsl) === null ||
            BeforeEntryPoint(source.fragment, isWgsl) === null ||
            !attributes.includes("world0")
        )
            return false;
        const translate = (code: string) => Translate(code, isWgsl);
        const shading = ShadingOf(source.fragment);
        const moved = MoveVaryings(source.fragment, isWgsl, original.defines.includes("USE_REVERSE_DEPTHBUFFER"));
        const isGlow = /#define GLOW\b/.test(original.defines);
        let { fragment } = moved;
        const needsDepthValues = moved.statements.includes("uniforms.depthValues.");
        let definitions = FragmentFor(header) + (needsDepthValues ? "\nuniform vec2 depthValues;" : "");

        if (shading === "standard") {
            fragment = AtMark(fragment, "BEFORE_LIGHTS", translate(STANDARD)).replace(
                /(?:uniforms\.)?vSpecularColor\./g,
                "impostorSpecular."
            );
            fragment = AtMark(fragment, "BEFORE_FOG", translate("color += vec4(impostorTint * impostorEmissionColour, 0.);"));
        } else if (shading === "pbr") {
            // A function of Babylon's reads it, and stands before the definitions.
            const declaration = "global vec4 impostorSurfaceValues;";
            definitions = definitions.replace(declaration, "");
            fragment = AtMark(fragment, "DEFINITIONS", translate(declaration));
            fragment = AtMark(fragment, "BEFORE_LIGHTS", translate(PBR));
            fragment = AtMark(fragment, "UPDATE_METALLICROUGHNESS", "metallicRoughness = impostorSurfaceValues.xy;");
            fragment = AtMark(
                fragment,
                "BEFORE_FINALCOLORCOMPOSITION",
                translate("finalEmissive += pow(impostorEmissionColour, vec3(2.2));")
            );
            // As an occlusion texture does, it darkens the environment and not the lights.
            fragment = fragment
                .replace(
                    /aoOut=ambientOcclusionBlock\([^;]*;/,
                    (call) => call + translate("aoOut.ambientOcclusionColor = vec3(impostorSurfaceValues.z);")
                )
                .replace(/(ambientOcclusionForDirectDiffuse[^=;]*=)aoOut.ambientOcclusionColor/, `$1${translate("vec3(1.)")}`);
        } else if (isGlow) {
            fragment = fragment.replace(/=(?:uniforms\.)?glowColor;/, (found) => found.replace("=", "= impostorGlow + "));
        } else {
            // The geometry buffer's is the one other shader that tells of a surface.
            fragment = fragment.replace("#ifdef ENCODE_NORMAL", (found) => translate(GEOMETRY_NORMAL) + found);
        }
        source.vertex = AroundEntryPoint(
            vertex,
            isWgsl,
            translate(VERTEX),
            translate(PlaceCorner(isWgsl, HasVelocity(original.defines)))
        );
        source.fragment = AroundEntryPoint(
            fragment,
            isWgsl,
            translate(definitions),
            translate(FIND + (shading ? READ : isGlow ? GLOW : "") + moved.statements)
        );
        source.uniforms.push(...VECTORS, ...MATRICES);
        source.samplers.push(...Object.values(SAMPLERS));
        return true;
    },
});

/** What a varying of Babylon's gains from the quad to the surface, or null if it does not follow position. */
function GainOf(name: string, element: string | undefined, isReversed: boolean): string | null {
    const sign = isReversed ? "-" : "";
    const inView = "uniforms.impostorView * vec4(impostorOffset, 0.)";
    const [, stem, light, cascade = element] = /^(.*?)(?:(\d+)(?:_(\d))?)?$/.exec(name) as (string | undefined)[];
    if (stem === "fClipDistance") return `dot(uniforms.vClipPlane${light ?? ""}.xyz, impostorOffset)`;
    const fromLight = `(uniforms.lightMatrix${light}${cascade ? `[${cascade}]` : ""} * vec4(impostorShadowOffset, 0.))`;
    const gains: Record<string, string | undefined> = light
        ? {
              vPositionFromLight: fromLight,
              vDepthMetric: `${sign}${fromLight}.z / light${light}.depthValues.y`,
              vPositionFromCamera: inView,
          }
        : {
              vPositionW: "impostorOffset",
              vPositionWSM: "impostorOffset",
              vDepthMetric: `${sign}impostorClip.z / uniforms.depthValues.y`,
              vDepthMetricSM: `${sign}impostorClip.z / uniforms.depthValuesSM.y`,
              zSM: "impostorClip.z",
              vFragmentDepth: "impostorClip.w",
          };
    return name === "vViewPos" ? inView : (gains[stem ?? ""] ?? null);
}

/**
 * Moves the varyings that follow position from the quad to the surface. GLSL's are read-only, so it gets copies. The
 * code still has its conditionals, so each declaration leaves a define that says it was reached.
 */
function MoveVaryings(code: string, isWgsl: boolean, isReversed: boolean): { fragment: string; statements: string } {
    const declarations = isWgsl
        ? /varying\s+(?<name>\w+)\s*:\s*(?<type>\w+)\s*;/g
        : /varying\s+(?<type>\w+)\s+(?<name>\w+)(?<size>\[\w+\])?;/g;
    const moves = new Map<string, string>();
    const names = new Set<string>();
    let fragment = code.replace(declarations, (declaration, ...match: unknown[]) => {
        const { name, type, size = "" } = match.at(-1) as { name: string; type: string; size?: string };
        const gain = GainOf(name, size ? "at" : undefined, isReversed);
        if (gain === null || (name === "vViewPos" && !type.startsWith("vec4"))) return declaration;
        const flag = `IMPOSTOR_MOVES_${name}${size && "_EACH"}`;
        const target = isWgsl ? `fragmentInputs.${name}` : `${name}Moved`;
        names.add(name);
        moves.set(
            flag,
            size
                ? `for (int at = 0; at < ${size.slice(1, -1)}; at++) { ${target}[at] = ${name}[at] + ${gain}; }`
                : `${target} = fragmentInputs.${name} + ${gain};`
        );
        // Babylon declares a clip plane for the vertex shader alone.
        const plane = name.startsWith("fClipDistance") ? `uniform vec4 ${name.replace("fClipDistance", "vClipPlane")};\n` : "";
        return `${declaration}\n${Translate(plane, isWgsl)}${isWgsl ? "" : `${type} ${target}${size};`}\n#define ${flag}\n`;
    });
    if (isWgsl) fragment = fragment.replace(/\binput\./g, "fragmentInputs.");
    else if (names.size > 0)
        fragment = fragment.replace(new RegExp(`\\b(?:${[...names].join("|")})\\b(?<!varying \\w+ \\w+)`, "g"), "$&Moved");
    return {
        fragment,
        statements: [...moves].map(([flag, move]) => `\n#ifdef ${flag}\n${ForCascades(flag, move)}\n#endif\n`).join(""),
    };
}

/** WGSL declares four cascades however many there are, and some versions of Babylon keep their matrices in a block. */
function ForCascades(flag: string, move: string): string {
    const [, light, cascade] = /(\d+)_(\d)$/.exec(flag) ?? [];
    if (!cascade) return move;
    const inBlock = move.replace(`uniforms.lightMatrix${light}`, `cascades${light}.lightMatrix`);
    return `#if SHADOWCSMNUM_CASCADES${light}>${cascade}\n#ifdef SHADOWCSMUBO${light}\n${inBlock}\n#else\n${move}\n#endif\n#endif`;
}
