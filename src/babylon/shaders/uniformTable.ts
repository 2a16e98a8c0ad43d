import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { ShaderSource } from "./source.js";

interface ValueOfType {
    float: number | boolean;
    vec2: ArrayLike<number>;
    vec3: ArrayLike<number>;
    vec4: ArrayLike<number>;
    mat4: Matrix;
}

type Types = Record<string, keyof ValueOfType>;
export type UniformValues<Table extends Types> = { [Name in keyof Table]: ValueOfType[Table[Name]] };

/** A patch's uniforms, named once for both the script and the shader. */
export class UniformTable<const Table extends Types> {
    constructor(private readonly types: Table) {}

    addTo(source: ShaderSource): void {
        const declarations = Object.entries(this.types).map(([name, type]) => `uniform ${type} ${name};`);
        source.vertex.define(declarations.join("\n"));
        source.fragment.define(declarations.join("\n"));
        source.uniforms.push(...Object.keys(this.types));
    }

    set(effect: Effect, values: Partial<UniformValues<Table>>): void {
        for (const name in values) {
            const value = values[name];
            const type = this.types[name];
            const numbers = value as ArrayLike<number>;
            if (type === "float") effect.setFloat(name, Number(value));
            else if (type === "mat4") effect.setMatrix(name, value as Matrix);
            else if (type === "vec2") effect.setFloat2(name, numbers[0], numbers[1]);
            else if (type === "vec3") effect.setFloat3(name, numbers[0], numbers[1], numbers[2]);
            else effect.setFloat4(name, numbers[0], numbers[1], numbers[2], numbers[3]);
        }
    }
}
