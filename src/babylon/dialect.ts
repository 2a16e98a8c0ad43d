// A shader can be written once, in the part of GLSL that has a word-for-word twin in WGSL: braces round every
// branch, one variable to a declaration, no `?:`, and no assignment to a parameter or to several components.

const TYPES: Record<string, string> = {
    float: "f32",
    vec2: "vec2f",
    vec3: "vec3f",
    vec4: "vec4f",
    mat3: "mat3x3f",
    mat4: "mat4x4f",
};
const TYPE = `(${Object.keys(TYPES).join("|")})`;

const WORDS: Record<string, string> = {
    gl_FragCoord: "fragmentInputs.position",
    gl_FragColor: "fragmentOutputs.color",
    gl_FragDepth: "fragmentOutputs.fragDepth",
    dFdx: "dpdx",
    dFdy: "dpdy",
    atan: "atan2",
};

/**
 * The code in a shader's language. `uniforms.`, `vertexInputs.`, `vertexOutputs.` and `fragmentInputs.` are written as
 * WGSL needs them, and a variable outside any function is marked `global`.
 */
export function Translate(code: string, isWgsl: boolean): string {
    if (!isWgsl) return code.replace(/\b(?:uniforms|vertexInputs|vertexOutputs|fragmentInputs)\.|\bglobal /g, "");
    const replace = (pattern: string, by: (...groups: string[]) => string) =>
        (code = code.replace(new RegExp(pattern, "g"), (_, ...groups: string[]) => by(...groups)));
    replace("uniform sampler2D (\\w+);", (name) => `var ${name}: texture_2d<f32>;\nvar ${name}Sampler: sampler;`);
    replace("textureLod\\((\\w+),", (name) => `textureSampleLevel(${name}, ${name}Sampler,`);
    replace(
        `\\b(uniform|varying|attribute|global) ${TYPE} (\\w+);`,
        (kind, type, name) => `${kind === "global" ? "var<private>" : kind} ${name}: ${TYPES[type]};`
    );
    replace(`\\b(void|${TYPE}) (\\w+)\\(([^)]*)\\) \\{`, (result, _, name, parameters) => {
        const list = parameters.replace(
            /(\w+) (\w+)/g,
            (_pair, type: string, parameter: string) => `${parameter}: ${TYPES[type]}`
        );
        return `fn ${name}(${list})${result === "void" ? "" : ` -> ${TYPES[result]}`} {`;
    });
    replace(`\\b${TYPE} (\\w+) =`, (type, name) => `var ${name}: ${TYPES[type]} =`);
    replace(`\\b${TYPE}\\(`, (type) => `${TYPES[type]}(`);
    return replace(`\\b(${Object.keys(WORDS).join("|")})\\b`, (word) => WORDS[word]);
}
