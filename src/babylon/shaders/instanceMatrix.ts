import type { ShaderSource } from "./source.js";

const COLUMNS = [0, 1, 2, 3];

/** An instance's matrix, "world" or "previousWorld", as the vertex shader gets it. */
export function ReadMatrix(name: string): string {
    return `mat4(${COLUMNS.map((column) => `vertexInputs.${name}${column}`).join(", ")})`;
}

/** Gives an attribute another value for the rest of `main`. GLSL's are read-only, so there a local variable hides it. */
export function OverrideAttribute(source: ShaderSource, type: string, name: string, value: string): void {
    source.vertex.atStart(`${source.isWgsl ? "vertexInputs." : `${type} `}${name} = ${value};`);
}

export function OverrideMatrix(source: ShaderSource, name: string, value: string): void {
    source.vertex.atStart(`mat4 ${name}Overridden = ${value};`);
    for (const column of COLUMNS) OverrideAttribute(source, "vec4", name + column, `${name}Overridden[${column}]`);
}
