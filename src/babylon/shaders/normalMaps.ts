import type { ShaderSource } from "./source.js";

/** Babylon turns a normal map half round on a back face. This is for a surface whose visible side is its front, however it is wound. */
export function KeepNormalMapUpright({ fragment }: ShaderSource): void {
    fragment.code = fragment.code.replace(/(?<=\bTBNUV\b[^;]*)(?:gl_FrontFacing|(?:fragmentInputs|input)\.frontFacing)/g, "true");
}
