// A shader is written once, in the part of GLSL that has a word-for-word twin in WGSL: braces round every branch, one
// variable to a declaration, no `?:`, and no assignment to a parameter or to several components.

/** "glsl3" is a shader that starts with `#version 300 es`, which Babylon hands to the driver as it is. */
export type Language = "glsl" | "glsl3" | "wgsl";

const WGSL_TYPES: Record<string, string> = {
    bool: "bool",
    float: "f32",
    vec2: "vec2f",
    vec3: "vec3f",
    vec4: "vec4f",
    mat3: "mat3x3f",
    mat4: "mat4x4f",
};
const TYPE = `(${Object.keys(WGSL_TYPES).join("|")})`;

const WGSL_WORDS: Record<string, string> = {
    gl_Position: "vertexOutputs.position",
    gl_FragCoord: "fragmentInputs.position",
    gl_FrontFacing: "fragmentInputs.frontFacing",
    gl_FragColor: "fragmentOutputs.color",
    gl_FragDepth: "fragmentOutputs.fragDepth",
    dFdx: "dpdx",
    dFdy: "dpdy",
    atan: "atan2",
    inversesqrt: "inverseSqrt",
};

/**
 * The code in a shader's language. `uniforms.`, `vertexInputs.`, `vertexOutputs.` and `fragmentInputs.` are written as
 * WGSL needs them, and a variable outside any function is marked `global`.
 */
export function Translate(code: string, language: Language, isFragment: boolean): string {
    if (language === "wgsl") return ToWgsl(code);
    const glsl = code
        .replace(/\b(?:uniforms|vertexInputs|vertexOutputs|fragmentInputs)\.|\bglobal /g, "")
        // Both stages must agree on a precision, whatever default each has set.
        .replace(new RegExp(`\\b(uniform|varying) ${TYPE} `, "g"), "$1 highp $2 ");
    if (language === "glsl") return glsl;
    return glsl.replace(/\battribute /g, "in ").replace(/\bvarying /g, isFragment ? "in " : "out ");
}

function ToWgsl(glsl: string): string {
    let code = glsl;
    const replace = (pattern: string, by: (...groups: string[]) => string) => {
        code = code.replace(new RegExp(pattern, "g"), (_, ...groups: string[]) => by(...groups));
    };
    replace("uniform sampler2D (\\w+);", (name) => `var ${name}: texture_2d<f32>;\nvar ${name}Sampler: sampler;`);
    replace("textureLod\\((\\w+),", (name) => `textureSampleLevel(${name}, ${name}Sampler,`);
    replace(
        `\\b(uniform|varying|attribute|global) ${TYPE} (\\w+);`,
        (kind, type, name) => `${kind === "global" ? "var<private>" : kind} ${name}: ${WGSL_TYPES[type]};`
    );
    replace(`\\b(void|${TYPE}) (\\w+)\\(([^)]*)\\) \\{`, (result, _, name, parameters) => {
        const list = parameters.replace(
            /(\w+) (\w+)/g,
            (_pair, type: string, parameter: string) => `${parameter}: ${WGSL_TYPES[type]}`
        );
        return `fn ${name}(${list})${result === "void" ? "" : ` -> ${WGSL_TYPES[result]}`} {`;
    });
    replace(`\\b${TYPE} (\\w+) =`, (type, name) => `var ${name}: ${WGSL_TYPES[type]} =`);
    replace(`\\b${TYPE}\\(`, (type) => `${WGSL_TYPES[type]}(`);
    replace(`\\b(${Object.keys(WGSL_WORDS).join("|")})\\b`, (word) => WGSL_WORDS[word]);
    return code;
}
