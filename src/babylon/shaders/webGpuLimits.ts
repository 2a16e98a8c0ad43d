import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { ParseDefines } from "./conditionals.js";
import { Mismatch, ShaderStage } from "./source.js";

// WebGPU drops the whole frame if one pipeline in it is over a limit, and the default limits are low.

export interface Stages {
    vertex: string;
    fragment: string;
}

/** The part of `GPUSupportedLimits` that a patch may reach. */
interface Limits {
    maxInterStageShaderVariables: number;
    maxVertexAttributes: number;
    maxVertexBuffers: number;
    maxSampledTexturesPerShaderStage: number;
}

const LimitsOf = (engine: AbstractEngine) => (engine as WebGPUEngine).currentLimits as Limits;
const CountIn = (code: string, pattern: RegExp) => code.match(pattern)?.length ?? 0;

/** Whether the attributes would need more vertex buffers than there are, if each but a matrix's four had its own. */
export function LacksVertexBuffers(engine: AbstractEngine, attributes: readonly string[]): boolean {
    if (!engine.isWebGPU) return false;
    return attributes.filter((name) => !/[wW]orld[123]$/.test(name)).length > LimitsOf(engine).maxVertexBuffers;
}

/**
 * The stages as they are if they fit the device, or else with their varyings packed.
 * @throws {Mismatch} if that is not enough
 */
export function FitToDevice(given: Stages, isWgsl: boolean, engine: AbstractEngine): Stages {
    const limits = LimitsOf(engine);
    // Babylon always declares `front_facing`, which counts as one.
    const varyingsOf = ({ vertex }: Stages) => CountIn(vertex, /\bvarying\s/g) + 1;
    const stages = isWgsl && varyingsOf(given) > limits.maxInterStageShaderVariables ? PackVaryings(given) : given;
    const needs: [what: string, count: number, limit: number][] = [
        ["fragment inputs", varyingsOf(stages), limits.maxInterStageShaderVariables],
        ["vertex attributes", CountIn(stages.vertex, /\battribute\s/g), limits.maxVertexAttributes],
        ["textures", CountIn(stages.fragment, /\bvar\s+\w+\s*:\s*texture_/g), limits.maxSampledTexturesPerShaderStage],
    ];
    for (const [what, count, limit] of needs) {
        if (count > limit) throw new Mismatch(`would need ${count} ${what}, and the device has ${limit}`);
    }
    return stages;
}

const FLOAT_VARYING =
    /(?<!(?:flat|linear|perspective|center|centroid|sample)\s+)\bvarying\s+(\w+)\s*:\s*(f32|vec([234])(?:f|<f32>))\s*;/g;
const COMPONENTS = ["x", "y", "z", "w"];

/** Babylon reads a shared UV under each texture's own name, which a `#define` then replaces. */
function WithoutAliases(code: string): string {
    const defines = ParseDefines(code);
    return code.replace(/(?<=\bfragmentInputs\.)\w+/g, (name) => defines.get(name) || name);
}

/** Makes each varying of floats a plain variable, and carries those that are read four numbers to a varying. */
function PackVaryings(given: Stages): Stages {
    const stages = { vertex: WithoutAliases(given.vertex), fragment: WithoutAliases(given.fragment) };
    const varyings = [...stages.vertex.matchAll(FLOAT_VARYING)].map(([, name, type, size]) => ({ name, type, size }));
    const names = varyings.map(({ name }) => name).join("|");
    const uses = new RegExp(`\\b(?:vertexOutputs|fragmentInputs|input)\\.(${names})\\b`, "g");
    const read = new Set([...stages.fragment.matchAll(uses)].map(([, name]) => name));
    const numbers = varyings
        .filter(({ name }) => read.has(name))
        .flatMap(({ name, size }) => (size ? COMPONENTS.slice(0, Number(size)).map((each) => `${name}_.${each}`) : `${name}_`));
    const slotOf = (index: number) => `vPacked${Math.floor(index / 4)}`;
    const slots = new Set(numbers.map((_, index) => slotOf(index)));
    const declarations = [
        ...varyings.map(({ name, type }) => `var<private> ${name}_: ${type};`),
        ...[...slots].map((slot) => `varying ${slot}: vec4f;`),
    ];

    const [vertex, fragment] = [stages.vertex, stages.fragment].map((code, index) => {
        const stage = new ShaderStage(code.replace(FLOAT_VARYING, "").replace(uses, "$1_"), "wgsl", index === 1);
        stage.define(declarations.join("\n"));
        return stage;
    });
    numbers.forEach((number, index) => {
        const place = `${slotOf(index)}.${COMPONENTS[index % 4]}`;
        vertex.atEnd(`vertexOutputs.${place} = ${number};`);
        fragment.atStart(`${number} = fragmentInputs.${place};`);
    });
    return { vertex: vertex.toString(), fragment: fragment.toString() };
}
