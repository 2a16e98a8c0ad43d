import { DeclarationOf, type ShaderSource, type ShaderStage } from "./source.js";

const COLUMNS = [0, 1, 2, 3];

/** The matrix that only moves a point, by a `vec3`. */
export function TranslationBy(offset: string): string {
    return `mat4(vec4(1., 0., 0., 0.), vec4(0., 1., 0., 0.), vec4(0., 0., 1., 0.), vec4(${offset}, 1.))`;
}

/** An instance's matrix, "world" or "previousWorld", as the vertex shader gets it. */
export function ReadMatrix(name: string): string {
    return `mat4(${COLUMNS.map((column) => `vertexInputs.${name}${column}`).join(", ")})`;
}

/** Gives an attribute another value from here on. GLSL's are read-only, so there a local variable hides it. */
export function OverrideAttribute(source: ShaderSource, type: string, name: string, value: string): void {
    // Some of Babylon's WGSL reads the entry point's parameter, which cannot be assigned.
    if (source.isWgsl)
        source.vertex.code = source.vertex.code.replace(new RegExp(`\\binput\\.${name}\\b`, "g"), `vertexInputs.${name}`);
    source.vertex.atStart(`${source.isWgsl ? "vertexInputs." : `${type} `}${name} = ${value};`);
    if (!source.isWgsl) OverrideInHelpers(source.vertex, type, name);
}

/** A function's head, up to the brace that opens its body. */
const FUNCTION_HEAD = /\b(?!else\b)\w+[ \t]+(?!if\b|while\b|switch\b)(\w+)\s*\([^(){};]*\)\s*\{/g;

/** Functions other than `main` cannot see its local variable, so functions that read the attribute get a global variable. */
function OverrideInHelpers(vertex: ShaderStage, type: string, name: string): void {
    const global = `${name}ForHelpers`;
    const use = new RegExp(`(?<![.\\w])${name}\\b`, "g");
    const ownVariable = new RegExp(`\\b(?:float|int|[ibu]?vec\\d|mat\\d)\\s+${name}\\b`);
    const { code } = vertex;
    // From the last, so that the places of the others stay.
    for (const head of [...code.matchAll(FUNCTION_HEAD)].reverse()) {
        const end = EndOfBlock(code, head.index + head[0].length);
        const text = code.slice(head.index, end);
        if (head[1] === "main" || ownVariable.test(text)) continue;
        vertex.code = vertex.code.slice(0, head.index) + text.replace(use, global) + vertex.code.slice(end);
    }
    if (!vertex.code.includes(global)) return;
    if (!code.includes(global))
        vertex.replace(DeclarationOf(name), `attribute named ${name}`, (declaration) => `${declaration}\n${type} ${global};`);
    vertex.atStart(`${global} = ${name};`);
}

/** @param start just after an opening brace */
function EndOfBlock(code: string, start: number): number {
    let at = start;
    for (let depth = 1; depth > 0 && at < code.length; at++) depth += Number(code[at] === "{") - Number(code[at] === "}");
    return at;
}

export function OverrideMatrix(source: ShaderSource, name: string, value: string): void {
    source.vertex.atStart(`mat4 ${name}Overridden = ${value};`);
    for (const column of COLUMNS) OverrideAttribute(source, "vec4", name + column, `${name}Overridden[${column}]`);
}
